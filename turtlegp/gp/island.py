"""One island's epoch: selection, variation and evaluation in a single compiled loop.

The programs form a ring. Each in turn is challenged by a child of its own or of a fitter neighbour,
and is replaced unless the child is less fit.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from turtlegp.chance import Stream, below, uniform
from turtlegp.compiled import inlined, kernel
from turtlegp.gp.fitness import (
    FloodMemory,
    Objective,
    growth_fitness,
    is_known_closed,
    signature,
    stays_open,
)
from turtlegp.gp.genome import ALL_ACTIONS, UNUSED, Genes, copy, prune
from turtlegp.gp.grid import Residual
from turtlegp.gp.interpreter import RunMemory, execute, truncate, undo
from turtlegp.gp.parameters import Parameters
from turtlegp.gp.variation import Operator, cross, mutate, operator_wheel
from turtlegp.world.commands import Command

_CHILD, _SPARE, _BEST = _EXTRA_ROWS = -3, -2, -1
_EVALUATIONS, _STEPS, _STEP_LIMIT = range(3)
_PRINTING_ACTIONS = np.array([*range(Command.PLACE), *[Command.PLACE_DOWN] * 2], np.uint8)
_ROOM = 80  # Genes by which a program may outgrow the initial one.

# Where runs are longer than this on average, an epoch ends early, so that it never takes long.
_STEPS_PER_EVALUATION = 200
# Islands differ in cost. Taking turns, they end together and leave no core idle for long.
_SHORTEST_TURN, _MOST_TURNS = 1000, 5


class Epoch(NamedTuple):
    """What an island works on in one step.

    Attributes:
        initial: Each population starts as copies of this program.
        archive: Earlier code, for crossover.
        actions: Those that mutation may bring in.
    """

    residual: Residual
    objective: Objective
    parameters: Parameters
    initial: Genes
    archive: Genes
    population: int
    actions: Genes = ALL_ACTIONS

    def printing(self) -> Self:
        """The same for an island whose pieces are plain, and only place downwards."""
        objective = self.objective._replace(rules=self.objective.rules._replace(plain=True))
        return self._replace(objective=objective, actions=_PRINTING_ACTIONS)


class EpochResult(NamedTuple):
    """An island's best clean program, and what it took to find it."""

    genes: Genes
    fitness: float
    evaluations: int
    steps: int


class _Island(NamedTuple):
    """A row for each program, followed by the `_EXTRA_ROWS`.

    Attributes:
        counters: Indexed by `_EVALUATIONS`, `_STEPS` and `_STEP_LIMIT`.
    """

    genes: Genes
    lengths: NDArray[np.int64]
    fitness: NDArray[np.float64]
    wheel: NDArray[np.uint8]
    rng: Stream
    counters: NDArray[np.int64]


def evolve(epoch: Epoch, evaluations: int, seed: int) -> Iterator[EpochResult]:
    """Evolve one island in a few turns, and yield its result so far after each.

    It shares no memory that it writes to, so any thread can take the next turn.
    """
    initial = epoch.initial
    rows, room = epoch.population + len(_EXTRA_ROWS), len(initial) + _ROOM
    genes = np.zeros((rows, room), np.uint8)
    genes[:, : len(initial)] = initial
    lengths, fitness = np.full(rows, len(initial), np.int64), np.full(rows, -np.inf)
    counters = np.array([0, 0, evaluations * _STEPS_PER_EVALUATION], np.int64)
    wheel = operator_wheel(epoch.parameters.operators)
    island = _Island(genes, lengths, fitness, wheel, np.array([seed], np.uint64), counters)
    memory, floods = RunMemory.on(epoch.residual, room), FloodMemory.on(epoch.residual)
    turns = min(max(evaluations // _SHORTEST_TURN, 1), _MOST_TURNS)
    for turn in range(1, turns + 1):
        _take_turn(island, epoch, memory, floods, evaluations * turn // turns)
        spent, steps, _ = counters.tolist()
        yield EpochResult(
            genes[_BEST, : lengths[_BEST]].copy(), float(fitness[_BEST]), spent, steps
        )


@inlined
def _breed(island: _Island, epoch: Epoch, slot: int) -> int:
    """Make the child that challenges a slot, and return its length."""
    rng, child, fitness, size = island.rng, island.genes[_CHILD], island.fitness, epoch.population
    mate = (slot + (1 if below(rng, 2) else size - 1)) % size
    from_mate = fitness[mate] > fitness[slot] and uniform(rng) < epoch.parameters.neighbour_chance
    parent = mate if from_mate else slot
    length = int(island.lengths[parent])
    copy(island.genes[parent], 0, length, child, 0)
    while True:
        operator = island.wheel[below(rng, len(island.wheel))]
        if operator == Operator.CROSS_NEIGHBOUR:
            length = cross(rng, child, length, island.genes[mate], island.lengths[mate])
        elif operator == Operator.CROSS_ARCHIVE:
            length = cross(rng, child, length, epoch.archive, len(epoch.archive))
        else:
            length = mutate(rng, operator, epoch.actions, child, length, island.genes[_SPARE])
        if uniform(rng) > epoch.parameters.further_operator_chance:
            return length


@inlined
def _adopt(island: _Island, row: int, length: int, score: float) -> None:
    copy(island.genes[_CHILD], 0, length, island.genes[row], 0)
    island.lengths[row], island.fitness[row] = length, score


@kernel
def _take_turn(
    island: _Island, epoch: Epoch, memory: RunMemory, floods: FloodMemory, evaluations: int
) -> None:
    """Go on until this many evaluations are spent in all. The first is of the initial program."""
    residual, objective, parameters = epoch.residual, epoch.objective, epoch.parameters
    child, fitness, counters = island.genes[_CHILD], island.fitness, island.counters
    spent, steps, step_limit = counters[_EVALUATIONS], counters[_STEPS], counters[_STEP_LIMIT]
    slot, length, is_retried = 0, int(island.lengths[_CHILD]), not spent
    while spent < evaluations and steps < step_limit:
        if not is_retried:
            slot = spent % epoch.population
            length = _breed(island, epoch, slot)
        end = execute(child, length, residual, memory, objective.rules)
        is_truncated = parameters.truncation and truncate(child, memory, end)
        length, nodes = prune(child, length, memory.effects, int(np.int64(UNUSED)))
        score = growth_fitness(objective, parameters, residual, memory, end, nodes + end.selects)
        # A truncated child runs again only if it would have won, had it been clean.
        is_retried = is_truncated and score - math.log(parameters.unclean_factor) > fitness[slot]
        leads = score > fitness[_BEST] and end.clean
        wins = not is_retried and (leads or score >= fitness[slot])
        if wins and parameters.openness and end.filled:
            # A flood costs hundreds of evaluations, so only a new best program gets one.
            key, missing = signature(memory, end), objective.missing - end.filled
            wins = not is_known_closed(floods, key)
            if wins and leads:
                wins = stays_open(floods, key, residual, memory, end.position, missing)
                step_limit -= 0 if wins else len(residual.grid)
        undo(residual, memory, end.filled)
        if wins:
            _adopt(island, slot, length, score)
            if leads:
                _adopt(island, _BEST, length, score)
        if not spent:
            for row in range(epoch.population):
                fitness[row] = score
        spent += 1
        steps += end.steps
    counters[_EVALUATIONS], counters[_STEPS], counters[_STEP_LIMIT] = spent, steps, step_limit
