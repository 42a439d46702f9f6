"""Genomes: programs as flat arrays of genes, in which a run of statements is a slice.

A gene is a move, a turn or a place (its `Command`), `END`, or `LOOP + count`, which repeats the
statements up to the matching `END`. Genomes hold no materials: a place takes the one that is
wanted in the first cell it fills.
"""

import numpy as np
from numpy.typing import NDArray

from turtlegp.compiled import helper, inlined, kernel
from turtlegp.world.commands import Command

Genes = NDArray[np.uint8]
Effects = NDArray[np.int16]

ACTIONS = int(Command.PLACE_DOWN) + 1
END = ACTIONS
LOOP = END + 1
MAX_COUNT = 64

# What a gene did in a run. A place that filled a cell is marked with its material, not `USED`.
UNUSED, USED, VETOED = 0, 1, -1

NO_GENES: Genes = np.zeros(0, np.uint8)


@inlined
def nesting(gene: int) -> int:
    """How a gene changes the depth of loops."""
    return int(gene > END) - int(gene == END)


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
    while start < length and genes[start] <= END:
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
        if gene == END and genes[kept - 1] > END:
            kept -= 1
            nodes -= 1
        else:
            genes[kept] = gene
            keep = (gene >= END) | (effects[index] >= least)
            kept += keep
            nodes += keep & (gene != END)
    return kept, nodes


def check_genes(genes: object) -> None:
    """Raise `ValueError` unless this is a genome, as the kernels check no bounds."""
    if not isinstance(genes, np.ndarray) or genes.dtype != np.uint8 or genes.ndim != 1:
        raise ValueError("not an array of genes")
    depths = _depths(genes)
    if (genes == LOOP).any() or (genes > LOOP + MAX_COUNT).any():
        raise ValueError("a loop's count is out of range")
    if (depths < 0).any() or depths[-1:].any():
        raise ValueError("the loops are unbalanced")


def _depths(genes: Genes) -> NDArray[np.intp]:
    return np.cumsum((genes > END).astype(np.intp) - (genes == END))


def statement_bounds(genes: Genes) -> NDArray[np.intp]:
    """Where each outermost statement starts, followed by the length."""
    return np.concatenate([[0], np.flatnonzero(_depths(genes) == 0) + 1])
