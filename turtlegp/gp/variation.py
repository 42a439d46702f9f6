"""The operators that turn a genome into another valid one.

Each works in place, from the gene `at` on, and returns the new length.
"""

from enum import IntEnum
from functools import cache

import numpy as np
from numpy.typing import NDArray

from turtlegp.chance import Stream, below
from turtlegp.compiled import helper, inlined, kernel
from turtlegp.gp.genome import (
    ACTIONS,
    END,
    LOOP,
    MAX_COUNT,
    Genes,
    copy,
    cut,
    open_gap,
    span_end,
    unwrap,
)
from turtlegp.gp.parameters import OperatorWeights

_MOST_NEW_GENES = 6


class Operator(IntEnum):
    """The mutations, and the two kinds of crossover."""

    INSERT = 0  # A few random actions.
    INSERT_LOOP = 1  # The same, in a new loop.
    DELETE = 2  # A run of statements.
    ALTER = 3  # One action, or one loop's count.
    WRAP = 4  # A run of statements in a new loop.
    UNWRAP = 5  # A loop, leaving its body.
    SWAP = 6  # An action with the gene beside it, which may take it into a loop or out of one.
    MOVE = 7  # A run of statements to anywhere.
    DUPLICATE = 8  # Likewise, but leaving the original.
    ROLL = 9  # Repeated statements into a loop.
    CROSS_NEIGHBOUR = 10  # Inserts a run of a neighbour's statements.
    CROSS_ARCHIVE = 11  # Inserts a run from the programs that earlier steps made.


@cache
def operator_wheel(weights: OperatorWeights) -> NDArray[np.uint8]:
    """Each operator as often as its weight, so that a uniform draw is a roulette."""
    counts = [getattr(weights, operator.name.lower()) for operator in Operator]
    return np.repeat(list(Operator), counts).astype(np.uint8)


@inlined
def _few(rng: Stream, most: int) -> int:
    """From 1 to `most`, small numbers being likelier."""
    return 1 + below(rng, 1 + below(rng, most))


@helper
def _insert(rng: Stream, genes: Genes, length: int, at: int, count: int) -> int:
    length = open_gap(genes, length, at, count)
    for index in range(at, at + count):
        genes[index] = below(rng, ACTIONS)
    return length


@helper
def _enclose(rng: Stream, genes: Genes, length: int, start: int, end: int) -> int:
    """Put a loop with a random count round some genes."""
    length = open_gap(genes, length, end, 1)
    genes[end] = END
    length = open_gap(genes, length, start, 1)
    genes[start] = LOOP + 1 + _few(rng, 16)
    return length


@inlined
def _insert_loop(rng: Stream, genes: Genes, length: int, at: int) -> int:
    count = _few(rng, 4)
    return _enclose(rng, genes, _insert(rng, genes, length, at, count), at, at + count)


@inlined
def _wrap(rng: Stream, genes: Genes, length: int, at: int) -> int:
    end = span_end(genes, length, at, _few(rng, 12))
    between = below(rng, 3)  # A repeated stretch usually needs a step or a turn between its rounds.
    return _enclose(rng, genes, _insert(rng, genes, length, end, between), at, end + between)


@inlined
def _roll(rng: Stream, genes: Genes, length: int, at: int) -> int:
    """Let a loop over some statements stand in for the copies, or else the like, that follow."""
    statements = _few(rng, 6)
    end = span_end(genes, length, at, statements)
    width, same = end - at, 0
    if not width:
        return length
    while end + same < length and genes[at + same] == genes[end + same]:
        same += 1
    copies = min(same // width, MAX_COUNT - 1)
    stop = end + copies * width if copies else span_end(genes, length, end, statements)
    length = _enclose(rng, genes, cut(genes, length, end, stop), at, end)
    genes[at] = LOOP + 1 + max(copies, 1)
    return length


@inlined
def _alter(rng: Stream, genes: Genes, length: int, at: int) -> int:
    gene = genes[at]
    if gene < ACTIONS:
        genes[at] = below(rng, ACTIONS)
    elif gene > END:
        change = _few(rng, 8) if below(rng, 2) else 1
        genes[at] = min(max(gene + change * (2 * below(rng, 2) - 1), LOOP + 1), LOOP + MAX_COUNT)
    return length


@inlined
def _swap(genes: Genes, length: int, at: int) -> int:
    if at + 1 < length and min(genes[at], genes[at + 1]) < ACTIONS:
        genes[at], genes[at + 1] = genes[at + 1], genes[at]
    return length


@helper
def _graft(rng: Stream, genes: Genes, length: int, donor: Genes, start: int, end: int) -> int:
    """Insert a slice of `donor` anywhere, if there is room."""
    if length + end - start > len(genes):
        return length
    at = below(rng, length + 1)
    length = open_gap(genes, length, at, end - start)
    copy(donor, start, end, genes, at)
    return length


@inlined
def _transplant(rng: Stream, genes: Genes, length: int, at: int, spare: Genes, keep: bool) -> int:
    end = span_end(genes, length, at, _few(rng, 12))
    copy(genes, at, end, spare, 0)
    return _graft(rng, genes, length if keep else cut(genes, length, at, end), spare, 0, end - at)


@kernel
def mutate(rng: Stream, operator: int, genes: Genes, length: int, spare: Genes) -> int:
    """Apply one mutation at a random place. `spare` is as long as `genes`, and is overwritten.

    Where a mutation lacks the room to add its genes, it deletes some instead.
    """
    gap = below(rng, length + 1)
    has_room = length + _MOST_NEW_GENES <= len(genes)
    if operator == Operator.INSERT and has_room:
        return _insert(rng, genes, length, gap, _few(rng, 3))
    if operator == Operator.INSERT_LOOP and has_room:
        return _insert_loop(rng, genes, length, gap)
    at = below(rng, length)
    if not length:
        return length
    if operator == Operator.ALTER:
        return _alter(rng, genes, length, at)
    if operator == Operator.UNWRAP:
        return unwrap(genes, length, at)
    if operator == Operator.SWAP:
        return _swap(genes, length, at)
    if operator == Operator.ROLL and has_room:
        return _roll(rng, genes, length, at)
    if operator == Operator.WRAP and has_room:
        return _wrap(rng, genes, length, at)
    if operator == Operator.MOVE or operator == Operator.DUPLICATE:
        return _transplant(rng, genes, length, at, spare, operator == Operator.DUPLICATE)
    statements = _few(rng, 4 if operator == Operator.DELETE else 12)
    return cut(genes, length, at, span_end(genes, length, at, statements))


@kernel
def cross(rng: Stream, genes: Genes, length: int, donor: Genes, donor_length: int) -> int:
    """Graft in a random run of the donor's statements."""
    start = below(rng, donor_length)
    end = span_end(donor, donor_length, start, _few(rng, 8))
    return _graft(rng, genes, length, donor, start, end)
