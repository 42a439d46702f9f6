import pytest

from support.emulated import ALOFT, call, ready, short

TARGET = {"place": (6, 5, 5), "placeUp": (5, 6, 5), "placeDown": (5, 4, 5)}
AHEAD, BEYOND, FLOOR = (6, 5, 5), (7, 5, 5), (6, 4, 5)
BLOCKED = (False, "Cannot place block here")

# The turtle faces east. Stairs' facing and half, log, trapdoor's facing and half, furnace, piston.
SITUATIONS = [
    ("place", {FLOOR: "dirt", AHEAD: "grass"}, "east bottom x west top west west"),
    ("place", {BEYOND: "stone", FLOOR: "stone"}, "east bottom x west bottom west west"),
    ("place", {FLOOR: "stone"}, "east bottom y west bottom west up"),
    ("place", {}, "west bottom x east bottom east east"),
    ("place", {BEYOND: "water", (6, 5, 6): "stone"}, "west bottom x east bottom east east"),
    ("placeDown", {(5, 3, 5): "stone"}, "east bottom y west bottom west up"),
    ("placeDown", {}, "east top y west top west down"),
    ("placeUp", {(5, 7, 5): "stone"}, "east top y west top west down"),
    ("placeUp", {}, "east bottom y west bottom west up"),
]


def placed(item, how="place", blocks=None, **settings):
    turtle = ready(item, at=ALOFT, blocks=blocks, **settings)
    call(turtle, f"turtle.{how}()")
    return turtle.block(TARGET[how])


@pytest.mark.parametrize("facing", ["east", "north"])
@pytest.mark.parametrize(("how", "blocks", "expected"), SITUATIONS)
def test_the_click_sets_the_state(how, blocks, expected, facing):
    items = "oak_stairs", "oak_slab", "oak_log", "oak_trapdoor", "furnace", "piston"
    stairs, slab, log, trapdoor, furnace, piston = (
        placed(item, how, blocks, facing=facing).state for item in items
    )
    found = stairs["facing"], stairs["half"], log["axis"], trapdoor["facing"], trapdoor["half"]
    assert [*found, furnace["facing"], piston["facing"]] == expected.split()
    assert slab["type"] == stairs["half"]


def test_lua_sees_states_by_the_compass():
    turtle = ready("oak_stairs", facing="south")
    _, block = turtle.evaluate("turtle.place() return turtle.inspect()")
    state = {"facing": "south", "half": "bottom", "shape": "straight", "waterlogged": False}
    assert (block["name"], block["state"]) == ("minecraft:oak_stairs", state)
    assert turtle.block((1, 0, 0)).state["facing"] == "east"


@pytest.mark.parametrize("how", TARGET)
@pytest.mark.parametrize("half", ["top", "bottom"])
def test_a_second_slab_doubles_the_first_from_any_side(how, half):
    assert (
        placed("oak_slab", how, {TARGET[how]: f"oak_slab[type={half}]"}).state["type"] == "double"
    )


def test_a_slab_does_not_lean_on_its_like():
    for below, expected in (("oak_slab", "top"), ("birch_slab", "bottom")):
        blocks = {(5, 3, 5): f"{below}[type=bottom]"}
        assert placed("oak_slab", "placeDown", blocks).state["type"] == expected


@pytest.mark.parametrize(
    ("item", "blocks", "expected"),
    [
        ("torch", {BEYOND: "stone", FLOOR: "stone"}, "wall_torch facing=west"),
        ("torch", {FLOOR: "oak_fence"}, "torch"),
        ("torch", {(6, 5, 6): "stone"}, "wall_torch facing=north"),
        ("torch", {BEYOND: "oak_leaves"}, "air"),
        ("torch", {}, "air"),
        ("ladder", {BEYOND: "oak_stairs[facing=west,half=bottom]"}, "ladder facing=west"),
        ("ladder", {BEYOND: "oak_stairs[facing=east,half=bottom]"}, "air"),
        ("oak_sign", {BEYOND: "oak_fence"}, "oak_wall_sign facing=west"),
        ("oak_sign", {FLOOR: "stone"}, "oak_sign rotation=4"),
        ("lever", {FLOOR: "stone"}, "lever face=floor facing=east"),
        ("stone_button", {BEYOND: "stone"}, "stone_button face=wall facing=west"),
        ("lantern", {(6, 6, 5): "chain[axis=y]"}, "lantern hanging=true"),
        ("lantern", {(6, 6, 5): "chain[axis=x]"}, "air"),
        ("rail", {FLOOR: "oak_slab[type=top]"}, "rail shape=east_west"),
        ("rail", {FLOOR: "oak_slab[type=bottom]"}, "air"),
        ("red_carpet", {FLOOR: "oak_fence"}, "red_carpet"),
        ("poppy", {FLOOR: "stone"}, "air"),
        ("wheat_seeds", {FLOOR: "farmland"}, "wheat"),
        ("hopper", {BEYOND: "stone"}, "hopper facing=east"),
        ("anvil", {FLOOR: "stone"}, "anvil facing=south"),
        ("vine", {BEYOND: "oak_leaves"}, "vine east=true west=false"),
        ("candle", {FLOOR: "stone", AHEAD: "candle[candles=2]"}, "candle candles=3"),
        ("oak_fence", {AHEAD: "water"}, "oak_fence waterlogged=true"),
        ("create:brass_stairs", {FLOOR: "stone"}, "create:brass_stairs facing=east"),
    ],
)
def test_blocks_take_what_hold_they_find(item, blocks, expected):
    name, *properties = expected.split()
    block = placed(item, blocks=blocks)
    assert block.name.removeprefix("minecraft:") == name
    assert set(block.properties) >= {tuple(pair.split("=")) for pair in properties}


@pytest.mark.parametrize("item", ["oak_door", "peony"])
def test_tall_things_fill_two_cells_and_need_both(item):
    turtle = ready((item, 2), blocks={(1, 1, 0): "stone"})
    assert call(turtle, "turtle.place()") == BLOCKED
    turtle.set_block((1, 1, 0), "air")
    assert call(turtle, "turtle.place()") == (True,)
    assert [turtle.block((1, y, 0)).state["half"] for y in (0, 1)] == ["lower", "upper"]
    turtle.put((3, 1, 0))
    assert call(turtle, "turtle.placeDown()") == BLOCKED


def test_a_bed_lies_along_the_players_yaw():
    turtle = ready("red_bed", at=(0, 1, 3))
    call(turtle, "turtle.placeDown()")
    assert [turtle.block((x, 0, 3)).state["part"] for x in (0, 1)] == ["foot", "head"]
    # In mid-air the player faces the turtle, where the head has no room.
    assert call(ready("red_bed", at=ALOFT), "turtle.place()") == BLOCKED


def test_failures_keep_the_item():
    turtle = ready("stone", "coal", blocks={(1, 0, 0): "dirt"})
    assert call(turtle, "turtle.place()") == BLOCKED
    call(turtle, "turtle.select(2)")
    assert call(turtle, "turtle.placeUp()") == (False, "Cannot place item here")
    call(turtle, "turtle.select(3)")
    assert call(turtle, "turtle.placeUp()") == (False, "No items to place")
    assert short(turtle.inventory.counts()) == {"stone": 1, "coal": 1}


def test_buckets_pour_and_scoop():
    turtle = ready("lava_bucket")
    call(turtle, "turtle.place()")
    assert turtle.block((1, 0, 0)).name == "minecraft:lava"
    assert short(turtle.inventory.counts()) == {"bucket": 1}
    call(turtle, "turtle.place()")
    assert (turtle.blocks(), short(turtle.inventory.counts())) == ({}, {"lava_bucket": 1})


def test_water_with_nothing_in_reach_soaks_the_turtle():
    turtle = ready("water_bucket", at=ALOFT)
    turtle.evaluate("turtle.place() turtle.up()")
    assert str(turtle.block(ALOFT)) == "minecraft:water[level=0]"
