from itertools import product

import pytest

from support.caller import Recorder
from support.huts import STAIRS, WALL, doorway_plan, hut_plan, plan_of
from turtlegp import Budget, push
from turtlegp.bridge.emulator import Crew, Moment, Settings, Turtle, stocked_turtle
from turtlegp.bridge.workflows import Access, build, repair
from turtlegp.bridge.workspace import Workspace
from turtlegp.plan.verification import compare
from turtlegp.repair import after_repair, needs_compass, plan_repair
from turtlegp.rules.comparison import differences
from turtlegp.world.blocks import AIR, Block

QUICK = Budget(evaluations=1, workers=1)
DIRT = Block("minecraft:dirt")


def seen(plan, changes):
    return compare(plan, now=dict(plan.expected.blocks()) | changes)


def test_only_the_difference_is_planned():
    mending = plan_repair(hut_plan(), seen(hut_plan(), {WALL: AIR}), clear=False, budget=QUICK)
    assert mending.materials == {"minecraft:stone": 1}
    assert not differences(hut_plan().target.area, mending.expected)


def test_nothing_is_dug_unasked():
    verification = seen(hut_plan(), {WALL: DIRT, (4, 0, 4): DIRT})
    digs = [
        plan_repair(hut_plan(), verification, clear=clear, budget=QUICK).cost.digs
        for clear in (False, True)
    ]
    assert digs == [0, 2]


def test_what_was_never_seen_or_never_possible_is_left_alone():
    plan = doorway_plan()
    assert plan.shortfalls
    mending = plan_repair(plan, compare(plan, now={(5, 0, 2): AIR}), clear=True, budget=QUICK)
    assert (mending.materials, mending.cost.digs) == ({"minecraft:stone": 1}, 0)


def test_a_sound_block_makes_way_only_if_digging_is_allowed():
    # A top slab is placed from above or below, and here both cells are taken.
    blocks = dict.fromkeys(product(range(3), range(3), range(1)), "stone")
    plan = plan_of(blocks | {(1, 1, 0): "oak_slab[type=top]"})
    verification = seen(plan, {(2, 1, 1): AIR})
    modest, thorough = (
        plan_repair(plan, verification, clear=clear, budget=QUICK) for clear in (False, True)
    )
    assert (modest.cost.places, modest.cost.digs) == (0, 0)
    assert not differences(plan.target.area, thorough.expected)


@pytest.mark.parametrize("clear", [False, True])
def test_no_block_is_put_back_the_wrong_way_round(clear):
    # The log is laid along x from a cell that the wall has since taken.
    blocks = dict.fromkeys(product(range(3), range(3), range(1)), "stone")
    plan = plan_of(blocks | {(1, 1, 0): "oak_log[axis=x]"})
    assert not plan.shortfalls
    mending = plan_repair(plan, seen(plan, {(2, 1, 1): AIR}), clear=clear, budget=QUICK)
    left = differences(plan.target.area, mending.expected)
    assert left == ({} if clear else {(2, 1, 1): "missing"})


def test_a_sound_block_that_was_moved_counts_only_if_it_is_seen_again():
    blocks = dict.fromkeys(product(range(3), range(3), range(1)), "stone")
    plan = plan_of(blocks | {(1, 1, 0): "oak_slab[type=top]"})
    before = seen(plan, {(2, 1, 1): AIR})
    at_placement, now = after_repair(
        plan, before, plan_repair(plan, before, clear=True, budget=QUICK), {}
    )
    after = compare(plan, at_placement=at_placement, now=now)
    assert (len(after.unseen), after.faults) == (1, before.faults)


def test_attempts_go_on_while_faults_remain(tmp_path):
    plan, turtle = hut_plan(), Turtle(Settings(chest_slots=27))
    turtle.set_blocks(plan.expected)
    turtle.set_block(STAIRS, "air")

    def spoil_the_first_place(step):
        if step.name.startswith("inspect") and turtle.counters.places == 1:
            turtle.set_block(STAIRS, "oak_stairs[facing=south,half=top]")
            turtle.on_step = None

    turtle.on_step = spoil_the_first_place
    workspace = Workspace.of(tmp_path, emulated=False)
    workspace.save_sightings(plan, {}, seen(plan, {STAIRS: AIR}).now)
    result = repair(plan, workspace, Access(emulator=turtle), clear=True, budget=QUICK)
    assert (result.verification.faults, turtle.counters.places) == ((), 2)
    assert not differences(plan.expected, turtle.structure(plan.expected.size))


def test_a_repair_that_was_restarted_is_followed_by_a_survey(tmp_path):
    plan, turtle = hut_plan(), Turtle()
    turtle.set_blocks(plan.expected)
    turtle.set_block(STAIRS, "air")
    turtle.set_block((4, 4, 4), "dirt")
    turtle.at(Moment.AFTER, 12, turtle.cut_power)
    workspace = Workspace.of(tmp_path, emulated=False)
    workspace.save_sightings(plan, {}, seen(plan, {STAIRS: AIR}).now)
    result = repair(plan, workspace, Access(emulator=turtle), budget=QUICK)
    assert [fault.position for fault in result.verification.faults] == [(4, 4, 4)]


def machines():
    """Three of four blocks turn the other way than is guessed, so the best fit is the wrong one."""
    names = ["mod:press", "mod:fan", "mod:fan", "mod:fan"]
    plan = plan_of({(2 * n, 0, 0): f"{name}[facing=north]" for n, name in enumerate(names)})
    turtle = stocked_turtle(plan, Settings(facing="south"))
    turtle.define_mod_block("mod:fan[facing=north]", facing="stairs")
    return plan, turtle


def test_a_mods_convention_is_learned_from_what_came_out(tmp_path):
    (plan, turtle), workspace = machines(), Workspace.of(tmp_path, emulated=False)
    access = Access(emulator=turtle, watcher=Recorder())
    assert len(build(plan, workspace, access).verification.faults) == 3
    assert repair(plan, workspace, access, clear=True, budget=QUICK).verification.exact
    assert not differences(plan.target.area, turtle.structure(plan.expected.size))
    assert turtle.counters.digs == 3
    assert "mod:fan" in " ".join(access.watcher.instructions)


def test_a_stated_heading_shows_a_lone_block_that_is_turned():
    turned = dict(hut_plan().expected.blocks()) | {
        STAIRS: Block.parse("oak_stairs[facing=west,half=bottom]")
    }
    faults = [compare(hut_plan(), now=turned, facing=facing).faults for facing in (None, "east")]
    assert [len(each) for each in faults] == [0, 1]


def test_with_no_compass_it_is_not_known_which_of_a_mods_blocks_are_wrong():
    plan, turtle = machines()
    seen_as_placed = push(plan, emulator=turtle).at_placement
    blind = compare(plan, at_placement=seen_as_placed)
    assert (len(blind.faults), needs_compass(blind)) == (1, True)
    assert "--facing" in blind.not_checked


def test_a_build_is_finished_round_the_turtles_of_a_crew_that_stopped(tmp_path):
    plan, workspace = hut_plan(), Workspace.of(tmp_path, emulated=False)
    crew = Crew(3)
    for position, block in plan.expected.blocks():
        if position[1] == 0:
            crew.set_block(position, block)
    crew.turtles[2].displace((3, 1, 3, 0))
    access = Access(emulator=crew, watcher=Recorder())
    found = repair(plan, workspace, access, clear=True, budget=QUICK).verification
    assert [fault.position for fault in found.faults] == [(3, 1, 3)]
    assert [turtle.pose for turtle in crew.turtles[1:]] == [(0, 0, 1, 0), (3, 1, 3, 0)]
    crew.turtles[2].destroy()
    assert not repair(plan, workspace, access, clear=True, budget=QUICK).verification.differs
    assert not differences(plan.target.area, crew.structure(plan.expected.size))
