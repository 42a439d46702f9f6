import pytest

from support.huts import SEALED, STAIRS, STONE, WALL, doorway_plan, hut_plan
from turtlegp.plan.verification import compare
from turtlegp.world.blocks import AIR, Block

NOTHING_WRONG = {"missing": 0, "extra": 0, "wrong_block": 0, "wrong_state": 0, "unseen": 0}
WATER = (5, 0, 1)


def stairs(facing):
    return Block.parse(f"oak_stairs[facing={facing},half=bottom,shape=outer_left]")


def as_planned(plan):
    return dict(plan.expected.blocks())


def test_nothing_seen_is_nothing_correct():
    result = compare(hut_plan())
    assert result.counts == NOTHING_WRONG | {"correct": 0, "unseen": 28}
    assert not result.exact


def test_a_build_as_planned_is_exact():
    result = compare(hut_plan(), at_placement=as_planned(hut_plan()))
    assert result.exact
    assert str(result) == "28 of 28 correct"


@pytest.mark.parametrize(
    ("position", "block", "verdict"),
    [
        (WALL, AIR, "missing"),
        (WALL, Block("minecraft:dirt"), "wrong_block"),
        (STAIRS, stairs("south"), "wrong_state"),
        ((0, 2, 0), STONE, "extra"),
    ],
)
def test_a_survey_overrules_what_was_seen_at_placement(position, block, verdict):
    result = compare(hut_plan(), at_placement=as_planned(hut_plan()), now={position: block})
    assert result.counts == NOTHING_WRONG | {"correct": 27 + (verdict == "extra"), verdict: 1}
    (fault,) = result.to_json()["differences"]
    assert (fault["position"], fault["found"], fault["seen"]) == ([*position], str(block), "now")


def test_a_sealed_cell_is_known_only_from_its_placement():
    seen = as_planned(hut_plan())
    outside = {at: block for at, block in seen.items() if at != SEALED}
    assert compare(hut_plan(), now=outside).unseen == (SEALED,)
    result = compare(hut_plan(), at_placement=seen, now=outside)
    assert (result.correct, result.seen_now, result.seen_at_placement) == (28, 27, 1)


@pytest.mark.parametrize(
    ("turns", "facing"), [(0, "north"), (1, "east"), (2, "south"), (3, "west")]
)
def test_the_turtle_may_have_faced_any_way(turns, facing):
    seen = as_planned(hut_plan()) | {STAIRS: stairs(facing)}
    for result in compare(hut_plan(), at_placement=seen), compare(hut_plan(), now=seen):
        assert (result.exact, result.quarter_turns) == (True, turns)


def test_terrain_and_whatever_lies_outside_the_work_area_are_no_extras():
    terrain = {(0, 0, 1): Block("minecraft:short_grass"), (-1, 0, 0): Block("minecraft:chest")}
    assert compare(hut_plan(), now=as_planned(hut_plan()) | terrain | {(0, 99, 0): STONE}).exact


def test_a_predicted_shortfall_differs_but_is_no_fault():
    plan = doorway_plan()
    result = compare(plan, now=as_planned(plan) | {WATER: AIR})
    assert (result.counts["missing"], result.faults, result.differs) == (1, (), True)
    assert result.differences[0].reason == plan.shortfalls[0].reason


def test_a_shortfall_that_comes_out_otherwise_than_predicted_is_a_fault():
    result = compare(doorway_plan(), now=as_planned(doorway_plan()) | {WATER: STONE})
    assert [fault.position for fault in result.faults] == [WATER]


def test_a_shortfall_that_nobody_looked_at_is_unseen_and_still_differs():
    result = compare(doorway_plan(), at_placement=as_planned(doorway_plan()))
    assert (result.unseen, result.differs) == ((WATER,), True)


def test_second_halves_are_not_correct_until_they_are_seen():
    halves = {(1, 1, 1), (3, 0, 2)}
    seen = {at: block for at, block in as_planned(doorway_plan()).items() if at not in halves}
    result = compare(doorway_plan(), at_placement=seen)
    assert (result.correct, result.unseen_halves, result.unaccounted) == (3, halves, (WATER,))
    wrong_door = compare(doorway_plan(), at_placement=seen | {(1, 0, 1): STONE})
    assert wrong_door.unseen_halves == {(3, 0, 2)}
