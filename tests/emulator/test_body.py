import pytest

from support.emulated import call, ready, short
from turtlegp.errors import BridgeError
from turtlegp.world.blocks import Block

STONE_AHEAD = {(1, 0, 0): "stone"}


@pytest.mark.parametrize(
    ("expression", "options", "message"),
    [
        ("forward()", {"blocks": STONE_AHEAD}, "Movement obstructed"),
        ("back()", {}, "Movement obstructed"),
        ("down()", {}, "Movement obstructed"),
        ("dig()", {}, "Nothing to dig here"),
        ("dig()", {"blocks": {(1, 0, 0): "water"}}, "Nothing to dig here"),
        ("dig()", {"pickaxe": False}, "No tool to dig with"),
        ("dig()", {"blocks": {(1, 0, 0): "bedrock"}}, "Cannot break unbreakable block"),
        ("inspect()", {}, "No block to inspect"),
        ("suck()", {}, "No items to take"),
        ("drop()", {}, "No items to drop"),
        ("refuel()", {}, "No items to combust"),
    ],
)
def test_failures_say_why_and_take_one_tick(expression, options, message):
    turtle = ready(**options)
    assert call(turtle, f"turtle.{expression}") == (False, message)
    assert (turtle.counters.ticks, turtle.fuel) == (1, 1000)


@pytest.mark.parametrize(
    ("expression", "message"),
    [
        ("select(17)", "Slot number 17 out of range"),
        ("getItemCount(0)", "Slot number 0 out of range"),
        ("suck(65)", "Item count 65 out of range"),
        ("refuel(-1)", "Refuel count -1 out of range"),
        ("select('a')", "number expected, got string"),
    ],
)
def test_bad_arguments_throw(expression, message):
    with pytest.raises(BridgeError, match=message):
        call(ready(), f"turtle.{expression}")


def test_water_is_inspected_but_not_detected_and_grass_is_both():
    turtle = ready(blocks={(1, 0, 0): "grass"})
    turtle.paste((0, 1, 0), Block.parse("water"))
    assert call(turtle, "turtle.detectUp(), (turtle.inspectUp()), turtle.detect()") == (
        False,
        True,
        True,
    )


def test_only_moves_burn_fuel():
    turtle = ready()
    turtle.fuel = 1
    assert call(turtle, "turtle.turnLeft(), turtle.up(), turtle.up()")[2:] == (False, "Out of fuel")
    assert (turtle.counters.fuel, turtle.counters.moves, turtle.counters.turns) == (1, 1, 1)


def test_unlimited_fuel_is_a_string():
    turtle = ready(unlimited_fuel=True)
    turtle.fuel = 0
    levels = call(turtle, "turtle.up(), turtle.getFuelLevel(), turtle.getFuelLimit()")
    assert levels == (True, "unlimited", "unlimited")


def test_refuelling_burns_building_wood_and_stops_at_the_limit():
    turtle = ready(("oak_planks", 10), ("coal", 64), "stone", fuel_limit=1300)
    turtle.evaluate("turtle.refuel() turtle.select(2) turtle.refuel() turtle.select(3)")
    assert (turtle.fuel, short(turtle.inventory.counts())) == (1300, {"coal": 62, "stone": 1})
    assert call(turtle, "turtle.refuel(0)") == (False, "Items not combustible")


def test_a_lava_bucket_leaves_its_bucket():
    turtle = ready("lava_bucket")
    call(turtle, "turtle.refuel()")
    assert (turtle.fuel, short(turtle.inventory.counts())) == (2000, {"bucket": 1})


def test_drops_go_to_the_first_free_slot_from_the_selected_one():
    turtle = ready("cobblestone", blocks=STONE_AHEAD)
    counts = turtle.evaluate(
        "turtle.select(5) turtle.dig() return turtle.getItemCount(1), turtle.getItemDetail(5)"
    )
    assert counts == (1, {"name": "minecraft:cobblestone", "count": 1})


def test_drops_that_do_not_fit_are_thrown_out():
    turtle = ready(("dirt", 16 * 64), blocks=STONE_AHEAD)
    assert call(turtle, "turtle.dig()") == (True,)
    assert short(turtle.litter) == {"cobblestone": 1}


def test_dropped_items_can_be_picked_up():
    turtle = ready(("dirt", 5))
    turtle.evaluate("turtle.drop(3) turtle.suck(1)")
    assert (short(turtle.litter), short(turtle.inventory.counts())) == ({"dirt": 2}, {"dirt": 3})


def test_a_partial_merge_moves_items_yet_fails():
    turtle = ready(("stone", 124))
    assert call(turtle, "turtle.transferTo(2)") == (False, "No space for items")
    assert call(turtle, "turtle.getItemCount(1), turtle.getItemSpace(2)") == (60, 0)


def test_comparing_ignores_state_and_count():
    turtle = ready(("oak_log", 65), blocks={(1, 0, 0): "oak_log[axis=z]"})
    comparisons = "turtle.compare(), turtle.compareUp(), turtle.compareTo(2), turtle.compareTo(3)"
    assert call(turtle, comparisons) == (True, False, True, False)


def test_a_pickaxe_can_be_equipped():
    turtle = ready("stone", "diamond_pickaxe", pickaxe=False, blocks=STONE_AHEAD)
    assert call(turtle, "turtle.equipLeft()") == (False, "Not a valid upgrade")
    assert call(turtle, "turtle.select(2), turtle.equipLeft(), turtle.dig()") == (True,) * 3
