"""One island's epoch: selection, variation and evaluation in a single compiled loop."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from turtlegp.compiled import inlined, kernel
from turtlegp.gp.chance import Stream, below, scramble, uniform
from turtlegp.gp.fitness import Goal, brevity, errors, growth, stays_open
from turtlegp.gp.genome import Genes, copy
from turtlegp.gp.interpreter import UNUSED, USED, Ending, Workspace, execute, prune, undo
from turtlegp.gp.scene import Numbers, Scene
from turtlegp.gp.variation import Edit, cross, edit_urn, mutate

_CHILD, _SPARE, _CHAMPION = -3, -2, -1
_MEMO = 1024


class Breeding(NamedTuple):
    edits: NDArray[np.uint8]
    library: Genes
    tolerance: float
    least_effect: int

    @classmethod
    def of(cls, settings, library, tolerance):
        return cls(edit_urn(settings), library if settings.uses("crossover") else library[:0], tolerance if settings.uses("tolerance") else 0.0, USED if settings.uses("pruning") else UNUSED)


class Island(NamedTuple):
    genes: Genes
    lengths: NDArray[np.int64]
    fitness: NDArray[np.float64]
    rng: Stream
    memo: NDArray[np.int64]
    queue: Numbers
    distances: Numbers


class Champion(NamedTuple):
    genes: Genes
    fitness: float
    evaluations: int


def evolve(scene, goal, breeding, founder, population, evaluations, seed):
    room = len(founder) + 64
    genes = np.zeros((population + 3, room), np.uint8)
    genes[:, : len(founder)] = founder
    island = Island(genes, np.full(len(genes), len(founder)), np.full(len(genes), -np.inf), np.array([seed], np.uint64),
       np.zeros(_MEMO, np.int64), *np.empty((2, len(scene.grid)), np.int32))
    spent = _epoch(island, scene, goal, breeding, Workspace.on(scene, room), evaluations)
    return Champion(genes[_CHAMPION, : island.lengths[_CHAMPION]], island.fitness[_CHAMPION], spent)


@inlined
def _breed(island: Island, breeding: Breeding, parent: int, mate: int, more) -> int:
    rng, child, length = island.rng, island.genes[_CHILD], island.lengths[parent]
    copy(island.genes[parent], 0, length, child, 0)
    while True:
        edit = breeding.edits[below(rng, len(breeding.edits))]
        if edit == Edit.GRAFT:
            length = cross(rng, child, length, island.genes[mate], island.lengths[mate])
        elif edit == Edit.BORROW:
            length = cross(rng, child, length, breeding.library, len(breeding.library))
        else:
            length = mutate(rng, edit, child, length, island.genes[_SPARE])
        if uniform(rng) > more:
            return length


@kernel
def _is_open(island: Island, goal: Goal, scene: Scene, space: Workspace, end: Ending, look: bool) -> bool:
    key = scramble(-end.position) << 20
    for index in range(end.filled):
        key += scramble(space.filled[index]) ** 2
    key = (key >> 8) | 1
    slot = (key >> 14) & (_MEMO - 1)
    if island.memo[slot] == key:
        return True
    if island.memo[slot] == -key:
        return False
    if not look:
        return True
    is_open = stays_open(goal, scene, space, end, island.queue, island.distances)
    island.memo[slot] = key if is_open else -key
    return is_open


@kernel
def _epoch(island: Island, scene: Scene, goal: Goal, breeding: Breeding, space: Workspace, evaluations: int) -> None:
    rng, child, fitness = island.rng, island.genes[_CHILD], island.fitness
    size = len(fitness) - 3
    work = evaluations * goal.k[9]
    for number in range(evaluations):
        if work <= 0:
            return number
        slot = number % size
        mate = (slot + 1 + below(rng, 2) * (size - 2)) % size
        parent = mate if fitness[mate] > fitness[slot] and uniform(rng) < goal.k[6] else slot
        length = island.lengths[parent]
        if number:
            length = _breed(island, breeding, parent, mate, goal.k[7])
        else:
            copy(island.genes[parent], 0, length, child, 0)
        end = execute(child, length, scene, space, goal.step_limit)
        length, nodes = prune(child, length, space.effects, breeding.least_effect)
        nodes += end.selects
        work -= end.steps
        if goal.shrinking:
            score, sound = brevity(goal, end, nodes), errors(goal, end) == 0
        else:
            score, sound = growth(goal, scene, space, end, nodes), end.clean
        accept = score >= fitness[slot] + breeding.tolerance * math.log(uniform(rng))
        best = sound and score >= fitness[_CHAMPION]
        if accept and goal.keep_open and end.filled and not _is_open(island, goal, scene, space, end, score > fitness[_CHAMPION]):
            accept = best = False
        undo(scene, space, end.filled)
        if accept:
            copy(child, 0, length, island.genes[slot], 0)
            island.lengths[slot], fitness[slot] = length, score
            if best and (goal.shrinking or score > fitness[_CHAMPION]):
                copy(child, 0, length, island.genes[_CHAMPION], 0)
                island.lengths[_CHAMPION], fitness[_CHAMPION] = length, score
        if not number:
            for index in range(size):
                fitness[index] = score
    return evaluations
