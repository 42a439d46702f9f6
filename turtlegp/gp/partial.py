"""A program in the making, and its tree. It places no wrong block, but may lack some."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from turtlegp.gp.genome import END, LOOP, NO_GENES, VETOED, Genes, check_genes
from turtlegp.gp.grid import Residual
from turtlegp.gp.interpreter import after, run_once
from turtlegp.program import tree
from turtlegp.world.commands import Command

_ACTIONS = [tree.Turtle(command) for command in Command]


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
    def read(cls, start: Residual, genes: Genes) -> Self:
        """Like `of`, for genes from a file; raises `ValueError` if they are unfit."""
        check_genes(genes)
        memory, end = run_once(start, genes)
        if not end.clean or (memory.effects == VETOED).any():
            raise ValueError("the program places a wrong block")
        return cls.of(start, genes)

    def rewritten(self, genes: Genes, nodes_saved: int) -> "PartialProgram":
        """Another program that builds the same."""
        return PartialProgram(genes, self.residual, self.size - nodes_saved)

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
    """A gene, the materials that it places in order, and its body if it is a loop."""

    gene: int
    materials: list[int]
    body: list["_Statement"]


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
        body = _parse(genes) if gene > END else []
        materials = [material for statement in body for material in statement.materials]
        if Command.PLACE <= gene < END and effect > 0:
            materials.append(effect)
        statements.append(_Statement(gene, materials, body))
    return statements


def _sequence(statements: list[_Statement], held: int | None) -> tree.Then:
    """`held` is None where it differs from one round of a loop to the next."""
    steps: list[tree.Node] = []
    for gene, materials, body in statements:
        if len(set(materials)) == 1 and held != materials[0]:
            held = materials[0]
            steps.append(tree.Select(held - 1))
        last = materials[-1] if materials else held
        if gene > END:
            steps.append(
                tree.repeated(gene - LOOP, _sequence(body, held if held == last else None))
            )
        else:
            steps.append(_ACTIONS[gene])
        held = last
    return tree.Then(tuple(steps))
