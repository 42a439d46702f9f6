"""Making one child of two trees, compiled.

Besides the thesis's grafting, these are the crossovers of bit strings, carried over to trees: the
parents exchange genes only where their shapes agree, from the root down.
"""

import numpy as np
from numpy.typing import NDArray

from turtlegp.chance import Stream, below
from turtlegp.compiled import allocating_kernel, kernel
from turtlegp.thesis.genome import MAX_NODES, PrefixTree, arity, subtree_end
from turtlegp.thesis.variation import replaced, weighted_node


@kernel
def _levels_above(genes: PrefixTree, node: int) -> int:
    at = levels = 0
    while at != node:
        at += 1
        while subtree_end(genes, at) <= node:
            at = subtree_end(genes, at)
        levels += 1
    return levels


@kernel
def _descend(rng: Stream, genes: PrefixTree, levels: int) -> int:
    """Where a random walk from the root ends, after `levels` or at a leaf."""
    at = 0
    for _ in range(levels):
        children = arity(genes[at])
        if not children:
            break
        at += 1
        for _sibling in range(below(rng, children)):
            at = subtree_end(genes, at)
    return at


@allocating_kernel
def graft(rng: Stream, stock: PrefixTree, scion: PrefixTree, function_weight: int) -> PrefixTree:
    """Replace a subtree of the stock by one from at least as deep in the scion, or by a leaf."""
    cut = weighted_node(rng, stock, 0, function_weight)
    below_cut = _descend(rng, scion, _levels_above(stock, cut))
    branch = weighted_node(rng, scion, below_cut, function_weight)
    return replaced(stock, cut, scion[branch : subtree_end(scion, branch)])


@allocating_kernel
def _common_region(first: PrefixTree, second: PrefixTree) -> NDArray[np.int64]:
    """Rows of a node of each tree that are in the same place, below nodes of equal arities."""
    places = np.empty((min(len(first), len(second)), 2), np.int64)
    count = one = other = 0
    while one < len(first):
        places[count, 0], places[count, 1] = one, other
        count += 1
        if arity(first[one]) == arity(second[other]):
            one, other = one + 1, other + 1
        else:
            one, other = subtree_end(first, one), subtree_end(second, other)
    return places[:count]


@allocating_kernel
def one_point(rng: Stream, first: PrefixTree, second: PrefixTree) -> PrefixTree:
    """Replace a subtree of the first parent by the one in the same place of the second."""
    places = _common_region(first, second)
    row = below(rng, len(places))
    cut, branch = places[row, 0], places[row, 1]
    return replaced(first, cut, second[branch : subtree_end(second, branch)])


@allocating_kernel
def two_point(rng: Stream, first: PrefixTree, second: PrefixTree) -> PrefixTree:
    """Like `one_point`, but below a second cut in that subtree the first parent's genes return."""
    places = _common_region(first, second)
    row = below(rng, len(places))
    cut, branch = places[row, 0], places[row, 1]
    middle = second[branch : subtree_end(second, branch)]
    return replaced(first, cut, one_point(rng, middle, first[cut : subtree_end(first, cut)]))


@allocating_kernel
def uniform_mix(rng: Stream, first: PrefixTree, second: PrefixTree) -> PrefixTree:
    """Take each node from either parent, and whole subtrees where their shapes part."""
    child, length = np.empty(len(first) + len(second), np.int32), 0
    places = _common_region(first, second)
    for row in range(len(places)):
        one, other = places[row, 0], places[row, 1]
        parent, root = (first, one) if below(rng, 2) else (second, other)
        end = root + 1 if arity(first[one]) == arity(second[other]) else subtree_end(parent, root)
        for at in range(root, end):
            child[length] = parent[at]
            length += 1
    return child[:length].copy() if length <= MAX_NODES else first.copy()
