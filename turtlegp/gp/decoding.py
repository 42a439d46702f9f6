"""From a genome to a tree, with a `Select` wherever the material has to change."""

from collections.abc import Iterator
from typing import NamedTuple

from turtlegp.gp.genome import END, LOOP, Genes
from turtlegp.gp.interpreter import play
from turtlegp.gp.scene import Scene
from turtlegp.program import tree
from turtlegp.world.commands import Command

_ACTIONS = [tree.Turtle(command) for command in Command]


class _Statement(NamedTuple):
    """A gene, the materials that it places in order, and its body if it is a loop."""

    gene: int
    materials: list[int]
    body: list["_Statement"]


def decode(scene: Scene, genes: Genes) -> tree.Then:
    """The tree that does in the simulator what a clean genome does on a scene."""
    space, _ = play(scene, genes)
    statements = _parse(zip(genes.tolist(), space.effects.tolist(), strict=True))
    return _sequence(statements, scene.held)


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
