"""A program in the making, and its tree. It places no wrong block, but may lack some."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from turtlegp.gp.genome import (
    ADD,
    END,
    LOOP,
    NO_GENES,
    REGISTER_LOOP,
    RESTORE,
    SET,
    VETOED,
    Genes,
    check_genes,
    is_fixed_loop,
    is_loop,
    is_set,
)
from turtlegp.gp.grid import Residual
from turtlegp.gp.interpreter import after, run_once
from turtlegp.program import tree
from turtlegp.program.operations import BinaryOp, Constant, Register, UnaryOp
from turtlegp.world.commands import Command

_ACTIONS = [tree.Turtle(command) for command in Command]
_REGISTER = Register(0)


@dataclass(frozen=True, eq=False)
class PartialProgram:
    """A clean genome, the residual that it leaves, and the size of its tree."""

    genes: Genes
    residual: Residual
    size: int

    @classmethod
    def of(cls, start: Residual, genes: Genes = NO_GENES) -> Self:
        """Run a genome from the start."""
        return cls(genes, after(start, genes), tree.size(decode(start, genes)))

    @classmethod
    def read(cls, start: Residual, genes: Genes, plain: bool) -> Self:
        """Like `of`, for genes from a file; raises `ValueError` if they are unfit."""
        check_genes(genes)
        memory, end = run_once(start, genes, plain)
        if not end.clean or (memory.effects == VETOED).any():
            raise ValueError("the program goes wrong")
        return cls.of(start, genes)

    def extended(self, piece: Genes) -> "PartialProgram":
        """This program followed by another."""
        rest = PartialProgram.of(self.residual, piece)
        return PartialProgram(
            np.concatenate([self.genes, piece]), rest.residual, self.size + rest.size
        )

    @property
    def is_exact(self) -> bool:
        """Whether no block is missing."""
        return not self.residual.missing

    @property
    def cost(self) -> tuple[int, int]:
        """Missing blocks, then nodes: the better program has the lower pair."""
        return self.residual.missing, self.size


class _Statement(NamedTuple):
    """A gene, and its body if it is a loop.

    Attributes:
        materials: Those that it places.
        last: The one that is selected afterwards, or None if that depends on the register.
    """

    gene: int
    body: list["_Statement"]
    materials: set[int]
    last: int | None


def decode(residual: Residual, genes: Genes) -> tree.Then:
    """The tree that does in the simulator what a clean genome does on a residual.

    It has a `Select` wherever the material has to change.
    """
    memory, _ = run_once(residual, genes)
    statements = _parse(zip(genes.tolist(), memory.effects.tolist(), strict=True))
    return _sequence(statements, residual.held)


def _parse(genes: Iterator[tuple[int, int]]) -> list[_Statement]:
    statements = []
    for gene, effect in genes:
        if gene == END:
            break
        body = _parse(genes) if is_loop(gene) else []
        materials = {material for statement in body for material in statement.materials}
        if Command.PLACE <= gene < END and effect > 0:
            materials = {effect}
        last = min(materials) if len(materials) == 1 else None
        if len(materials) > 1 and is_fixed_loop(gene):  # Any other loop may have no rounds.
            last = next(statement.last for statement in reversed(body) if statement.materials)
        statements.append(_Statement(gene, body, materials, last))
    return statements


def _sequence(statements: list[_Statement], held: int | None, saves: int = 0) -> tree.Then:
    """`held` is None where it differs from one round of a loop to the next.

    The loops round these statements have `saves` registers in use, to restore the first from.
    """
    steps: list[tree.Node] = []
    if any(statement.gene == RESTORE for statement in statements):
        saves += 1
        steps.append(tree.Store(Register(saves), tree.Val(_REGISTER)))
    for gene, body, materials, last in statements:
        if len(materials) == 1 and held not in materials:
            held = min(materials)
            steps.append(tree.Select(held - 1))
        if gene < END:
            steps.append(_ACTIONS[gene])
        elif is_loop(gene):
            inner = _sequence(body, held if held == last or not materials else None, saves)
            steps.append(tree.Repeat(_count(gene), inner))
        elif gene == RESTORE:
            steps.append(tree.Store(_REGISTER, tree.Val(Register(saves))))
        else:
            value = _constant(gene - SET) if is_set(gene) else _register_plus(gene - ADD)
            steps.append(tree.Store(_REGISTER, value))
        held = last if materials else held
    return tree.Then(tuple(steps))


def _count(gene: int) -> tree.Node:
    return _constant(gene - LOOP) if is_fixed_loop(gene) else _register_plus(gene - REGISTER_LOOP)


def _constant(value: int) -> tree.Node:
    return tree.Val(Constant(value))


def _register_plus(amount: int) -> tree.Node:
    register = tree.Val(_REGISTER)
    if not amount:
        return register
    if abs(amount) == 1:
        return tree.Unary(UnaryOp.INCREMENT if amount > 0 else UnaryOp.DECREMENT, register)
    operator = BinaryOp.ADD if amount > 0 else BinaryOp.SUBTRACT
    return tree.Binary(operator, register, _constant(abs(amount)))
