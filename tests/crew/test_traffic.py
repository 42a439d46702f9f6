"""Traffic alone, on routes that are made to clash."""

from dataclasses import replace

import numpy as np
import pytest

from support.routes import linked_worksite
from turtlegp.crew import traffic
from turtlegp.crew.itineraries import Stop, itineraries
from turtlegp.crew.traffic import Deed, JamError, Traffic
from turtlegp.crew.worker import CrewWorker
from turtlegp.route.construct.priorities import Priorities
from turtlegp.route.grid import BLOCKED, moved, taken_by
from turtlegp.route.packing import cell_of, make_pose, make_step
from turtlegp.route.worksite import plain_worksite


def with_homes(worksite, turtles):
    return replace(worksite, homes=tuple(worksite.cell((0, 0, k)) for k in range(turtles)))


def followed(worksite, stops):
    """The poses that each turtle goes through and the cells taken, if no two turtles meet."""
    run = Traffic(worksite, np.zeros(len(worksite.start), bool), stops, seed=0)
    run.run()
    poses, taken = [[make_pose(home, 0)] for home in worksite.homes], []
    for turtle, deed, detail in run.events:
        if deed == Deed.MOVE:
            poses[turtle].append(moved(worksite.grid, poses[turtle][-1], detail))
            cell = cell_of(poses[turtle][-1])
            assert len({cell_of(own[-1]) for own in poses}) == len(poses)
            guards = [guard for at, guard in worksite.constraints.avoided if at == cell]
            assert set(guards) <= set(taken)
            assert guards or cell in taken or not worksite.start[cell] & BLOCKED
        elif deed == Deed.TAKE:
            taken += taken_by(worksite.grid, np.array([detail]))[0].tolist()
    assert all(own[0] == own[-1] for own in poses)
    return poses, taken


def dead_end_visits(turtles, rock):
    """Every turtle goes to the end of one corridor at the same time, and home again."""
    worksite = with_homes(plain_worksite(np.zeros_like(rock), rock), turtles)
    stops = []
    for k in range(turtles):
        path = [(0, 0, k, 1), *((0, 0, z, 1) for z in range(k - 1, -1, -1))]
        path += [(x, 0, 0, 0) for x in range(len(rock))]
        poses = [make_pose(worksite.cell(pose[:3]), pose[3]) for pose in path]
        back = (*poses[-2::-1], make_pose(worksite.homes[k], 0))
        there = Stop(turtles - k, make_step(poses[-1]), tuple(poses))
        stops.append([there, Stop(turtles + 1 + k, make_step(back[-1]), back, ends_leg=True)])
    return worksite, stops


@pytest.mark.parametrize("most_delays", [traffic._MOST_DELAYS, -1])
@pytest.mark.parametrize("turtles", [2, 5, 8])
def test_all_reach_the_end_of_a_corridor(turtles, most_delays, monkeypatch):
    monkeypatch.setattr(traffic, "_MOST_DELAYS", most_delays)  # At -1, the last resort is first.
    rock = np.zeros((12, 3, 8), bool)
    rock[3:], rock[:, 0, 0] = True, False
    worksite, stops = dead_end_visits(turtles, rock)
    poses, _ = followed(worksite, stops)
    assert all(make_pose(worksite.cell((11, 0, 0)), 0) in own for own in poses)


def test_turtles_that_cannot_pass_each_other_anywhere_are_an_error():
    rock = np.ones((4, 2, 3), bool)
    rock[:, 0, 0] = rock[0, 0] = False
    with pytest.raises(JamError):
        followed(*dead_end_visits(3, rock))


@pytest.mark.parametrize("seed", range(4))
def test_precedence_and_guards_hold_among_many_turtles(seed):
    worksite = with_homes(linked_worksite(seed), 8)
    legs = CrewWorker(worksite).decode(Priorities(), 4).legs
    _, taken = followed(worksite, itineraries(worksite, legs))
    assert sorted(taken) == worksite.blocks.tolist()
    assert all(taken.index(b) < taken.index(a) for a, b in worksite.constraints.before)
