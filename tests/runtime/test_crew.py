"""Several turtles on one build, over real sockets: lua/crew and store.lua."""

from functools import cache
from itertools import product

import pytest

import turtlegp
from support.building import STONE, shown
from support.huts import plan_of
from turtlegp.bridge.emulator import Moment, Settings, stocked_crew
from turtlegp.rules.comparison import differences

TURTLES = 3


@cache
def yard_plan():
    """A floor with a wall, and stairs and torches that depend on both."""
    floor = {(x, 0, z): "stone" for x, z in product(range(4), range(6))}
    wall = {(3, y, z): "oak_planks" for y, z in product((1, 2), range(6))}
    stairs = {(0, 1, z): "oak_stairs[facing=east,half=bottom]" for z in range(6)}
    torches = {(2, 2, z): "wall_torch[facing=west]" for z in (1, 4)}
    return plan_of(floor | wall | stairs | torches, turtles=TURTLES)


def crew_for(**settings):
    return stocked_crew(yard_plan(), Settings(**{"round_trip": 0.2} | settings))


def after_actions(crew, actions):
    """Run each action once, when the crew has done so many."""
    done = []
    crew.on_action(done.append)

    def watch(step):
        if step.moment == Moment.AFTER and actions and len(done) >= min(actions):
            actions.pop(min(actions))()

    for turtle in crew.turtles:
        turtle.on_step = watch


def assert_exact(crew):
    plan = yard_plan()
    assert turtlegp.push(plan, emulator=crew).exact, list(map(shown, crew.turtles))
    assert not differences(plan.expected, crew.structure(plan.expected.size))
    assert [turtle.pose for turtle in crew.turtles] == [(0, 0, k, 0) for k in range(TURTLES)]


@pytest.mark.parametrize("seed", range(3))
def test_no_delay_causes_a_collision_or_a_wrong_click(seed):
    crew = crew_for()
    crew.stall_at_random(seed, chance=0.1)
    assert any(member.waits for member in yard_plan().crew)
    assert_exact(crew)
    assert crew.counters.moves == yard_plan().cost.moves


@pytest.mark.parametrize("unlimited", [False, True])
def test_one_or_all_may_lose_power(unlimited):
    crew = crew_for(unlimited_fuel=unlimited)
    after_actions(crew, {30: crew.turtles[1].cut_power, 80: crew.cut_power})
    assert_exact(crew)
    assert crew.counters.boots == 2 * TURTLES + 1


@pytest.mark.parametrize("unlimited", [False, True])
def test_the_whole_world_may_roll_back(unlimited):
    crew, saves = crew_for(unlimited_fuel=unlimited), []
    after_actions(
        crew, {45: lambda: saves.append(crew.snapshot()), 100: lambda: crew.roll_back(*saves)}
    )
    assert_exact(crew)
    assert crew.counters.places > yard_plan().cost.places


def test_a_crash_may_cut_a_search_short_and_leave_a_turtle_in_anothers_home():
    crew, saves = crew_for(unlimited_fuel=True), []
    faults = {
        6: lambda: saves.append(crew.snapshot()),
        25: crew.cut_power,
        35: lambda: crew.roll_back(*saves),
    }
    after_actions(crew, faults)
    assert_exact(crew)


def test_a_turtle_in_a_cell_shows_that_a_crash_has_taken_the_block_there():
    crew, saves = crew_for(unlimited_fuel=True), []
    cell = 1, 0, 2

    def crash():
        assert cell in crew.blocks()
        crew.roll_back(*saves)
        assert crew.turtles[2].pose[:3] == cell

    after_actions(crew, {0: lambda: saves.append(crew.snapshot()), 130: crash})
    assert_exact(crew)


def test_a_dry_store_is_named_at_the_start_and_waited_for():
    crew, asked = crew_for(), []
    for container in crew.game.supply:
        container.remove(STONE)

    def bring_when_asked():
        if not asked and any("Put in the store" in shown(turtle) for turtle in crew.turtles):
            asked.append(crew.game.supply[-1].add(STONE, 24))

    for turtle in crew.turtles:
        turtle.on_idle(bring_when_asked)
    assert_exact(crew)
    assert "takes this much more: 24 stone" in " ".join(crew.turtles[0].screen.text.split())


def test_a_block_that_a_crash_took_alone_stops_the_crew_and_is_not_called_correct():
    crew, saves, lost = crew_for(), [], []

    def crash():
        crew.roll_back(*saves)
        # The outermost column is the one that may lie alone in an older chunk.
        lost.extend(at for at in crew.blocks() if at[::2] == max(crew.blocks())[::2])
        for position in sorted(lost, reverse=True):
            crew.set_block(position, "air")

    after_actions(crew, {70: lambda: saves.append(crew.snapshot()), 90: crash})
    verification = turtlegp.push(yard_plan(), emulator=crew)
    assert lost
    assert set(lost) <= {*verification.unseen, *(fault.position for fault in verification.faults)}
    assert "turtlegp repair" in shown(crew.turtles[0])
    assert not any(turtle.inventory.counts() for turtle in crew.turtles)


def test_a_crews_program_says_that_it_needs_the_host():
    turtle = crew_for().turtles[0]
    assert "for 3 turtles, which need the host" in turtle.run_lua(turtlegp.emit(yard_plan())).error
