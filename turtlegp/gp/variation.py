"""Edits that turn a genome into another valid one. Each works in place and returns the length."""

from enum import IntEnum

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
from turtlegp.gp.settings import Settings


class Edit(IntEnum):
    """The mutations, and the two kinds of crossover."""

    INSERT = 0
    INSERT_LOOP = 1
    DELETE = 2
    ALTER = 3
    WRAP = 4
    UNWRAP = 5
    SWAP = 6
    MOVE = 7
    COPY = 8
    ROLL = 9
    GRAFT = 10
    BORROW = 11


WEIGHTS = {
    Edit.INSERT: 8,
    Edit.INSERT_LOOP: 3,
    Edit.DELETE: 5,
    Edit.ALTER: 8,
    Edit.WRAP: 8,
    Edit.UNWRAP: 1,
    Edit.SWAP: 3,
    Edit.MOVE: 2,
    Edit.COPY: 2,
    Edit.ROLL: 2,
    Edit.GRAFT: 1,
    Edit.BORROW: 4,
}
_NEEDS = {
    Edit.INSERT_LOOP: "loops",
    Edit.WRAP: "loops",
    Edit.ROLL: "loops",
    Edit.GRAFT: "crossover",
    Edit.BORROW: "crossover",
}


def edit_urn(settings: Settings) -> NDArray[np.uint8]:
    """The edits that the settings allow, each as often as its weight."""
    allowed = [edit for edit in Edit if edit not in _NEEDS or settings.uses(_NEEDS[edit])]
    return np.repeat(allowed, [WEIGHTS[edit] for edit in allowed]).astype(np.uint8)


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
def _wrap(rng: Stream, genes: Genes, length: int, start: int, end: int) -> int:
    length = open_gap(genes, length, end, 1)
    genes[end] = END
    length = open_gap(genes, length, start, 1)
    genes[start] = LOOP + 1 + _few(rng, 16)
    return length


@inlined
def _roll(rng: Stream, genes: Genes, length: int, start: int) -> int:
    """Let a loop over some statements stand in for the copies, or else the like, that follow."""
    statements = _few(rng, 6)
    end = span_end(genes, length, start, statements)
    width, same = end - start, 0
    if not width:
        return length
    while end + same < length and genes[start + same] == genes[end + same]:
        same += 1
    copies = min(same // width, MAX_COUNT - 1)
    stop = end + copies * width if copies else span_end(genes, length, end, statements)
    length = _wrap(rng, genes, cut(genes, length, end, stop), start, end)
    genes[start] = LOOP + 1 + max(copies, 1)
    return length


@inlined
def _alter(rng: Stream, gene: int) -> int:
    if gene < ACTIONS:
        return below(rng, ACTIONS)
    if gene == END:
        return END
    change = _few(rng, 8) if below(rng, 2) else 1
    return min(max(gene + change * (2 * below(rng, 2) - 1), LOOP + 1), LOOP + MAX_COUNT)


@helper
def _graft(rng: Stream, genes: Genes, length: int, donor: Genes, start: int, end: int) -> int:
    """Insert a slice of `donor` anywhere, if there is room."""
    if length + end - start > len(genes):
        return length
    at = below(rng, length + 1)
    length = open_gap(genes, length, at, end - start)
    copy(donor, start, end, genes, at)
    return length


@kernel
def mutate(rng: Stream, edit: int, genes: Genes, length: int, spare: Genes) -> int:
    """Apply one mutation at a random place. `spare` is as long as `genes`, and is overwritten."""
    at = below(rng, length + 1)
    has_room = length + 6 <= len(genes)
    if edit == Edit.INSERT and has_room:
        return _insert(rng, genes, length, at, _few(rng, 3))
    if edit == Edit.INSERT_LOOP and has_room:
        count = _few(rng, 4)
        return _wrap(rng, genes, _insert(rng, genes, length, at, count), at, at + count)
    at = below(rng, length)
    if at == length:
        return length
    if edit == Edit.ALTER:
        genes[at] = _alter(rng, genes[at])
        return length
    if edit == Edit.UNWRAP:
        return unwrap(genes, length, at)
    if edit == Edit.ROLL and has_room:
        return _roll(rng, genes, length, at)
    if edit == Edit.SWAP:
        if at + 1 < length and min(genes[at], genes[at + 1]) < ACTIONS:
            genes[at], genes[at + 1] = genes[at + 1], genes[at]
        return length
    end = span_end(genes, length, at, _few(rng, 4 if edit == Edit.DELETE else 12))
    if edit == Edit.WRAP and has_room:
        # A repeated stretch usually needs a step or a turn between its rounds.
        glue = below(rng, 3)
        return _wrap(rng, genes, _insert(rng, genes, length, end, glue), at, end + glue)
    copy(genes, at, end, spare, 0)
    if edit != Edit.COPY:
        length = cut(genes, length, at, end)
    if edit == Edit.COPY or edit == Edit.MOVE:
        length = _graft(rng, genes, length, spare, 0, end - at)
    return length


@kernel
def cross(rng: Stream, genes: Genes, length: int, donor: Genes, donor_length: int) -> int:
    """Graft in a random run of the donor's statements."""
    start = below(rng, donor_length)
    end = span_end(donor, donor_length, start, _few(rng, 8))
    return _graft(rng, genes, length, donor, start, end)
