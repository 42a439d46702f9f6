"""What a block becomes because of those round it, and what it sets off."""

import pytest

from support.emulated import call, ready
from turtlegp.bridge.emulator.minecraft.states import default_state
from turtlegp.rules.catalogue import block_names, block_type

HEADINGS = ("east", "south", "west", "north")
BACKWARDS = ((-1, 0), (0, -1), (1, 0), (0, 1))


def place(turtle, item, position, heading="east"):
    """Place an item from the side, and have the turtle vanish again."""
    (x, y, z), (dx, dz) = position, BACKWARDS[HEADINGS.index(heading)]
    turtle.put((x + dx, y, z + dz), HEADINGS.index(heading))
    turtle.inventory.add(item)
    (placed, *_) = call(turtle, "turtle.place()")
    turtle.inventory.clear()
    turtle.put((0, 30, 0))
    return placed


def drop(turtle, item, position, heading="east"):
    turtle.put((position[0], position[1] + 1, position[2]), HEADINGS.index(heading))
    turtle.inventory.add(item)
    assert call(turtle, "turtle.placeDown()") == (True,)
    turtle.put((0, 30, 0))


def values(turtle, key, *positions):
    return " ".join(turtle.block(at).state.get(key, "-") for at in positions)


def name_at(turtle, position):
    return turtle.block(position).name.removeprefix("minecraft:")


LEFT, RIGHT, DOOR = (5, 0, 4), (5, 0, 6), (5, 0, 5)


@pytest.mark.parametrize(
    ("blocks", "hinge"),
    [
        ({}, "left"),
        ({RIGHT: "stone"}, "right"),
        ({RIGHT: "oak_leaves"}, "right"),
        ({RIGHT: "oak_slab[type=top]"}, "left"),
        ({RIGHT: "stone", (5, 1, 4): "stone"}, "left"),
    ],
)
def test_a_hinge_goes_to_the_side_with_more_cubes(blocks, hinge):
    turtle = ready(blocks=blocks, facing="north")
    place(turtle, "oak_door", DOOR)
    assert values(turtle, "hinge", DOOR, (5, 1, 5)) == f"{hinge} {hinge}"


@pytest.mark.parametrize(
    ("order", "hinges"), [((LEFT, DOOR), "left right"), ((DOOR, LEFT), "left left")]
)
def test_a_double_door_depends_on_the_order(order, hinges):
    turtle = ready()
    for position in order:
        place(turtle, "oak_door", position)
    assert values(turtle, "hinge", LEFT, DOOR) == hinges


@pytest.mark.parametrize(("z", "hinge"), [(-200, "right"), (200, "left")])
def test_on_old_releases_a_tie_depends_on_where_the_door_is(z, hinge):
    turtle = ready(release="1.101.3", home=(0, 64, z))
    place(turtle, "oak_door", DOOR)
    assert values(turtle, "hinge", DOOR) == hinge


def test_chests_join_in_pairs_and_part_again():
    turtle = ready()
    for position in (LEFT, DOOR, RIGHT):
        place(turtle, "chest", position)
    assert values(turtle, "type", LEFT, DOOR, RIGHT) == "right left single"
    turtle.set_block(LEFT, "air")
    assert values(turtle, "type", DOOR, RIGHT) == "single single"


@pytest.mark.parametrize("facing", HEADINGS)
@pytest.mark.parametrize(("item", "corner"), [("rail", "south_west"), ("powered_rail", None)])
def test_rails_join_and_only_plain_ones_bend(item, corner, facing):
    turtle = ready(facing=facing)
    track = (4, 0, 5), (5, 0, 5), (5, 0, 6)
    for position in track:
        drop(turtle, item, position, "south")
    first, second, last = values(turtle, "shape", *track).split()
    assert (first, last) == ("east_west", "north_south")
    assert second == corner if corner else second in (first, last)


def test_a_rail_climbs_and_a_full_one_is_left_alone():
    turtle = ready(blocks={(6, 0, 5): "stone"})
    track = (3, 0, 5), (4, 0, 5), (5, 0, 5), (6, 1, 5), (4, 0, 6)
    for position in track:
        drop(turtle, "rail", position)
    shapes = "east_west east_west ascending_east east_west east_west"
    assert values(turtle, "shape", *track) == shapes


def test_a_rail_does_not_climb_to_one_that_has_no_free_end():
    turtle = ready(blocks={(6, 0, z): "stone" for z in (4, 5, 6)})
    for z in (4, 5, 6):
        drop(turtle, "rail", (6, 1, z))
    drop(turtle, "rail", DOOR)
    assert values(turtle, "shape", DOOR) == "east_west"


def test_each_vine_adds_a_face_and_the_next_hangs_from_it():
    turtle = ready(blocks={(6, 3, 5): "oak_leaves", (5, 3, 6): "stone"})
    assert [place(turtle, "vine", (5, 3, 5)) for _ in range(3)] == [True, True, False]
    assert place(turtle, "vine", (5, 2, 5))
    assert values(turtle, "south", (5, 3, 5), (5, 2, 5)) == "true true"
    turtle.set_block((5, 3, 6), "air")
    assert values(turtle, "south", (5, 3, 5), (5, 2, 5)) == "false -"


def test_a_mushroom_block_stays_bare_where_it_has_touched_its_like():
    turtle = ready()
    for position in (LEFT, DOOR):
        place(turtle, "red_mushroom_block", position)
    turtle.set_block(LEFT, "air")
    assert [side for side, skin in turtle.block(DOOR).state.items() if skin == "false"] == ["north"]


@pytest.mark.parametrize(
    ("items", "floor", "holds"),
    [
        ("rail repeater comparator redstone", "hopper", True),
        ("torch", "oak_fence_gate[facing=north,open=false]", True),
        ("snow", "oak_leaves", True),
        ("snow", "honey_block", True),
        ("azalea", "clay", True),
        ("wither_rose torch", "soul_sand", True),
        ("pitcher_pod", "farmland", True),
        ("red_mushroom", "podzol", True),
        ("red_mushroom", "stone", False),
        ("snow", "ice", False),
        ("torch", "sculk_sensor", False),
        ("rail", "honey_block", False),
        ("sugar_cane", "sand", False),
    ],
)
def test_what_holds_what(items, floor, holds):
    for item in items.split():
        assert place(ready(blocks={DOOR: floor}), item, (5, 1, 5)) == holds, item


@pytest.mark.parametrize(("lamp", "grows"), [("air", "red_mushroom"), ("torch", "wheat_seeds")])
def test_in_the_dark_only_mushrooms_grow(lamp, grows):
    results = []
    for item, floor in (("red_mushroom", "stone"), ("wheat_seeds", "farmland")):
        turtle = ready(blocks={(5, -5, 5): "air", (6, -5, 5): lamp, (5, -6, 5): floor})
        results += [item] * place(turtle, item, (5, -5, 5))
    assert results == [grows]


def test_a_plant_that_is_placed_on_grows_a_stem():
    turtle = ready()
    for y in (0, 1):
        place(turtle, "twisting_vines", (5, y, 5))
    assert [name_at(turtle, (5, y, 5)) for y in (0, 1)] == [
        "twisting_vines_plant",
        "twisting_vines",
    ]


def test_coral_dies_out_of_water():
    assert name_at(ready(blocks={DOOR: "fire_coral_block"}), DOOR) == "dead_fire_coral_block"


def test_water_spreads_a_cell_every_five_ticks_and_dries_up():
    turtle = ready("water_bucket", at=(5, 1, 5), blocks={(8, 0, 5): "torch"})
    turtle.run_lua("turtle.placeDown() sleep(0.5) os.shutdown()")
    assert values(turtle, "level", DOOR, (6, 0, 5), (7, 0, 5), (5, 0, 8)) == "0 1 2 -"
    turtle.resume()
    assert (len(turtle.blocks()), turtle.litter) == (113, {"minecraft:torch": 1})
    turtle.set_block(DOOR, "air")
    assert turtle.blocks() == {}


def test_water_makes_for_the_nearest_drop_and_sets_lava():
    turtle = ready(blocks={(7, -1, 5): "air", DOOR: "water"})
    assert turtle.blocks().keys() == {DOOR, (6, 0, 5), (7, 0, 5)}
    turtle.set_block((6, 0, 6), "lava")
    assert name_at(turtle, (6, 0, 6)) == "obsidian"


def test_gravel_is_back_before_the_next_command_and_breaks_on_a_turtle():
    turtle = ready(blocks={(1, y, 0): "gravel" for y in range(3)})
    assert turtle.evaluate("local n = 0 while turtle.dig() do n = n + 1 end return n") == (3,)
    turtle.set_block((0, 3, 0), "sand")
    assert (turtle.blocks(), turtle.litter) == ({}, {"minecraft:sand": 1})


def test_power_reaches_through_dust_and_a_block_and_fades():
    dust = {(x, 0, 5): "redstone_wire" for x in range(2, 5)}
    turtle = ready(blocks=dust | {DOOR: "stone", (6, 0, 5): "redstone_lamp[lit=false]"})
    turtle.set_block((1, 0, 5), "redstone_torch")
    assert values(turtle, "power", *dust) + values(turtle, "lit", (6, 0, 5)) == "15 14 13true"
    turtle.set_block((1, 0, 5), "air")
    assert values(turtle, "power", *dust) + values(turtle, "lit", (6, 0, 5)) == "0 0 0false"


def test_a_powered_piston_pushes_and_a_sticky_one_pulls_back():
    turtle = ready(blocks={DOOR: "sticky_piston[facing=east]", (6, 0, 5): "dirt"})
    place(turtle, "redstone_block", LEFT)
    turtle.game.world.pass_ticks(5)
    assert [name_at(turtle, (x, 0, 5)) for x in (6, 7)] == ["piston_head", "dirt"]
    turtle.set_block(LEFT, "air")
    assert [name_at(turtle, (x, 0, 5)) for x in (6, 7)] == ["dirt", "air"]


def test_a_passing_turtle_sets_off_an_observer_and_its_tnt():
    turtle = ready(blocks={(3, 0, 1): "observer[facing=north]", (3, 0, 2): "tnt"})
    turtle.evaluate("for _ = 1, 9 do turtle.forward() end")
    assert (turtle.incidents, turtle.blocks()) == ({"observer": 2, "tnt": 1}, {})
    assert turtle.touched_ground


def test_a_powered_trapdoor_is_open():
    turtle = ready(blocks={LEFT: "redstone_block"})
    place(turtle, "iron_trapdoor", DOOR)
    assert values(turtle, "open", DOOR) == "true"


def test_a_pumpkin_wakes_a_golem_only_if_it_comes_last():
    turtle = ready(blocks={DOOR: "snow_block", (5, 2, 5): "carved_pumpkin"})
    place(turtle, "snow_block", (5, 1, 5))
    turtle.set_block((5, 2, 5), "air")
    assert not turtle.incidents
    place(turtle, "carved_pumpkin", (5, 2, 5))
    assert (turtle.incidents, turtle.blocks()) == ({"golem": 1}, {})


@pytest.mark.parametrize(
    ("sample", "told", "key", "value"),
    [
        ("create:shaft[axis=x]", {}, "axis", "y"),
        ("create:press[facing=north]", {}, "facing", "west"),
        ("create:press[facing=north]", {"facing": "stairs"}, "facing", "east"),
        ("farm:dog_bed[facing=north]", {}, "part", "-"),
        ("farm:reed[half=lower]", {}, "half", "lower"),
    ],
)
def test_a_mods_block_turns_as_the_game_is_told(sample, told, key, value):
    turtle = ready()
    turtle.define_mod_block(sample, item="mod:kit", **told)
    place(turtle, "mod:kit", DOOR)
    assert values(turtle, key, DOOR) == value
    assert len(turtle.blocks()) == 1 + (key == "half")


@pytest.mark.parametrize(("clamps", "expected"), [(False, "down_west"), (True, "up_east")])
def test_a_crafter_faces_the_players_eyes(clamps, expected):
    turtle = ready("crafter", blocks={(0, 2, 0): "stone"}, clamps_pitch=clamps)
    call(turtle, "turtle.placeUp()")
    assert values(turtle, "orientation", (0, 1, 0)) == expected


def test_every_block_of_the_game_that_turns_answers_a_click():
    turning = {"facing", "axis", "rotation", "orientation"}
    plain = {
        name.removeprefix("minecraft:")
        for version in ((1, 16, 5), (26, 1))
        for name in block_names(version)
        if turning & block_type(name).properties.keys()
        and default_state(name).kind.response == "plain"
    }
    # They have no item.
    assert plain == {"attached_melon_stem", "attached_pumpkin_stem"}
