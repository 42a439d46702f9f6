import numpy as np
import pytest

from turtlegp.ground.masks import reachable
from turtlegp.ground.tour import Task, plan_tour
from turtlegp.plan.tracing import cells_faced, is_dig, trace_program
from turtlegp.program.translate import translate
from turtlegp.world.commands import Command, Item

HOME = 0, 0, 0


def box_task(size, fixed_share=0.0, seed=0):
    rng = np.random.default_rng(seed)
    box = np.zeros(size, bool)
    box[1:-1, :-1, 1:-1] = True
    fixed = box & (rng.random(size) < fixed_share)
    due = (box | (rng.random(size) < fixed_share / 2)) & ~fixed
    spare = ~due & ~fixed
    due[HOME] = spare[HOME] = False
    return Task(home=HOME, due=due, spare=spare, fixed=fixed)


def run(task):
    tour = plan_tour(task)
    filled = task.due | task.spare | task.fixed
    return tour, trace_program(translate(tour.program), [Item("stone")], filled, HOME)


@pytest.mark.parametrize("seed", range(12))
def test_every_due_cell_in_reach_is_dug_and_no_fixed_one(seed):
    size = tuple(np.random.default_rng(seed).integers(3, 11, 3).tolist())
    task = box_task(size, fixed_share=seed % 4 * 0.15, seed=seed)
    tour, trace = run(task)
    dug = np.zeros(size, bool)
    dug[tuple(cells_faced(trace[is_dig(trace)]).T)] = True
    assert trace["ok"].all()
    assert trace[-1][["x", "y", "z", "heading"]].tolist() == (*HOME, 0)
    assert not (task.due & reachable(~task.fixed, HOME) & ~dug).any()
    assert not (dug & task.fixed).any()
    dug[HOME] = True
    assert np.array_equal(dug, tour.opened)


@pytest.mark.parametrize("size", [(5, 9, 7), (8, 5, 4), (3, 8, 3)])
def test_sand_cannot_fall_through_a_dug_cell_into_an_open_one(size):
    task = box_task(size)
    _, trace = run(task)
    digs = trace[is_dig(trace)]
    is_open = np.pad(np.zeros(size, bool), ((0, 0), (0, 1), (0, 0)))
    is_open[HOME] = True
    for (x, y, z), command in zip(cells_faced(digs).tolist(), digs["command"], strict=True):
        assert command != Command.DIG or is_open[x, y + 1, z] or not (y and is_open[x, y - 1, z])
        is_open[x, y, z] = True


def test_a_move_clears_nearly_three_cells_and_the_land_round_the_box_stays():
    task = box_task((22, 10, 12))
    tour, trace = run(task)
    assert np.count_nonzero(trace["command"] < Command.PLACE) < task.due.sum() / 2.5
    assert (tour.opened & task.spare).sum() <= 10
