"""Runs a genome on a scene. It acts as the simulator does, but stops short of a wrong block."""

from typing import NamedTuple, Self

import numpy as np

from turtlegp.compiled import inlined, kernel
from turtlegp.gp.genome import END, LOOP, Genes
from turtlegp.gp.scene import ABOVE, AIR, SLAB, SOLID, Grid, Numbers, Scene
from turtlegp.world.commands import Command, Footprint

# What a gene did. A place that filled a cell is marked with its material instead of `USED`.
UNUSED, USED, VETOED = 0, 1, -1

# No program that the search keeps goes this long without placing a block.
LONG_IDLE = 100_000


class Workspace(NamedTuple):
    """The interpreter's memory.

    Attributes:
        grid: The scene's cells, as the genome leaves them.
        filled: The cells it filled, in order.
        effects: What each gene did.
        loops: The first gene and the rounds left of each loop around the current one.
    """

    grid: Grid
    filled: Numbers
    effects: Grid
    loops: Numbers

    @classmethod
    def on(cls, scene: Scene, genes: int) -> Self:
        """Room for a genome of this length."""
        filled = np.empty(len(scene.grid), np.int32)
        return cls(scene.grid.copy(), filled, np.zeros(genes, np.int16), np.empty(genes, np.int32))


class Ending(NamedTuple):
    """How a run ended.

    Attributes:
        filled: The number of cells filled.
        selects: How many places had to change the material.
        clean: False if the next block would have been wrong, or the steps ran out.
    """

    position: int
    heading: int
    held: int
    filled: int
    selects: int
    steps: int
    clean: bool


@inlined
def _second_cell(scene: Scene, gene: int, cell: int, heading: int, material: int) -> int:
    """The other cell that a door or a bed fills; `cell` itself for other materials."""
    footprint = scene.footprints[material]
    if footprint == Footprint.TALL:
        # Under the turtle a door has no room, which the solid corner cell stands for.
        return 0 if gene == Command.PLACE_DOWN else cell + scene.offsets[ABOVE]
    return cell + scene.offsets[heading] if footprint == Footprint.LONG else cell


@kernel
def execute(genes: Genes, length: int, scene: Scene, space: Workspace, idle: int) -> Ending:
    """Run a genome until it has gone `idle` steps without a block, changing `space.grid`.

    A place whose first block would be wrong is vetoed: the run goes on as if it were not there.
    """
    grid, effects, offsets = space.grid, space.effects, scene.offsets
    position, heading, held = scene.position, scene.heading, scene.held
    for index in range(length):
        effects[index] = UNUSED
    index = steps = filled = selects = depth = body = rounds = 0
    limit = idle
    while index < length and steps < limit:
        gene = genes[index]
        steps += 1
        if gene <= Command.DOWN:
            side = (heading + 2 * gene) & 3 if gene <= Command.BACK else gene + 2
            free = grid[position + offsets[side]] >= AIR
            position += offsets[side] * free
            effects[index] |= free
        elif gene <= Command.TURN_RIGHT:
            heading = (heading + (1 if gene == Command.TURN_RIGHT else 3)) & 3
            effects[index] = USED
        elif gene < END:
            side = heading if gene == Command.PLACE else ABOVE + gene - Command.PLACE_UP
            cell = position + offsets[side]
            wanted, material = grid[cell], effects[index]
            if wanted != SOLID and material != VETOED:
                second = _second_cell(scene, gene, cell, heading, max(wanted, AIR))
                fits = wanted > AIR and grid[second] == wanted
                if material == UNUSED:
                    effects[index] = wanted if fits else VETOED
                    selects += fits and wanted != held
                elif not fits or wanted != material:
                    break
                if fits:
                    held, limit = wanted, steps + idle
                    solid = SLAB if scene.footprints[wanted] == Footprint.HALF else SOLID
                    grid[cell] = grid[second] = solid
                    space.filled[filled], space.filled[filled + 1] = cell, second
                    filled += 1 + (second != cell)
        elif gene > END:
            space.loops[depth], space.loops[depth + 1] = body, rounds
            depth += 2
            body, rounds = index, gene - LOOP
        elif rounds > 1:
            index, rounds = body, rounds - 1
        else:
            depth -= 2
            body, rounds = space.loops[depth], space.loops[depth + 1]
        index += 1
    return Ending(position, heading, held, filled, selects, steps, index == length)


@kernel
def undo(scene: Scene, space: Workspace, filled: int) -> None:
    """Put the workspace's grid back as the scene has it."""
    for index in range(filled):
        space.grid[space.filled[index]] = scene.grid[space.filled[index]]


@kernel
def prune(genes: Genes, length: int, effects: Grid, least: int) -> tuple[int, int]:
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


def play(scene: Scene, genes: Genes) -> tuple[Workspace, Ending]:
    """Run a genome once, in a workspace of its own."""
    space = Workspace.on(scene, len(genes))
    return space, execute(genes, len(genes), scene, space, LONG_IDLE)


def after(scene: Scene, genes: Genes) -> Scene:
    """The scene that a clean genome leaves."""
    space, end = play(scene, genes)
    return scene._replace(
        grid=space.grid, position=end.position, heading=end.heading, held=end.held
    )
