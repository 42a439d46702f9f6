"""Making and changing trees, compiled. No function alters a genome that it is given."""

import numpy as np

from turtlegp.chance import Stream, below, uniform
from turtlegp.compiled import allocating_kernel, inlined, kernel
from turtlegp.thesis.genome import (
    ARGUMENTS,
    FIRST_OF_ARITY,
    MAX_NODES,
    NodeKind,
    PrefixTree,
    arity,
    depth_of,
    make_gene,
    subtree_end,
)

# Moves, turns, places, digs and detects are the commands from each entry up to the next.
_COMMAND_GROUPS = (0, 4, 6, 9, 12, 15)
_MOST_CHILDREN = 3


@inlined
def _between(rng: Stream, low: int, high: int) -> int:
    return low + below(rng, high - low)


@inlined
def _random_node(rng: Stream, first_kind: int, end_kind: int) -> int:
    kind = _between(rng, first_kind, end_kind)
    return make_gene(kind, below(rng, ARGUMENTS[kind]))


@kernel
def _random_leaf(rng: Stream, item_count: int) -> int:
    """Half are values. The rest are shared among the groups of commands, and choosing an item."""
    if below(rng, 2):
        return _random_node(rng, NodeKind.CONSTANT.value, NodeKind.TURTLE.value)
    groups = len(_COMMAND_GROUPS) - 1
    group = below(rng, groups + (item_count > 1))
    if group == groups:
        return make_gene(NodeKind.SELECT.value, below(rng, item_count))
    command = _between(rng, _COMMAND_GROUPS[group], _COMMAND_GROUPS[group + 1])
    return make_gene(NodeKind.TURTLE.value, command)


@allocating_kernel
def generate(rng: Stream, levels: int, leaf_chance: float, item_count: int) -> PrefixTree:
    """A random tree with up to `levels` below its root; a full one if `leaf_chance` is 0."""
    genes = np.empty(MAX_NODES, np.int32)
    pending = np.full(_MOST_CHILDREN * (levels + 1), levels)  # Levels left, for each node to come.
    length, count = 0, 1
    while count:
        left = pending[count - 1]
        if not left or length + count + _MOST_CHILDREN > MAX_NODES or uniform(rng) <= leaf_chance:
            genes[length] = _random_leaf(rng, item_count)
        else:
            genes[length] = _random_node(rng, FIRST_OF_ARITY[1], FIRST_OF_ARITY[-1])
        children = arity(genes[length])
        pending[count - 1 : count - 1 + children] = left - 1
        count += children - 1
        length += 1
    return genes[:length].copy()


@kernel
def weighted_node(rng: Stream, genes: PrefixTree, root: int, function_weight: int) -> int:
    """A node of the subtree at `root`, where each leaf has a weight of 1."""
    total = 0
    for at in range(root, subtree_end(genes, root)):
        total += function_weight if arity(genes[at]) else 1
    needle, at = below(rng, total), root - 1
    while needle >= 0:
        at += 1
        needle -= function_weight if arity(genes[at]) else 1
    return at


@allocating_kernel
def replaced(genes: PrefixTree, root: int, branch: PrefixTree) -> PrefixTree:
    """A copy with `branch` for the subtree at `root`, unless that would make too many nodes."""
    end = subtree_end(genes, root)
    if len(genes) - (end - root) + len(branch) > MAX_NODES:
        return genes.copy()
    return np.concatenate((genes[:root], branch, genes[end:]))


@allocating_kernel
def mutate_subtree(
    rng: Stream, genes: PrefixTree, function_weight: int, leaf_chance: float, item_count: int
) -> PrefixTree:
    """Grow one subtree anew. As in the thesis's program, it may come out one level deeper."""
    cut = weighted_node(rng, genes, 0, function_weight)
    levels = depth_of(genes[cut : subtree_end(genes, cut)])
    return replaced(genes, cut, generate(rng, levels, leaf_chance, item_count))


@allocating_kernel
def mutate_nodes(rng: Stream, genes: PrefixTree, chance: float, item_count: int) -> PrefixTree:
    """Replace each node, with this chance, by a random one with as many children."""
    mutant = genes.copy()
    for at in range(len(genes)):
        if uniform(rng) > chance:
            continue
        children = arity(genes[at])
        if children:
            mutant[at] = _random_node(rng, FIRST_OF_ARITY[children], FIRST_OF_ARITY[children + 1])
        else:
            mutant[at] = _random_leaf(rng, item_count)
    return mutant
