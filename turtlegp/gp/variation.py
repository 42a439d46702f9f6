"""The operators that turn a genome into another valid one.

Each works in place, from the gene `at` on, and returns the new length.
"""

from enum import IntEnum
from functools import cache

import numpy as np
from numpy.typing import NDArray

from turtlegp.chance import Stream, below
from turtlegp.compiled import helper, inlined, kernel
from turtlegp.gp.extrusion import MOST_NEW_GENES, extrude, few
from turtlegp.gp.genome import (
    ACTIONS,
    ADD,
    END,
    LOOP,
    MAX_AMOUNT,
    MAX_COUNT,
    MAX_OFFSET,
    REGISTER_LOOP,
    RESTORE,
    SET,
    Genes,
    copy,
    cut,
    is_fixed_loop,
    is_loop,
    is_register_loop,
    is_set,
    latest_value,
    open_gap,
    span_end,
    unwrap,
)
from turtlegp.gp.parameters import OperatorWeights
from turtlegp.world.commands import Command


class Operator(IntEnum):
    """The mutations, and the two kinds of crossover."""

    INSERT = 0  # A few random actions.
    INSERT_LOOP = 1  # The same, in a new loop.
    DELETE = 2  # A run of statements.
    ALTER = 3  # One action, or one number.
    WRAP = 4  # A run of statements in a new loop.
    UNWRAP = 5  # A loop, leaving its body.
    SWAP = 6  # An action with the gene beside it, which may take it into a loop or out of one.
    MOVE = 7  # A run of statements to anywhere.
    DUPLICATE = 8  # Likewise, but leaving the original.
    ROLL = 9  # Repeated statements into a loop.
    EXTRUDE = 10  # Like `WRAP`, with the way back to where the next round is to start.
    TAPER = 11  # Like `EXTRUDE`, and the loops inside get longer or shorter with each round.
    FOLLOW = 12  # Lets a loop's count follow the register, or stop following it.
    BEND = 13  # Repeats a run of statements after a turn, so that a row becomes a corner.
    CROSS_NEIGHBOUR = 14  # Inserts a run of a neighbour's statements.
    CROSS_ARCHIVE = 15  # Inserts a run from the programs that earlier steps made.


@cache
def operator_wheel(weights: OperatorWeights) -> NDArray[np.uint8]:
    """Each operator as often as its weight, so that a uniform draw is a roulette."""
    counts = [getattr(weights, operator.name.lower()) for operator in Operator]
    return np.repeat(list(Operator), counts).astype(np.uint8)


@helper
def _insert(rng: Stream, actions: Genes, genes: Genes, length: int, at: int, count: int) -> int:
    length = open_gap(genes, length, at, count)
    for index in range(at, at + count):
        genes[index] = actions[below(rng, len(actions))]
    return length


@helper
def _enclose(rng: Stream, genes: Genes, length: int, start: int, end: int) -> int:
    """Put a loop with a random count round some genes."""
    length = open_gap(genes, length, end, 1)
    genes[end] = END
    length = open_gap(genes, length, start, 1)
    genes[start] = LOOP + 1 + few(rng, 16)
    return length


@inlined
def _insert_loop(rng: Stream, actions: Genes, genes: Genes, length: int, at: int) -> int:
    count = few(rng, 4)
    return _enclose(rng, genes, _insert(rng, actions, genes, length, at, count), at, at + count)


@inlined
def _wrap(rng: Stream, actions: Genes, genes: Genes, length: int, at: int) -> int:
    end = span_end(genes, length, at, few(rng, 12))
    between = below(rng, 3)  # A repeated stretch usually needs a step or a turn between its rounds.
    return _enclose(
        rng, genes, _insert(rng, actions, genes, length, end, between), at, end + between
    )


@inlined
def _roll(rng: Stream, genes: Genes, length: int, at: int) -> int:
    """Let a loop over some statements stand in for the copies, or else the like, that follow."""
    statements = few(rng, 6)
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
def _follow(genes: Genes, length: int, at: int) -> int:
    """Change the kind of the next loop, keeping the count that it has when the register is set."""
    while at < length and not is_loop(genes[at]):
        at += 1
    value = latest_value(genes, at)
    if at == length or value < 0:
        return length
    if is_fixed_loop(genes[at]):
        genes[at] = REGISTER_LOOP + _clamp(genes[at] - LOOP - value, -MAX_OFFSET, MAX_OFFSET)
    else:
        genes[at] = LOOP + _clamp(genes[at] - REGISTER_LOOP + value, 1, MAX_COUNT)
    return length


@inlined
def _clamp(value: int, low: int, high: int) -> int:
    return min(max(value, low), high)


@inlined
def _alter(rng: Stream, actions: Genes, genes: Genes, length: int, at: int) -> int:
    gene = genes[at]
    if gene < ACTIONS:
        genes[at] = actions[below(rng, len(actions))]
    elif gene > END:
        change = few(rng, 8) if below(rng, 2) else 1
        changed = gene + change * (2 * below(rng, 2) - 1)
        if is_fixed_loop(gene):
            genes[at] = _clamp(changed, LOOP + 1, LOOP + MAX_COUNT)
        elif is_register_loop(gene):
            genes[at] = _clamp(changed, REGISTER_LOOP - MAX_OFFSET, REGISTER_LOOP + MAX_OFFSET)
        elif is_set(gene):
            genes[at] = _clamp(changed, SET, SET + MAX_COUNT)
        elif gene != RESTORE and changed != RESTORE:
            genes[at] = _clamp(changed, ADD - MAX_AMOUNT, ADD + MAX_AMOUNT)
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
    end = span_end(genes, length, at, few(rng, 12))
    copy(genes, at, end, spare, 0)
    return _graft(rng, genes, length if keep else cut(genes, length, at, end), spare, 0, end - at)


@inlined
def _bend(rng: Stream, genes: Genes, length: int, at: int) -> int:
    """Follow some statements with a turn, up to two level moves, and a copy of them."""
    at = below(rng, at + 1)
    end = span_end(genes, length, at, few(rng, 6))
    moves = below(rng, 3)
    width = end - at + moves + 1
    if end == at or length + width > len(genes):
        return length
    length = open_gap(genes, length, end, width)
    for index in range(end, end + moves + 1):
        genes[index] = Command.FORWARD.value + below(rng, 2)
    genes[end + below(rng, moves + 1)] = Command.TURN_LEFT.value + below(rng, 2)
    copy(genes, at, end, genes, end + moves + 1)
    return length


@kernel
def mutate(
    rng: Stream, operator: int, actions: Genes, genes: Genes, length: int, spare: Genes
) -> int:
    """Apply one mutation at a random place, drawing any new action from `actions`.

    `spare` is as long as `genes`, and is overwritten. Where a mutation lacks the room to add
    its genes, it deletes some instead.
    """
    gap = below(rng, length + 1)
    has_room = length + MOST_NEW_GENES <= len(genes)
    if operator == Operator.INSERT and has_room:
        return _insert(rng, actions, genes, length, gap, few(rng, 3))
    if operator == Operator.INSERT_LOOP and has_room:
        return _insert_loop(rng, actions, genes, length, gap)
    at = below(rng, length)
    if not length:
        return length
    if operator == Operator.ALTER:
        return _alter(rng, actions, genes, length, at)
    if operator == Operator.UNWRAP:
        return unwrap(genes, length, at)
    if operator == Operator.SWAP:
        return _swap(genes, length, at)
    if operator == Operator.ROLL and has_room:
        return _roll(rng, genes, length, at)
    if operator == Operator.BEND:
        return _bend(rng, genes, length, at)
    if operator == Operator.FOLLOW:
        return _follow(genes, length, at)
    if (operator == Operator.EXTRUDE or operator == Operator.TAPER) and has_room:
        return extrude(rng, genes, length, at, spare, operator == Operator.TAPER)
    if operator == Operator.WRAP and has_room:
        return _wrap(rng, actions, genes, length, at)
    if operator == Operator.MOVE or operator == Operator.DUPLICATE:
        return _transplant(rng, genes, length, at, spare, operator == Operator.DUPLICATE)
    statements = few(rng, 4 if operator == Operator.DELETE else 12)
    return cut(genes, length, at, span_end(genes, length, at, statements))


@kernel
def cross(rng: Stream, genes: Genes, length: int, donor: Genes, donor_length: int) -> int:
    """Graft in a random run of the donor's statements."""
    start = below(rng, donor_length)
    end = span_end(donor, donor_length, start, few(rng, 8))
    return _graft(rng, genes, length, donor, start, end)
