"""Each move alone. They run as plain Python here, so nothing has to be compiled."""

from itertools import pairwise

import numpy as np
import pytest

from turtlegp.route.anneal import moves
from turtlegp.route.anneal.cell_table import NEVER, Scratch, empty_table, mark_holes
from turtlegp.route.anneal.clocks import Clocks
from turtlegp.route.grid import BLOCKED, MOVES, moved, reached
from turtlegp.route.packing import SIDES, cell_of, make_pose, make_step, pose_of
from turtlegp.route.pathfinding import Frontier
from turtlegp.route.worksite import plain_worksite
from turtlegp.world.commands import Command

pytestmark = pytest.mark.filterwarnings("ignore:overflow")  # The random numbers wrap round.

F, B, U, D, L, R = list(Command)[:MOVES]
START = (1, 2, 3)
WINDING = [F, U, F, R, F, L, F, D, F, L, F, R, U, F, D] + [B, F] * 15


class Trial:
    """A route of some commands from `START` in an open area, for one move to work on."""

    def __init__(self, commands, blocks=(), walls=()):
        masks = np.zeros((2, 12, 6, 8), bool)
        for mask, cells in zip(masks, (blocks, walls), strict=True):
            for cell in cells:
                mask[cell] = True
        self.worksite = plain_worksite(*masks)
        self.grid, state = self.worksite.grid, self.worksite.start.copy()
        self.poses = [make_pose(self.worksite.cell(START), 0)]
        for command in commands:
            self.poses.append(moved(self.grid, self.poses[-1], command))
        table = empty_table(self.worksite.shape)
        table["last_chance"], table["penalty"] = NEVER, 4
        self.scratch = Scratch(
            state=state,
            table=table,
            cargoes=np.zeros((1, 2), np.int32),
            holes=self.worksite.blocks,
            frontier=Frontier.fresh(len(state)),
            rng=np.array([1], np.uint64),
            path=np.zeros(200, np.int64),
            done=np.arange(2000) == 1999,
            leg_of=np.zeros(2000, np.intp),
            clocks=Clocks.fresh(1, len(state)),
        )
        self.cursor = moves.Cursor(0, self.poses[0], make_step(np.array(self.poses)[1:]), 0)

    def proposals(self, move, tries=40):
        """The poses and the span of each proposal, after checking that it joins the route."""
        found = []
        for _ in range(tries):
            length, span = move(self.grid, self.scratch, self.cursor)
            assert np.array_equal(self.scratch.state, self.worksite.start)
            if length or span:
                poses = [self.poses[0], *pose_of(self.scratch.path[:length]).tolist()]
                assert poses[-1] == self.poses[span]
                for pose, to in pairwise(poses):
                    assert to in [moved(self.grid, pose, command) for command in range(MOVES)]
                found.append((poses[1:], span))
        assert found
        return found

    def reaches(self, poses, index):
        cells = {reached(self.grid, pose, side) for pose in poses for side in range(SIDES)}
        return self.worksite.cell(index) in cells

    def is_open(self, poses):
        return not any(self.worksite.start[cell_of(pose)] & BLOCKED for pose in poses)


def test_a_shortcut_is_never_longer_and_often_shorter():
    savings = [span - len(poses) for poses, span in Trial(WINDING).proposals(moves.shortcut)]
    assert min(savings) == 0 < np.mean(savings)


def test_a_detour_leaves_a_straight_route_by_two_moves_at_most():
    trial = Trial([F] * 9)
    found = trial.proposals(moves.detour)
    assert any(set(poses) - set(trial.poses) for poses, _ in found)
    assert max(len(poses) - span for poses, span in found) <= 8


def test_every_insertion_reaches_the_hole():
    trial = Trial([F] * 8, blocks=[(3, 4, 3)])
    mark_holes(trial.grid, trial.scratch)
    found = trial.proposals(moves.insert_hole)
    assert all(trial.reaches(poses, (3, 4, 3)) for poses, _ in found)


def test_a_block_that_a_later_step_takes_is_not_inserted():
    trial = Trial([F] * 8, blocks=[(3, 4, 3)])
    mark_holes(trial.grid, trial.scratch)
    trial.scratch.table["last_chance"] = 1000
    found = {moves.insert_hole(trial.grid, trial.scratch, trial.cursor) for _ in range(40)}
    assert found == {moves.NO_MOVE}


def test_a_dear_hole_is_fetched_round_a_wall():
    roof = [(x, 3, z) for x in range(4) for z in range(8)]
    trial = Trial([], blocks=[(1, 4, 3)], walls=roof)
    trial.scratch.table["penalty"] = 100
    for poses, span in trial.proposals(moves.fetch_hole):
        assert span == 0
        assert trial.is_open(poses)
        assert trial.reaches(poses, (1, 4, 3))


def test_rerouting_rejoins_at_the_first_open_pose():
    trial = Trial([F] * 6, walls=[(2, 2, 3), (3, 2, 3)])
    ((poses, span),) = trial.proposals(moves.reroute, 1)
    assert (len(poses), span) == (5, 3)
    assert trial.is_open(poses)
