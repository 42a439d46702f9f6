"""`push` and `verify`, as the library offers them."""

from functools import partial

import pytest

from support.craftos import CRAFTOS, needs_craftos
from support.huts import STAIRS, WALL, doorway_plan, hut_plan, plan_of
from support.players import hurried
from support.shared import SCHEMATICS, needs_schematics
from turtlegp import Budget, TurtleGPError, evolve, load, push, verify
from turtlegp.bridge import workflows
from turtlegp.bridge.emulator import Moment, Settings, Turtle, stocked_turtle
from turtlegp.codegen import emit, emit_parts


@pytest.mark.parametrize("facing", ["east", "south", "west", "north"])
def test_a_build_is_verified_whichever_way_the_turtle_faced(facing):
    turtle = stocked_turtle(plan := hut_plan(), Settings(facing=facing))
    built = push(plan, emulator=turtle)
    assert built.exact
    turtle.set_block(STAIRS, "oak_stairs[facing=east]")
    (fault,) = verify(plan, built, emulator=turtle).faults
    assert (fault.position, fault.found.state["facing"]) == (STAIRS, "east")


def test_both_halves_of_doors_and_beds_are_seen_during_the_build():
    built = push(doorway_plan(), emulator=stocked_turtle(doorway_plan()))
    assert (built.correct, built.unseen_halves) == (5, frozenset())


def test_a_program_too_large_for_the_disk_is_paged_and_survives_power_cuts(monkeypatch):
    cells = [(x, y, z) for x in range(5) for y in range(2) for z in range(5)]
    plan = plan_of({cell: f"mod:brick_{number}" for number, cell in enumerate(cells)})
    small_parts = partial(emit_parts, max_bytes=len(emit(plan)) - 1)
    assert len(small_parts(plan)) > 1
    monkeypatch.setattr(workflows, "emit_parts", small_parts)
    turtle = stocked_turtle(plan)
    for number in range(30, 400, 41):
        turtle.at(Moment.AFTER, number, turtle.cut_power)
    assert push(plan, emulator=turtle).exact
    assert (turtle.counters.places, turtle.disk.paths()) == (50, [])


def test_a_rehearsal_ends_at_an_obstacle_with_its_position():
    turtle = hurried(stocked_turtle(hut_plan()))
    turtle.set_block(WALL, "obsidian")
    with pytest.raises(TurtleGPError, match=r"emulated turtle stopped.*obsidian.* 1,? ?1,? ?2"):
        push(hut_plan(), emulator=turtle)


def test_an_emulated_turtle_that_nobody_supplies_does_not_wait_for_ever(monkeypatch):
    monkeypatch.setattr("turtlegp.bridge.emulator.player._PATIENCE_SECONDS", 2)
    with pytest.raises(TurtleGPError, match=r"emulated turtle stopped.*26 stone"):
        push(hut_plan(), emulator=Turtle())


@needs_schematics
@pytest.mark.parametrize("path", sorted(SCHEMATICS.glob("*.schem")), ids=lambda path: path.stem)
def test_real_schematics_are_built_exactly_in_one_material(path):
    target = load(path, material="stone")
    if target.area.block_count >= 5000:
        pytest.skip("too large for the suite; see benchmarks/builds.py")
    plan = evolve(target, method="route", budget=Budget(evaluations=1))
    turtle = stocked_turtle(plan)
    assert push(plan, emulator=turtle).exact
    assert turtle.blocks() == dict(target.area.blocks())


@needs_craftos
def test_under_the_mods_own_rom():
    turtle = stocked_turtle(plan := hut_plan(), Settings(rom=CRAFTOS, facing="south"))
    turtle.at(Moment.AFTER, 40, turtle.cut_power)
    turtle.at(Moment.AFTER, 80, turtle.network.drop)
    built = push(plan, emulator=turtle)
    assert built.exact
    turtle.set_block(WALL, "dirt")
    assert [fault.position for fault in verify(plan, built, emulator=turtle).faults] == [WALL]
    assert turtle.disk.paths() == []
