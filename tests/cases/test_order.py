"""States that depend on the order of placing, built on the emulator."""

from itertools import product

import pytest

from turtlegp import Block
from turtlegp.rules.neighbours import settled

COMPASS = ("east", "south", "west", "north")


def door(x, z, facing, hinge, y=0):
    return {
        (x, y + up, z): f"oak_door[facing={facing},half={half},hinge={hinge}]"
        for up, half in enumerate(("lower", "upper"))
    }


def paved(rails):
    """Rails by their cells, each on a block of stone."""
    return {(x, y - 1, z): "stone" for x, y, z in rails} | rails


@pytest.mark.parametrize("minecraft", [None, "1.18.2"])
@pytest.mark.parametrize("hinge", ["left", "right"])
def test_a_door_in_a_wall_gets_either_hinge(build, hinge, minecraft):
    wall = dict.fromkeys(product(range(3), range(3), [0]), "stone")
    assert not build(wall | door(1, 0, "north", hinge), minecraft=minecraft).wrong


def test_a_double_door_with_no_wall_opens_in_the_middle(build):
    assert not build(door(0, 0, "east", "left") | door(0, 1, "east", "right")).wrong


def test_a_lone_right_hinge_is_listed(build):
    result = build(door(0, 0, "south", "right"))
    assert {block.state["hinge"] for block in result.wrong.values()} == {"left"}
    assert "a right hinge needs" in result.plan.shortfalls[0].reason


def test_a_row_of_chests_pairs_off_as_drawn(build):
    halves = ["left", "right", "single", "left", "right", "left", "right"]
    chests = {(x, 0, 0): f"chest[facing=north,type={half}]" for x, half in enumerate(halves)}
    assert not build(chests).wrong


def test_two_single_chests_that_must_join_are_listed(build):
    assert len(build({(x, 0, 0): "chest[facing=south,type=single]" for x in (0, 1)}).wrong) == 2


@pytest.mark.parametrize("facing", COMPASS[:2])
def test_parallel_tracks_stay_apart(build, facing):
    lines = {(x, 1, z): "powered_rail[shape=north_south]" for x in range(3) for z in range(5)}
    assert not build(paved(lines), facing=facing).wrong


def test_a_track_bends_and_climbs(build):
    shapes = {
        (0, 1, 0): "east_west",
        (1, 1, 0): "south_west",
        (1, 1, 1): "ascending_south",
        (1, 2, 2): "north_south",
        (1, 2, 3): "north_east",
        (2, 1, 3): "ascending_west",
        (3, 1, 3): "east_west",
    }
    assert not build(paved({at: f"rail[shape={shape}]" for at, shape in shapes.items()})).wrong


@pytest.mark.parametrize("facing", COMPASS)
def test_a_junction_is_right_or_listed_whichever_way_the_turtle_faces(build, facing):
    arms = {(0, 1, 1): "east_west", (2, 1, 1): "east_west", (1, 1, 0): "north_south"}
    shapes = arms | {(1, 1, 1): "north_west"}
    result = build(paved({at: f"rail[shape={s}]" for at, s in shapes.items()}), facing=facing)
    assert len(result.wrong) <= 1


def test_a_bend_that_leads_nowhere_is_listed(build):
    assert build(paved({(0, 1, 0): "rail[shape=south_east]"})).wrong.keys() == {(0, 1, 0)}


def test_vines_hang_from_vines_and_hold_on_to_leaves(build):
    vines = {(0, y, 0): "vine[south=true]" for y in range(4)}
    assert not build(vines | {(0, 3, 1): "birch_leaves[persistent=true]"}).wrong


def test_a_vine_gets_just_its_faces(build):
    walls = dict.fromkeys([(0, 1, 1), (1, 1, 0), (2, 1, 1), (1, 2, 1), (0, 0, 0)], "stone")
    vine = "vine[west=true,north=true,up=true,east=false,south=false]"
    result = build(walls | {(1, 1, 1): vine})
    assert (result.wrong, result.plan.materials["minecraft:vine"]) == ({}, 3)


def test_mushroom_blocks_lose_their_skin_only_where_they_touch(build):
    cap = {(0, 0, 0): "east=false,up=true", (1, 0, 0): "west=false,up=true", (3, 0, 0): "up=false"}
    result = build({at: f"red_mushroom_block[{faces}]" for at, faces in cap.items()})
    assert result.wrong.keys() == {(3, 0, 0)}


@pytest.mark.parametrize(
    ("seen", "by_now"),
    [
        ("chest[facing=north,type=single] chest[facing=north,type=right]", "type=left"),
        ("chest[facing=north,type=single] chest[facing=north,type=left]", "type=single"),
        ("mushroom_stem[east=true] mushroom_stem[west=false]", "east=false"),
        ("rail[shape=north_south] rail[shape=east_west]", "shape=east_west"),
        ("rail[shape=north_south] rail[shape=north_south]", "shape=north_south"),
    ],
)
def test_a_sighting_at_placement_is_brought_up_to_date_by_its_neighbour(seen, by_now):
    sightings = {(x, 0, 0): Block.parse(text) for x, text in enumerate(seen.split())}
    assert by_now in str(settled(sightings)[0, 0, 0])
