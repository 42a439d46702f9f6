"""One island's epoch: selection, variation and evaluation in a single compiled loop.

The programs form a ring. Each in turn is challenged by a child of its own or of a fitter neighbour.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from turtlegp.chance import Stream, below, uniform
from turtlegp.compiled import inlined, kernel
from turtlegp.gp.fitness import Goal, brevity, growth, is_met
from turtlegp.gp.genome import Genes, copy
from turtlegp.gp.interpreter import UNUSED, USED, Workspace, execute, prune, undo
from turtlegp.gp.openness import Surveyor, is_known_closed, signature, stays_open
from turtlegp.gp.scene import Scene
from turtlegp.gp.settings import Settings
from turtlegp.gp.variation import Edit, cross, edit_urn, mutate

_CHILD, _SPARE, _CHAMPION = _EXTRA_ROWS = -3, -2, -1
_ROOM = 64  # Genes by which a program may outgrow the founder.
_NEIGHBOUR_CHANCE = 0.3
_FURTHER_EDIT_CHANCE = 0.3
_GROWING_TOLERANCE, _SHRINKING_TOLERANCE = 0.1, 0.6

# Where runs are longer than this on average, an epoch ends early, so that it never takes long.
_STEPS_PER_EVALUATION = 200
# Islands differ in cost. Taking turns, they end together and leave no core idle for long.
_SHORTEST_TURN, _MOST_TURNS = 1000, 5


class Breeding(NamedTuple):
    """How children are made and accepted.

    Attributes:
        edits: An urn of `Edit`s.
        library: Earlier code to borrow from.
        tolerance: A child this much worse than its rival still wins with a chance of 1/e.
        least_effect: What an action must have done to stay in the child.
    """

    edits: NDArray[np.uint8]
    library: Genes
    tolerance: float
    least_effect: int

    @classmethod
    def of(cls, settings: Settings, goal: Goal, library: Genes) -> Self:
        """With the ingredients that the settings allow."""
        tolerance = _SHRINKING_TOLERANCE if goal.shrinking else _GROWING_TOLERANCE
        least_effect = USED if settings.uses("pruning") else UNUSED
        return cls(
            edit_urn(settings), library, tolerance * settings.uses("tolerance"), least_effect
        )


class Task(NamedTuple):
    """What all the islands work on. Each population starts as copies of the `founder`."""

    scene: Scene
    goal: Goal
    breeding: Breeding
    founder: Genes
    population: int


class Epoch(NamedTuple):
    """An island's best clean program, and what it took to find it."""

    genes: Genes
    fitness: float
    evaluations: int
    steps: int


class _Island(NamedTuple):
    """A row for each program, followed by the `_EXTRA_ROWS`.

    Attributes:
        tally: The evaluations and the steps spent, and the steps at which the epoch ends.
    """

    genes: Genes
    lengths: NDArray[np.int64]
    fitness: NDArray[np.float64]
    rng: Stream
    tally: NDArray[np.int64]


def evolve(task: Task, evaluations: int, seed: int) -> Iterator[Epoch]:
    """Evolve one island in a few turns, and yield its epoch so far after each.

    It shares no memory that it writes to, so any thread can take the next turn.
    """
    scene, founder = task.scene, task.founder
    rows, room = task.population + len(_EXTRA_ROWS), len(founder) + _ROOM
    genes = np.zeros((rows, room), np.uint8)
    genes[:, : len(founder)] = founder
    lengths, fitness = np.full(rows, len(founder), np.int64), np.full(rows, -np.inf)
    tally = np.array([0, 0, evaluations * _STEPS_PER_EVALUATION], np.int64)
    island = _Island(genes, lengths, fitness, np.array([seed], np.uint64), tally)
    space, surveyor = Workspace.on(scene, room), Surveyor.on(scene)
    turns = min(max(evaluations // _SHORTEST_TURN, 1), _MOST_TURNS)
    for turn in range(1, turns + 1):
        _epoch(
            island, scene, task.goal, task.breeding, space, surveyor, evaluations * turn // turns
        )
        champion = genes[_CHAMPION, : lengths[_CHAMPION]].copy()
        yield Epoch(champion, float(fitness[_CHAMPION]), int(tally[0]), int(tally[1]))


@inlined
def _breed(island: _Island, breeding: Breeding, slot: int, size: int) -> int:
    """Make the child that challenges a slot, and return its length."""
    rng, child, fitness = island.rng, island.genes[_CHILD], island.fitness
    mate = (slot + (1 if below(rng, 2) else size - 1)) % size
    parent = mate if fitness[mate] > fitness[slot] and uniform(rng) < _NEIGHBOUR_CHANCE else slot
    length = int(island.lengths[parent])
    copy(island.genes[parent], 0, length, child, 0)
    while True:
        edit = breeding.edits[below(rng, len(breeding.edits))]
        if edit == Edit.GRAFT:
            length = cross(rng, child, length, island.genes[mate], island.lengths[mate])
        elif edit == Edit.BORROW:
            length = cross(rng, child, length, breeding.library, len(breeding.library))
        else:
            length = mutate(rng, edit, child, length, island.genes[_SPARE])
        if uniform(rng) > _FURTHER_EDIT_CHANCE:
            return length


@inlined
def _adopt(island: _Island, row: int, length: int, score: float) -> None:
    copy(island.genes[_CHILD], 0, length, island.genes[row], 0)
    island.lengths[row], island.fitness[row] = length, score


@kernel
def _epoch(
    island: _Island,
    scene: Scene,
    goal: Goal,
    breeding: Breeding,
    space: Workspace,
    surveyor: Surveyor,
    evaluations: int,
) -> None:
    """Go on until this many evaluations are spent in all. The first is of the founder."""
    child, fitness = island.genes[_CHILD], island.fitness
    size = len(fitness) - len(_EXTRA_ROWS)
    spent, steps, step_limit = island.tally[0], island.tally[1], island.tally[2]
    while spent < evaluations and steps < step_limit:
        slot = spent % size
        length = _breed(island, breeding, slot, size) if spent else island.lengths[_CHILD]
        end = execute(child, length, scene, space, goal.idle_steps)
        length, nodes = prune(child, length, space.effects, breeding.least_effect)
        if goal.shrinking:
            score = brevity(goal, end, nodes + end.selects)
            leads = score >= fitness[_CHAMPION] and is_met(goal, end)
        else:
            score = growth(goal, scene, space, end, nodes + end.selects)
            leads = score > fitness[_CHAMPION] and end.clean
        wins = leads or score >= fitness[slot] + breeding.tolerance * math.log(uniform(island.rng))
        if wins and goal.keep_open and end.filled:
            # A flood costs hundreds of evaluations, so only a new champion gets one.
            key, missing = signature(space, end), goal.missing - end.filled
            wins = not is_known_closed(surveyor, key)
            if wins and leads:
                wins = stays_open(surveyor, key, scene, space, end.position, missing)
                step_limit -= 0 if wins else len(scene.grid)
        undo(scene, space, end.filled)
        if wins:
            _adopt(island, slot, length, score)
            if leads:
                _adopt(island, _CHAMPION, length, score)
        if not spent:
            for row in range(size):
                fitness[row] = score
        spent += 1
        steps += end.steps
    island.tally[0], island.tally[1], island.tally[2] = spent, steps, step_limit
