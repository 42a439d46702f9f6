from dataclasses import replace

import pytest

from support.routes import FURNITURE, crew_plan, noise
from turtlegp import TurtleGPError
from turtlegp.crew.accesses import Access
from turtlegp.crew.dependencies import check_waits, find_waits
from turtlegp.crew.planner import check_crew, crew_task
from turtlegp.crew.timeline import timelines
from turtlegp.plan.blueprint import Blueprint
from turtlegp.world.commands import Command

TURNS = Command.TURN_LEFT, Command.TURN_RIGHT


@pytest.fixture(scope="module")
def plan():
    return crew_plan(noise(4, (5, 3, 4), 0.8, FURNITURE), 6)


def test_a_wait_that_others_imply_is_dropped():
    chain = [Access(0, 0, writes=[1, 2]), Access(1, 0, [1], [3]), Access(2, 0, reads=[2, 3])]
    assert find_waits(chain, 3) == [[], [(0, 0, 1)], [(0, 1, 1)]]


def test_readers_do_not_wait_for_each_other_but_a_writer_waits_for_all():
    order = [Access(0, 0, reads=[1]), Access(1, 0, reads=[1]), Access(2, 0, writes=[1])]
    assert find_waits(order, 3) == [[], [], [(0, 0, 1), (0, 1, 1)]]


def test_a_fault_fails_the_check():
    with pytest.raises(TurtleGPError, match="command 0 of turtle 1 digs a turtle"):
        check_waits([Access(1, 0, fault="digs a turtle")], [[], []])


def test_the_check_fails_without_any_one_of_the_waits(plan):
    task = crew_task(Blueprint.of(plan.target), len(plan.crew))

    def check(crew):
        check_crew(task, crew, plan.traces)

    check(plan.crew)
    assert sum(len(member.waits) for member in plan.crew) > 6
    for number, member in enumerate(plan.crew):
        for dropped in member.waits[::4]:
            hasty = replace(member, waits=tuple(wait for wait in member.waits if wait != dropped))
            with pytest.raises(TurtleGPError, match="not safe"):
                check((*plan.crew[:number], hasty, *plan.crew[number + 1 :]))


def test_the_check_fails_for_a_load_away_from_home(plan):
    first, *rest = plan.crew
    astray = replace(first, loads=(replace(first.loads[0], at=first.commands // 2),))
    with pytest.raises(TurtleGPError, match="away from home"):
        check_crew(crew_task(Blueprint.of(plan.target), 6), (astray, *rest), plan.traces)


def test_waits_in_a_cycle_are_refused(plan):
    one, two, *rest = plan.crew
    crew = replace(one, waits=((0, 1, 1),)), replace(two, waits=((0, 0, 1),)), *rest
    with pytest.raises(TurtleGPError, match="for ever"):
        timelines(replace(plan, crew=crew))


def test_no_wait_is_at_a_turn_or_for_one(plan):
    commands = [timeline.trace["command"] for timeline in timelines(plan)]
    for number, member in enumerate(plan.crew):
        for at, turtle, count in member.waits:
            assert commands[number][at] not in TURNS
            assert commands[turtle][count - 1] not in TURNS
