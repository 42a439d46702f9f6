"""Building a target, posed as a problem for the engine's strategies.

The engine holds each tree as the bytes of its genes, which are quick to join and to cut apart.
"""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from turtlegp.chance import Stream
from turtlegp.evolution import Problem, Rng
from turtlegp.evolution.strategy import Floats, Indices
from turtlegp.program import tree
from turtlegp.program.vm import Machine
from turtlegp.thesis import fitness, genome, variation
from turtlegp.thesis.breeding import Variation, breed
from turtlegp.thesis.settings import Settings
from turtlegp.world.commands import Item
from turtlegp.world.simulator import World
from turtlegp.world.structure import Cells

_ONE_PARENT = np.zeros((1, 2), np.intp)
_NOT_CROSSED = np.zeros((1, 2), np.bool_)


def _stream(rng: Rng) -> Stream:
    return rng.bit_generator.random_raw(1)


def _forest(trees: Sequence[bytes]) -> genome.PrefixTree:
    return np.frombuffer(bytearray().join(trees), np.int32)


class BuildProblem:
    """The thesis's operators, bound to one target and one choice of settings."""

    def __init__(self, cells: Cells, items: Sequence[Item], settings: Settings) -> None:
        self._cells = np.array(cells, np.uint16, order="C")
        self._items = items
        self._settings = settings
        self._variation = Variation.of(settings, len(items))

    def problem(self) -> Problem[bytes]:
        """The operators as the engine takes them."""
        return Problem(
            create=self._create,
            populate=self._ramped_half_and_half,
            evaluate=self._score,
            mutate=self._mutate,
            breed=self._breed,
            distances=lambda trees: genome.distances(_forest(trees)),
            describe=self._describe,
            encode=lambda genes: _forest([genes]).tolist(),
            decode=lambda data: genome.read_genome(data, len(self._items)).tobytes(),
        )

    def program(self, genes: bytes) -> tree.Node:
        """A genome's tree, or one that does nothing in place of one that fails."""
        halts = np.isfinite(self._score([genes])[0])
        return genome.to_tree(_forest([genes])) if halts else tree.Null()

    def warm_up(self) -> None:
        """Compile or load the kernels, so that this does not count against a time limit."""
        rng = np.random.default_rng(0)
        self._score([self._mutate(self._create(rng), rng)])

    def _generate(self, rung: int, rng: Rng) -> bytes:
        """Even rungs are grown and odd ones full, and each two are a level deeper, in a cycle."""
        lowest, highest = self._settings.min_initial_depth, self._settings.max_initial_depth
        levels = lowest + rung // 2 % (highest - lowest + 1)
        leaf_chance = 0.0 if rung % 2 else self._variation.leaf_chance
        return variation.generate(_stream(rng), levels, leaf_chance, len(self._items)).tobytes()

    def _create(self, rng: Rng) -> bytes:
        return self._generate(int(rng.integers(1 << 30)), rng)

    def _ramped_half_and_half(self, count: int, rng: Rng) -> list[bytes]:
        return [self._generate(rung, rng) for rung in range(count)]

    def _breed(
        self, population: Sequence[bytes], pairs: Indices, varied: NDArray[np.bool_], rng: Rng
    ) -> list[bytes]:
        """Every child is offered both mutations, which have their own rates."""
        pairs, crossed = np.ascontiguousarray(pairs), varied[:, 0].copy()
        children, bounds = breed(_stream(rng), _forest(population), pairs, crossed, self._variation)
        data = children.tobytes()
        return [data[start:end] for start, end in pairwise((bounds * children.itemsize).tolist())]

    def _mutate(self, genes: bytes, rng: Rng) -> bytes:
        return self._breed([genes], _ONE_PARENT, _NOT_CROSSED, rng)[0]

    def _measure(self, trees: Sequence[bytes]) -> tuple[Floats, Floats]:
        # A world and a machine for each call, as several threads may be measuring at once.
        x, y, z = self._cells.shape
        return fitness.measure(
            _forest(trees),
            self._cells,
            World.empty((x, y, z), self._items),
            Machine.fresh(),
            self._settings.max_depth,
            float(self._settings.depth_softener),
            self._settings.step_budget,
        )

    def _score(self, trees: Sequence[bytes]) -> Floats:
        return self._measure(trees)[0]

    def _describe(self, genes: bytes) -> dict[str, float]:
        return {"dice": float(self._measure([genes])[1][0]), "size": tree.size(self.program(genes))}
