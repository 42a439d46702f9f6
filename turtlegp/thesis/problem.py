"""Building a target, posed as a problem for the engine's strategies."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from turtlegp.evolution import Problem, Rng
from turtlegp.evolution.strategy import Floats
from turtlegp.gp.chance import Stream
from turtlegp.program import tree
from turtlegp.program.vm import Machine
from turtlegp.thesis import crossover, fitness, genome, variation
from turtlegp.thesis.genome import Genome
from turtlegp.thesis.settings import Settings
from turtlegp.world.commands import Item
from turtlegp.world.simulator import World
from turtlegp.world.structure import Cells

_ALIGNED_CROSSOVERS = {
    "one-point": crossover.one_point,
    "two-point": crossover.two_point,
    "uniform": crossover.uniform,
}


def _stream(rng: Rng) -> Stream:
    return rng.bit_generator.random_raw(1)


class Building:
    """The thesis's operators, bound to one target and one choice of settings."""

    def __init__(self, cells: Cells, items: Sequence[Item], settings: Settings) -> None:
        self._cells = np.array(cells, np.uint16, order="C")
        self._items = items
        self._settings = settings

    def problem(self) -> Problem[Genome]:
        """The operators as the engine takes them."""
        return Problem(
            create=self._create,
            populate=self._ramped_half_and_half,
            evaluate=self._score,
            mutate=self._mutate,
            crossover=None if self._settings.crossover == "none" else self._cross,
            distances=lambda trees: genome.distances(np.concatenate(trees), len(trees)),
            describe=self._describe,
            encode=lambda genes: genes.tolist(),
            decode=lambda data: genome.read_genome(data, len(self._items)),
        )

    def program(self, genes: Genome) -> tree.Node:
        """A genome's tree, or one that does nothing in place of one that fails."""
        return genome.to_tree(genes) if np.isfinite(self._score([genes])[0]) else tree.Null()

    def warm_up(self) -> None:
        """Compile or load every kernel, so that this does not count against a time limit."""
        rng = np.random.default_rng(0)
        genes = self._generate(0, rng)
        self._score([self._mutate(self._cross(genes, genes, rng), rng), self._regrow(genes, rng)])

    def _generate(self, rung: int, rng: Rng) -> Genome:
        """Even rungs are grown and odd ones full, and each two are a level deeper, in a cycle."""
        lowest, highest = self._settings.min_initial_depth, self._settings.max_initial_depth
        levels = lowest + rung // 2 % (highest - lowest + 1)
        leaf_chance = 0.0 if rung % 2 else float(self._settings.leaf_chance)
        return variation.generate(_stream(rng), levels, leaf_chance, len(self._items))

    def _create(self, rng: Rng) -> Genome:
        return self._generate(int(rng.integers(1 << 30)), rng)

    def _ramped_half_and_half(self, count: int, rng: Rng) -> list[Genome]:
        return [self._generate(rung, rng) for rung in range(count)]

    def _cross(self, first: Genome, second: Genome, rng: Rng) -> Genome:
        if aligned := _ALIGNED_CROSSOVERS.get(self._settings.crossover):
            return aligned(_stream(rng), first, second)
        return crossover.graft(_stream(rng), first, second, self._settings.function_weight)

    def _regrow(self, genes: Genome, rng: Rng) -> Genome:
        weight, leaf_chance = self._settings.function_weight, float(self._settings.leaf_chance)
        return variation.mutate_subtree(_stream(rng), genes, weight, leaf_chance, len(self._items))

    def _mutate(self, genes: Genome, rng: Rng) -> Genome:
        if rng.random() < self._settings.subtree_mutation:
            genes = self._regrow(genes, rng)
        chance = float(self._settings.node_mutation)
        return variation.mutate_nodes(_stream(rng), genes, chance, len(self._items))

    def _measure(self, trees: Sequence[Genome]) -> tuple[Floats, NDArray[np.int64]]:
        # A world and a machine for each call, as several threads may be measuring at once.
        x, y, z = self._cells.shape
        return fitness.measure(
            np.concatenate(trees),
            len(trees),
            self._cells,
            World.empty((x, y, z), self._items),
            Machine.fresh(),
            self._settings.max_depth,
            self._settings.step_budget,
        )

    def _score(self, trees: Sequence[Genome]) -> Floats:
        dice, depths = self._measure(trees)
        return fitness.soften(dice, depths, self._settings.max_depth, self._settings.depth_softener)

    def _describe(self, genes: Genome) -> dict[str, float]:
        dice = float(self._measure([genes])[0][0])
        return {"dice": max(dice, 0.0), "size": tree.size(self.program(genes))}
