"""Genomes: programs as flat arrays of genes, in which a run of statements is a slice.

A gene is one of these:

    a `Command`               moves, turns or places
    `LOOP + count`            repeats the statements up to the matching `END`
    `REGISTER_LOOP + offset`  does so as often as the register says, plus the offset
    `SET + value`             puts a value into the register
    `ADD + amount`            changes it, so that in a loop it counts the rounds
    `RESTORE`                 gives it the value that it had when this round of the loop began

Genomes hold no materials: a place takes the one that is wanted in the first cell it fills.
"""

from bisect import bisect_left

import numpy as np
from numpy.typing import NDArray

from turtlegp.compiled import helper, inlined, kernel
from turtlegp.world.commands import Command

Genes = NDArray[np.uint8]
Effects = NDArray[np.int16]

ACTIONS = int(Command.PLACE_DOWN) + 1
END = ACTIONS
LOOP = END + 1
MAX_COUNT, MAX_OFFSET, MAX_AMOUNT = 64, 16, 4
REGISTER_LOOP = LOOP + MAX_COUNT + 1 + MAX_OFFSET
SET = REGISTER_LOOP + MAX_OFFSET + 1
ADD = SET + MAX_COUNT + 1 + MAX_AMOUNT
RESTORE = ADD  # Adding 0 would be of no use.

# The nodes of each gene's tree. Arithmetic takes the register, an operator and, unless that
# increments or decrements, a constant.
_NODES = np.ones(ADD + MAX_AMOUNT + 1, np.int64)
_NODES[END], _NODES[LOOP + MAX_COUNT + 1 :], _NODES[SET : SET + MAX_COUNT + 1] = 0, 4, 2
_NODES[REGISTER_LOOP - 1 : REGISTER_LOOP + 2] = _NODES[ADD - 1 : ADD + 2] = 3, 1, 3
_NODES[RESTORE] = 4  # With the nodes that save the value.

# What a gene did in a run. A place that filled a cell is marked with its material, not `USED`.
UNUSED, USED, VETOED = 0, 1, -1

NO_GENES: Genes = np.zeros(0, np.uint8)
ALL_ACTIONS: Genes = np.arange(ACTIONS, dtype=np.uint8)


@inlined
def is_loop(gene: int) -> bool:
    """Whether a gene opens a loop of either kind."""
    return (gene > END) & (gene < SET)


@inlined
def is_fixed_loop(gene: int) -> bool:
    """Whether a gene opens a loop whose count is a constant."""
    return (gene > END) & (gene <= LOOP + MAX_COUNT)


@inlined
def is_register_loop(gene: int) -> bool:
    """Whether a gene opens a loop whose count follows the register."""
    return (gene > LOOP + MAX_COUNT) & (gene < SET)


@inlined
def is_set(gene: int) -> bool:
    """Whether a gene puts a value into the register."""
    return (gene >= SET) & (gene <= SET + MAX_COUNT)


@inlined
def nesting(gene: int) -> int:
    """How a gene changes the depth of loops."""
    return int(is_loop(gene)) - int(gene == END)


@helper
def span_end(genes: Genes, length: int, start: int, statements: int) -> int:
    """Where that many statements from `start` end; sooner if the loop around them does."""
    end, depth = start, 0
    while end < length and statements > 0:
        depth += nesting(genes[end])
        if depth < 0:
            break
        end += 1
        statements -= depth == 0
    return end


@helper
def latest_value(genes: Genes, at: int) -> int:
    """The value to which the register was last set before this gene, or -1."""
    for index in range(at - 1, -1, -1):
        if is_set(genes[index]):
            return int(genes[index] - SET)
    return -1


@helper
def open_gap(genes: Genes, length: int, at: int, width: int) -> int:
    """Make room for `width` genes at `at`, and return the new length."""
    for index in range(length - 1, at - 1, -1):
        genes[index + width] = genes[index]
    return length + width


@helper
def cut(genes: Genes, length: int, start: int, end: int) -> int:
    """Remove the genes from `start` up to `end`, and return the new length."""
    for index in range(end, length):
        genes[index - end + start] = genes[index]
    return length - end + start


@helper
def unwrap(genes: Genes, length: int, start: int) -> int:
    """Replace the first loop from `start` on by its body, and return the new length."""
    while start < length and not is_loop(genes[start]):
        start += 1
    if start == length:
        return length
    end = span_end(genes, length, start, 1)
    return cut(genes, cut(genes, length, end - 1, end), start, start + 1)


@inlined
def copy(source: Genes, start: int, end: int, genes: Genes, at: int) -> None:
    """Write a slice of `source` over the genes from `at` on."""
    for index in range(start, end):
        genes[at + index - start] = source[index]


@kernel
def prune(genes: Genes, length: int, effects: Effects, least: int) -> tuple[int, int]:
    """Keep the actions whose effect is `least` or more, and the loops that still have a body.

    Returns the new length and the number of nodes.
    """
    kept = nodes = 0
    for index in range(length):
        gene = genes[index]
        if gene == END and is_loop(genes[kept - 1]):
            kept -= 1
            nodes -= _NODES[genes[kept]]
        else:
            genes[kept] = gene
            keep = (gene == END) | is_loop(gene) | (effects[index] >= least)
            kept += keep
            nodes += keep * _NODES[gene]
    return kept, nodes


def check_genes(genes: object) -> None:
    """Raise `ValueError` unless this is a genome, as the kernels check no bounds."""
    if not isinstance(genes, np.ndarray) or genes.dtype != np.uint8 or genes.ndim != 1:
        raise ValueError("not an array of genes")
    depths = _depths(genes)
    if (genes == LOOP).any() or (genes > ADD + MAX_AMOUNT).any():
        raise ValueError("an unknown gene")
    if (depths < 0).any() or depths[-1:].any():
        raise ValueError("the loops are unbalanced")


def _depths(genes: Genes) -> NDArray[np.intp]:
    return np.cumsum(((genes > END) & (genes < SET)).astype(np.intp) - (genes == END))


def statement_bounds(genes: Genes) -> NDArray[np.intp]:
    """Where a genome can be split: between outermost statements, with the register not in use."""
    is_bound = np.concatenate([[True], _depths(genes) == 0])
    outermost, sets = np.flatnonzero(is_bound), [0]
    for index in np.flatnonzero(genes > LOOP + MAX_COUNT).tolist():
        if is_set(genes[index]):
            sets.append(index)
        elif is_register_loop(genes[index]):
            is_bound[sets[-1] + 1 : index + 1] = False
        elif genes[index] == RESTORE:  # It may bring back a value from before its statement.
            start = outermost[outermost.searchsorted(index, "right") - 1]
            del sets[max(bisect_left(sets, start), 1) :]
    return np.flatnonzero(is_bound)
