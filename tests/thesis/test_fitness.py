import numpy as np
import pytest

from support.genomes import genes_of
from turtlegp.program.vm import Machine
from turtlegp.thesis.fitness import measure
from turtlegp.thesis.genome import NodeKind
from turtlegp.world.commands import Command, Item
from turtlegp.world.simulator import World
from turtlegp.world.site import Target

LINE = Target.thesis("thesis:4").area.cells
STEP = (NodeKind.THEN, Command.PLACE_UP, Command.FORWARD)


def measured(*trees, max_depth=12, step_budget=10_000):
    world = World.empty(LINE.shape, [Item("stone"), Item("dirt")])
    forest = np.concatenate([genes_of(*nodes) for nodes in trees])
    scores, dice = measure(forest, LINE, world, Machine.fresh(), max_depth, 10.0, step_budget)
    return scores.tolist(), dice.tolist()


def test_the_thesis_local_maximum_fills_the_row_and_pays_for_two_levels():
    scores, dice = measured((NodeKind.WHILE, Command.PLACE_UP, Command.FORWARD))
    assert dice == [pytest.approx(2 / 3)]
    assert scores == [pytest.approx(2 / 3 * (10 + 12 - 2) / (10 + 12))]


def test_repeats_nest():
    assert measured((NodeKind.REPEAT, 2, NodeKind.REPEAT, 4, *STEP))[1] == [1]


def test_a_wrong_item_is_no_match():
    assert measured((NodeKind.THEN, (NodeKind.SELECT, 1), NodeKind.REPEAT, 8, *STEP))[1] == [0]


@pytest.mark.parametrize("limit", [{"max_depth": 2}, {"step_budget": 20}])
def test_a_tree_that_is_too_deep_or_too_slow_fails(limit):
    assert measured((NodeKind.REPEAT, 8, *STEP), **limit) == ([-np.inf], [0])


def test_nothing_is_left_over_from_the_tree_before():
    endless = (NodeKind.WHILE, (NodeKind.STORE, 5), 1, *STEP)
    reader = (NodeKind.IF, (NodeKind.REGISTER, 5), 0, Command.PLACE_UP)
    assert measured(endless, reader, (0,))[1] == [0, pytest.approx(2 / 9), 0]
