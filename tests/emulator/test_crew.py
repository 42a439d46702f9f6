import pytest

from support.craftos import CRAFTOS, needs_craftos
from support.emulated import call, short
from turtlegp.bridge.emulator import Crew, Moment, Settings, load_turtles, save_world
from turtlegp.errors import BridgeError

on_both_roms = pytest.mark.parametrize("rom", [None, pytest.param(CRAFTOS, marks=needs_craftos)])
MODEM = "local modem = peripheral.wrap('back') "


def crew_of(count, ids=None, **settings):
    return Crew(count, Settings(unlimited_fuel=True, **settings), ids=ids)


def results(crew, lua):
    return [ending.values for ending in crew.run(f"lua {lua}")]


def test_turtles_work_side_by_side_on_one_clock():
    crew = crew_of(3, facing="south")
    crew.run("lua for _ = 1, 10 do turtle.forward() end")
    assert [turtle.pose for turtle in crew.turtles] == [(10, 0, k, 0) for k in range(3)]
    assert (crew.counters.moves, crew.counters.ticks) == (30, 80)


def test_a_turtle_blocks_another_and_can_be_clicked_or_dug():
    first, second = crew_of(2).turtles
    assert call(first, "turtle.turnRight(), turtle.forward()")[1:] == (False, "Movement obstructed")
    assert call(first, "select(2, turtle.inspect()).state.facing") == ("east",)
    second.put((0, 0, 2))
    first.inventory.add("oak_log")
    call(first, "turtle.place()")
    assert first.block((0, 0, 1)).state["axis"] == "z"
    call(first, "turtle.dig(), turtle.forward(), turtle.dig()")
    assert second.resume().kind == "stopped"


@on_both_roms
def test_neighbours_tell_their_ids(rom):
    lua = "return peripheral.call('left', 'getID') or 0, peripheral.call('right', 'getID') or 0"
    assert results(crew_of(3, [7, 3, 5], rom=rom), lua) == [(0, 3), (7, 5), (3, 0)]


@on_both_roms
def test_a_store_pushes_into_a_turtles_own_slot(rom):
    crew = crew_of(2, store=3, rom=rom)
    crew.game.supply[0].add("stone", 20)
    lua = """for _, chest in ipairs({ peripheral.find("inventory") }) do
        chest.pushItems(modem.getNameLocal(), 1, 10, 5) end
        return #modem.getNamesRemote(), turtle.getItemCount(5)"""
    assert results(crew, MODEM + lua) == [(4, 10), (4, 10)]


def test_a_modem_names_a_turtle_a_tick_after_it_arrives():
    turtle = crew_of(1).turtles[0]
    lua = """local before = modem.getNameLocal() turtle.up() turtle.down()
        local at_once = modem.getNameLocal() sleep(0)
        return before, at_once, modem.getNameLocal()"""
    assert turtle.evaluate(MODEM + lua) == ("turtle_0", None, "turtle_0")


def test_sides_and_network_names_do_not_mix():
    turtle = crew_of(2).turtles[0]
    with pytest.raises(BridgeError, match="Target 'right' does not exist"):
        call(turtle, "peripheral.find('inventory').pushItems('right', 1)")


def test_a_modem_with_nothing_attached_switches_itself_off():
    turtle = crew_of(1).turtles[0]
    turtle.set_block((-2, 0, 0), "air")
    lua = "turtle.up() turtle.down() sleep(1) return modem.getNameLocal()"
    assert turtle.evaluate(MODEM + lua) == (None,)


def test_a_double_chest_is_listed_once_for_each_modem():
    crew = crew_of(2, container="chest")
    (chest,) = crew.game.supply
    chest.add("stone", 3)
    lua = """local a, b = peripheral.find('inventory')
        return a.size(), a.list()[1].count, b.list()[1].count"""
    assert crew.turtles[0].evaluate(lua) == (54, 3, 3)


def test_a_deep_slot_gives_a_stack_at_a_time():
    crew = crew_of(1, container="storagedrawers:oak_full_drawers_4")
    crew.game.supply[0].add("stone", 500)
    lua = """local drawer = peripheral.find("inventory")
        return drawer.list()[1].count, drawer.pushItems(modem.getNameLocal(), 1, 200)"""
    assert results(crew, MODEM + lua) == [(500, 64)]


def test_some_containers_choose_the_slot_themselves():
    turtle = crew_of(1, container="sophisticatedstorage:chest").turtles[0]
    turtle.inventory.add("stone", 3)
    turtle.evaluate(MODEM + "peripheral.find('inventory').pullItems(modem.getNameLocal(), 1, 3, 9)")
    assert turtle.chest.slots[0].size == 3


CLIMB = "while select(2, turtle.inspectUp()).name ~= 'minecraft:glass' do turtle.up() end"


def climbers():
    crew = crew_of(3)
    for place, turtle in enumerate(crew.turtles):
        turtle.disk.write("startup.lua", CLIMB)
        crew.set_block((0, 21, place), "glass")
    return crew


def test_a_power_cut_holds_up_only_its_turtle():
    crew = climbers()
    late = crew.turtles[1]
    late.at(Moment.AFTER, 5, lambda: late.cut_power(seconds=1000))
    assert {ending.kind for ending in crew.resume(restart=True)} == {"finished"}
    assert [turtle.counters.ticks > 20_000 for turtle in crew.turtles] == [False, True, False]
    assert [turtle.pose[1] for turtle in crew.turtles] == [20] * 3


def test_a_rollback_takes_every_turtle_back():
    crew = climbers()
    saved = crew.snapshot()
    crew.turtles[2].at(Moment.AFTER, 9, lambda: crew.roll_back(saved))
    assert {ending.kind for ending in crew.resume()} == {"power_cut"}
    assert [turtle.pose[1] for turtle in crew.turtles] == [0] * 3
    crew.resume()
    assert [turtle.pose[1] for turtle in crew.turtles] == [20] * 3


def test_random_stalls_follow_their_seed():
    def ticks(seed):
        crew = climbers()
        crew.stall_at_random(seed, chance=0.2)
        crew.resume()
        return [turtle.counters.ticks for turtle in crew.turtles]

    assert ticks(1) == ticks(1) != ticks(2)


def test_a_crew_is_saved_and_loaded(tmp_path):
    crew = crew_of(3, [9, 4, 6])
    crew.game.supply[1].add("stone", 70)
    call(crew.turtles[1], "turtle.forward(), fs.makeDir('mine')")
    crew.turtles[2].destroy()
    save_world(crew, tmp_path / "world.json")
    loaded = load_turtles(tmp_path / "world.json")
    assert short(loaded.supplies()) == {"stone": 70}
    assert (loaded.turtles[1].pose, loaded.turtles[1].disk.paths()) == ((1, 0, 1, 0), ["mine"])
    lua = "return os.getComputerID(), peripheral.call('back', 'getNameLocal')"
    assert results(loaded, lua) == [(9, "turtle_0"), (4, None), ()]
