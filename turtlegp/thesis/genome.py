"""Trees as flat arrays in prefix order, so that a subtree is a slice.

A gene holds a node's `NodeKind` in its high 16 bits, and its argument in the low ones.
"""

from collections.abc import Iterator
from enum import IntEnum
from typing import Any

import numpy as np
from numpy.typing import NDArray

from turtlegp.compiled import allocating_kernel, inlined
from turtlegp.program import tree
from turtlegp.program.operations import REGISTER_COUNT, BinaryOp, Constant, Register, UnaryOp
from turtlegp.world.commands import Command

PrefixTree = NDArray[np.int32]

MAX_NODES = 10_000
LOWEST_CONSTANT = -128


class NodeKind(IntEnum):
    """Kinds of node in order of their arity, with the meaning of the argument."""

    CONSTANT = 0  # how far it is above the lowest
    REGISTER = 1  # the register
    TURTLE = 2  # the command
    SELECT = 3  # the item
    UNARY = 4  # the operator
    STORE = 5  # the register
    BINARY = 6  # the operator
    COMPARE = 7
    THEN = 8
    WHILE = 9
    REPEAT = 10
    IF = 11


# The kinds of arity n are those from entry n up to entry n + 1.
FIRST_OF_ARITY = (
    NodeKind.CONSTANT.value,
    NodeKind.UNARY.value,
    NodeKind.BINARY.value,
    NodeKind.IF.value,
    len(NodeKind),
)

# By kind, how many arguments there are to choose from. That of `SELECT` depends on the target.
ARGUMENTS = (
    *(256, REGISTER_COUNT, Command.INSPECT.value, 0),
    *(len(UnaryOp), REGISTER_COUNT, len(BinaryOp), 1, 1, 1, 1, 1),
)


@inlined
def make_gene(kind: int, argument: int) -> int:
    """Pack a node."""
    return kind << 16 | argument


@inlined
def split_gene(gene: int) -> tuple[int, int]:
    """A node's kind and argument."""
    return gene >> 16, gene & 0xFFFF


@inlined
def arity(gene: int) -> int:
    """How many children a node has."""
    kind = split_gene(gene)[0]
    return int(kind >= NodeKind.UNARY) + int(kind >= NodeKind.BINARY) + int(kind >= NodeKind.IF)


@inlined
def subtree_end(genes: PrefixTree, root: int) -> int:
    """The position after the last node below `root`, which is where its next sibling stands."""
    end, unseen = root, 1
    while unseen:
        unseen += arity(genes[end]) - 1
        end += 1
    return end


@allocating_kernel
def depth_of(genes: PrefixTree) -> int:
    """How many levels a tree has."""
    pending = np.ones(len(genes) + 1, np.int32)  # The levels of the nodes yet to come.
    count = deepest = 1
    for gene in genes:
        level, children = pending[count - 1], arity(gene)
        deepest = max(deepest, level)
        pending[count - 1 : count - 1 + children] = level + 1
        count += children - 1
    return deepest


@allocating_kernel
def tree_starts(forest: PrefixTree) -> NDArray[np.int64]:
    """Where each of some trees laid end to end starts, and where the last one ends."""
    starts, count = np.zeros(len(forest) + 1, np.int64), 0
    while starts[count] < len(forest):
        starts[count + 1] = subtree_end(forest, starts[count])
        count += 1
    return starts[: count + 1]


@allocating_kernel
def distances(forest: PrefixTree) -> NDArray[np.float64]:
    """For each two trees laid end to end, the share of positions at which they differ."""
    starts = tree_starts(forest)
    count = len(starts) - 1
    shares = np.zeros((count, count))
    for row in range(count):
        for column in range(row):
            one = forest[starts[row] : starts[row + 1]]
            other = forest[starts[column] : starts[column + 1]]
            same = 0
            for position in range(min(len(one), len(other))):
                same += one[position] == other[position]
            shares[row, column] = shares[column, row] = 1 - same / max(len(one), len(other))
    return shares


def read_genome(data: Any, item_count: int) -> PrefixTree:
    """Check a list of genes from a file, as kernels trust what they are given.

    Raises:
        ValueError: If it is not exactly one tree over this many items.
    """
    genes = np.array(data, np.int32)
    if genes.ndim != 1 or not 0 < genes.size <= MAX_NODES:
        raise ValueError("not a list of genes")
    kinds, arguments = np.divmod(genes, 1 << 16)
    limits = np.array(ARGUMENTS)
    limits[NodeKind.SELECT] = item_count
    if ((kinds < 0) | (kinds >= len(NodeKind))).any() or (arguments >= limits[kinds]).any():
        raise ValueError("an unknown node")
    unseen = 1 + np.cumsum(np.digitize(kinds, FIRST_OF_ARITY[1:]) - 1)
    if unseen[-1] or not unseen[:-1].all():
        raise ValueError("not one whole tree")
    return genes


def to_tree(genes: PrefixTree) -> tree.Node:
    """The program that a genome stands for."""
    return _next_node(iter(genes.tolist()))


def _next_node(genes: Iterator[int]) -> tree.Node:
    kind, argument = divmod(next(genes), 1 << 16)
    match NodeKind(kind):
        case NodeKind.CONSTANT:
            return tree.Val(Constant(LOWEST_CONSTANT + argument))
        case NodeKind.REGISTER:
            return tree.Val(Register(argument))
        case NodeKind.TURTLE:
            return tree.Turtle(Command(argument))
        case NodeKind.SELECT:
            return tree.Select(argument)
        case NodeKind.UNARY:
            return tree.Unary(UnaryOp(argument), _next_node(genes))
        case NodeKind.STORE:
            return tree.Store(Register(argument), _next_node(genes))
        case NodeKind.BINARY:
            return tree.Binary(BinaryOp(argument), _next_node(genes), _next_node(genes))
        case NodeKind.COMPARE:
            return tree.Compare(_next_node(genes), _next_node(genes))
        case NodeKind.THEN:
            return tree.Then((_next_node(genes), _next_node(genes)))
        case NodeKind.WHILE:
            return tree.While(_next_node(genes), _next_node(genes))
        case NodeKind.REPEAT:
            return tree.Repeat(_next_node(genes), _next_node(genes))
        case NodeKind.IF:
            return tree.If(_next_node(genes), _next_node(genes), _next_node(genes))
