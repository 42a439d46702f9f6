"""Making a whole generation's children in one compiled call."""

from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from turtlegp.chance import Stream, uniform
from turtlegp.compiled import allocating_kernel
from turtlegp.evolution.strategy import Indices
from turtlegp.thesis.crossover import graft, one_point, two_point, uniform_mix
from turtlegp.thesis.genome import PrefixTree, tree_starts
from turtlegp.thesis.settings import Settings
from turtlegp.thesis.variation import mutate_nodes, mutate_subtree

_GRAFT, _ONE_POINT, _TWO_POINT, _UNIFORM, _NONE = range(5)
_CROSSOVERS = {
    "graft": _GRAFT,
    "one-point": _ONE_POINT,
    "two-point": _TWO_POINT,
    "uniform": _UNIFORM,
    "none": _NONE,
}


class Variation(NamedTuple):
    """The settings that variation goes by, in a form that kernels take."""

    crossover: int
    function_weight: int
    subtree_mutation: float
    node_mutation: float
    leaf_chance: float
    item_count: int

    @classmethod
    def of(cls, settings: Settings, item_count: int) -> Self:
        """Pick them out, for a target of this many materials."""
        return cls(
            _CROSSOVERS[settings.crossover],
            settings.function_weight,
            float(settings.subtree_mutation),
            float(settings.node_mutation),
            float(settings.leaf_chance),
            item_count,
        )


@allocating_kernel
def breed(
    rng: Stream, forest: PrefixTree, pairs: Indices, crossed: NDArray[np.bool_], how: Variation
) -> tuple[PrefixTree, NDArray[np.int64]]:
    """A child for each pair of trees in `forest`, laid end to end, and where each one starts."""
    starts = tree_starts(forest)
    children, bounds = np.empty(len(forest), np.int32), np.zeros(len(pairs) + 1, np.int64)
    for index in range(len(pairs)):
        first, second = pairs[index, 0], pairs[index, 1]
        child = forest[starts[first] : starts[first + 1]]
        if crossed[index]:
            child = _cross(rng, child, forest[starts[second] : starts[second + 1]], how)
        child = _mutate(rng, child, how)
        bounds[index + 1] = bounds[index] + len(child)
        while bounds[index + 1] > len(children):
            children = np.concatenate((children, children))
        for at in range(len(child)):
            children[bounds[index] + at] = child[at]
    return children[: bounds[-1]], bounds


@allocating_kernel
def _cross(rng: Stream, first: PrefixTree, second: PrefixTree, how: Variation) -> PrefixTree:
    if how.crossover == _GRAFT:
        return graft(rng, first, second, how.function_weight)
    if how.crossover == _ONE_POINT:
        return one_point(rng, first, second)
    if how.crossover == _TWO_POINT:
        return two_point(rng, first, second)
    if how.crossover == _UNIFORM:
        return uniform_mix(rng, first, second)
    return first


@allocating_kernel
def _mutate(rng: Stream, genes: PrefixTree, how: Variation) -> PrefixTree:
    if uniform(rng) <= how.subtree_mutation:
        genes = mutate_subtree(rng, genes, how.function_weight, how.leaf_chance, how.item_count)
    return mutate_nodes(rng, genes, how.node_mutation, how.item_count)
