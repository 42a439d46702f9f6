import pytest

from support.emulated import call, ready, short
from turtlegp.bridge.emulator.inventory import Stack
from turtlegp.errors import BridgeError


def at_chest(*stacks, carrying=(), **settings):
    turtle = ready(*carrying, **settings)
    turtle.put((0, 0, 0), 2)
    turtle.chest.slots[: len(stacks)] = [Stack(f"minecraft:{name}", n) for name, n in stacks]
    return turtle


@pytest.mark.parametrize(("loader", "taken"), [("forge", 15), ("fabric", 5)])
def test_forge_tops_up_beyond_the_limit_and_fabric_takes_one_slot(loader, taken):
    turtle = at_chest(("stone", 5), ("dirt", 5), ("stone", 64), loader=loader)
    assert call(turtle, "turtle.suck(10)") == (True,)
    assert short(turtle.inventory.counts()) == {"stone": taken}


@pytest.mark.parametrize(
    ("loader", "result"), [("forge", (False, "No space for items")), ("fabric", (True,))]
)
def test_only_fabric_looks_past_an_item_that_does_not_fit(loader, result):
    turtle = at_chest(("stone", 5), ("dirt", 5), carrying=[("dirt", 1000)], loader=loader)
    assert call(turtle, "turtle.suck()") == result


def test_stack_sizes_and_data_keep_items_apart():
    turtle = ready(("red_bed", 2), ("oak_sign", 17), "stone")
    turtle.inventory.add("stone", 1, nbt="abc")
    assert [stack.size for stack in turtle.inventory.slots if stack] == [1, 1, 16, 1, 1, 1]
    assert call(turtle, "turtle.getItemDetail(6).nbt, turtle.compareTo(6)") == ("abc", False)


def test_a_full_chest_refuses_a_drop():
    turtle = at_chest(*[("dirt", 64)] * 27, carrying=["stone"], chest_slots=27)
    assert call(turtle, "turtle.drop()") == (False, "No space for items")


@pytest.mark.parametrize("loader", ["forge", "fabric"])
def test_a_chest_can_be_sorted_as_a_peripheral(loader):
    turtle = at_chest(("stone", 5), ("dirt", 7), loader=loader)
    *moved, listed = turtle.evaluate("""
        local chest = peripheral.wrap("front")
        return chest.pushItems("front", 2, 7, 1), chest.pushItems("front", 1, 64, chest.size()),
            chest.pullItems("front", 2, 3, 1), chest.list()
    """)
    assert moved == [0, 5, 3]
    assert {slot: stack["count"] for slot, stack in listed.items()} == {1: 3, 2: 4, 54: 5}


def test_a_chest_cannot_push_into_the_turtle():
    with pytest.raises(BridgeError, match="Target 'turtle' does not exist"):
        call(at_chest(("stone", 5)), "peripheral.call('front', 'pushItems', 'turtle', 1)")


def test_a_chest_is_a_peripheral_only_where_and_while_it_is():
    turtle = ready()
    assert call(turtle, "peripheral.getNames()") == (["back"],)
    turtle.chest.add("coal", 3)
    turtle.set_block((-1, 0, 0), "air")
    assert call(turtle, "peripheral.wrap('back')") == (None,)
    assert short(turtle.litter) == {"coal": 3}
    assert call(ready(chest_peripheral=False), "peripheral.wrap('back')") == (None,)


def test_a_command_computer_lists_blocks_by_x_then_z_then_y():
    blocks = {(1, 0, 0): "stone", (0, 0, 1): "dirt", (1, 1, 1): "glass"}
    computer = ready(blocks=blocks, command_computer=True)
    read = "local x, y, z = commands.getBlockPosition() return turtle, commands.getBlockInfos({})"
    turtle, infos = computer.evaluate(read.format("x + 1, y + 1, z + 1, x, y, z"))
    expected = "computer_command stone dirt air air air air glass"
    assert (turtle, [info["name"].split(":")[1] for info in infos]) == (None, expected.split())
    with pytest.raises(BridgeError, match="Too many blocks"):
        computer.evaluate(read.format("x, y, z, x + 16, y + 15, z + 15"))
