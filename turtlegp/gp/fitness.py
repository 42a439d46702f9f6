"""What a piece is asked to do, and what it is worth."""

import math
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from turtlegp.chance import scramble
from turtlegp.compiled import inlined
from turtlegp.gp.grid import AIR, UNREACHED, CellIndices, DistanceField, Residual, flood, unsigned
from turtlegp.gp.interpreter import RunMemory, RunRules, RunSummary
from turtlegp.gp.parameters import Parameters

_NOTHING_PLACED = -20.0  # Below the fitness of any piece that places a block.
_REMEMBERED_RUNS = 1024


class Objective(NamedTuple):
    """What a genome has to do on its residual.

    Attributes:
        missing: How many cells the residual lacks.
        distances: From each cell to the nearest one where the turtle should end.
    """

    missing: int
    distances: DistanceField
    rules: RunRules


def growth_objective(
    residual: Residual, parameters: Parameters, stalls: int, rng: np.random.Generator
) -> Objective:
    """What the next piece is asked to do, after `stalls` pieces in a row have placed nothing."""
    missing = np.flatnonzero(residual.grid > AIR)
    if not parameters.shaping:
        distances = np.zeros(len(residual.grid), np.int32)
    elif not stalls:
        distances = residual.distances(missing)
    elif stalls >= parameters.max_stalls // 3:
        distances = residual.distances(rng.choice(missing, 1))
    else:
        # The nearest cells may be the only way in to others. The farthest from home never is.
        depths = residual.distances([residual.home])[missing]
        distances = residual.distances(missing[depths == depths.max()])
    rules = RunRules(parameters.idle_steps, parameters.plain, parameters.veto)
    return Objective(len(missing), distances, rules)


@inlined
def _faces_closed(residual: Residual, memory: RunMemory, filled: int) -> int:
    """How much less surface the missing cells have than before."""
    faces = 6 * filled
    for side in range(6):
        offset = residual.offsets[side]
        for index in range(filled):
            beside = unsigned(memory.filled[index] + offset)
            faces -= int(memory.grid[beside] > AIR) + int(residual.grid[beside] > AIR)
    return faces


@inlined
def growth_fitness(
    objective: Objective,
    parameters: Parameters,
    residual: Residual,
    memory: RunMemory,
    end: RunSummary,
    nodes: int,
) -> float:
    """The logarithm of a piece's blocks per node; until it has any, how near it comes."""
    if not end.filled:
        distance = max(int(objective.distances[end.position]), 1)  # Beside a cell is near enough.
        distance += 2 * (not end.clean)
        return _NOTHING_PLACED - 0.3 * distance - 0.03 * nodes
    reward = end.filled + parameters.tidiness * _faces_closed(residual, memory, end.filled)
    reward = max(reward, 0.1 * end.filled)
    if not end.clean:
        reward *= parameters.unclean_factor
    if end.filled == objective.missing:
        reward *= parameters.finishing_factor
    wasted = max(end.steps - parameters.free_steps_per_block * end.filled, 0)
    cost = parameters.node_overhead + nodes + parameters.nodes_per_wasted_step * wasted
    return math.log(reward / cost)


class FloodMemory(NamedTuple):
    """Room for a flood fill, and the signatures of runs that were found to wall something in."""

    queue: CellIndices
    distances: DistanceField
    closed: NDArray[np.int64]

    @classmethod
    def on(cls, residual: Residual) -> Self:
        """One that has seen nothing yet."""
        queue, distances = np.empty((2, len(residual.grid)), np.int32)
        return cls(queue, distances, np.zeros(_REMEMBERED_RUNS, np.int64))


@inlined
def signature(memory: RunMemory, end: RunSummary) -> int:
    """A hash of where a run ended and which cells it filled, in whatever order."""
    total = scramble(-end.position)
    for index in range(end.filled):
        total += scramble(memory.filled[index])
    return total


@inlined
def is_known_closed(floods: FloodMemory, key: int) -> bool:
    """Whether `stays_open` has lately rejected a run with this signature."""
    return bool(floods.closed[key % _REMEMBERED_RUNS] == key)


@inlined
def stays_open(
    floods: FloodMemory,
    key: int,
    residual: Residual,
    memory: RunMemory,
    position: int,
    missing: int,
) -> bool:
    """Whether home, the turtle and all the cells still missing are connected."""
    floods.queue[0] = residual.home
    # A literal 1 would be a type of its own, for which `flood` is compiled again.
    sources = int(np.int64(1))
    reached = flood(memory.grid, residual.offsets, floods.queue, sources, floods.distances)
    if reached == missing and floods.distances[position] != UNREACHED:
        return True
    floods.closed[key % _REMEMBERED_RUNS] = key
    return False
