"""Runs a genome on a scene. It acts as the simulator does, but stops short of a wrong block."""

from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from turtlegp.compiled import inlined, kernel
from turtlegp.gp.genome import ACTIONS, END, LOOP, Genes
from turtlegp.gp.scene import ABOVE, AIR, SLAB, SOLID, Grid, Numbers, Scene, unsigned
from turtlegp.world.commands import Command, Footprint

# What a gene did. A place that filled a cell is marked with its material instead of `USED`.
UNUSED, USED, VETOED = 0, 1, -1

# No program that the search keeps goes this long without placing a block.
LONG_IDLE = 100_000

_TURNS = np.array([0, 0, 0, 0, -1, 1])  # By gene. A turn is run as a move to the turtle's own cell.
# Where a loop starts, its rounds left, and the turtle's state and steps as this round began.
_LOOP = np.dtype([(name, np.int64) for name in ("start", "rounds", "state", "steps")])


class Workspace(NamedTuple):
    """The interpreter's memory.

    Attributes:
        grid: The scene's cells, as the genome leaves them.
        filled: The cells it filled, in order.
        effects: What each gene did.
        loops: Those around the current gene, by depth.
    """

    grid: Grid
    filled: Numbers
    effects: Grid
    loops: NDArray[np.void]

    @classmethod
    def on(cls, scene: Scene, genes: int) -> Self:
        """Room for a genome of this length."""
        filled = np.empty(len(scene.grid), np.int32)
        return cls(scene.grid.copy(), filled, np.zeros(genes, np.int16), np.empty(genes, _LOOP))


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
    footprint = scene.footprints[unsigned(material)]
    if footprint == Footprint.TALL:
        # Under the turtle a door has no room, which the solid corner cell stands for.
        return 0 if gene == Command.PLACE_DOWN else cell + scene.offsets[ABOVE]
    return cell + scene.offsets[heading] if footprint == Footprint.LONG else cell


@inlined
def _fill(scene: Scene, space: Workspace, cell: int, second: int, filled: int) -> int:
    """Put the wanted material into a cell and its second, and return the new count."""
    is_slab = scene.footprints[unsigned(space.grid[unsigned(cell)])] == Footprint.HALF
    space.grid[unsigned(cell)] = space.grid[unsigned(second)] = SLAB if is_slab else SOLID
    space.filled[unsigned(filled)], space.filled[unsigned(filled + 1)] = cell, second
    return filled + 1 + (second != cell)


@kernel
def execute(genes: Genes, length: int, scene: Scene, space: Workspace, idle: int) -> Ending:
    """Run a genome until it has gone `idle` steps without a block, changing `space.grid`.

    A place whose first block would be wrong is vetoed: the run goes on as if it were not there.
    """
    grid, effects, loops = space.grid, space.effects, space.loops
    position, heading, held = scene.position, scene.heading, scene.held
    for index in range(length):
        effects[index] = UNUSED
    index = steps = filled = selects = depth = 0
    limit = idle
    while index < length and steps < limit:
        gene = genes[unsigned(index)]
        steps += 1
        if gene < Command.PLACE:
            cell = position + scene.reach[unsigned(heading * ACTIONS + gene)]
            if grid[unsigned(cell)] >= AIR:
                position, heading = cell, (heading + _TURNS[gene]) & 3
                effects[unsigned(index)] = USED
        elif gene < END:
            cell = position + scene.reach[unsigned(heading * ACTIONS + gene)]
            wanted, material = grid[unsigned(cell)], effects[unsigned(index)]
            if wanted != SOLID and material != VETOED:
                second = _second_cell(scene, gene, cell, heading, max(wanted, AIR))
                fits = wanted > AIR and grid[unsigned(second)] == wanted
                if material == UNUSED:
                    effects[unsigned(index)] = wanted if fits else VETOED
                    selects += fits and wanted != held
                elif not fits or wanted != material:
                    break
                if fits:
                    filled = _fill(scene, space, cell, second, filled)
                    held, limit = wanted, steps + idle
        else:
            state = (filled * len(grid) + position) * 4 + heading
            if gene > END:
                depth += 1
                loop = loops[unsigned(depth)]
                loop["start"], loop["rounds"] = index, gene - LOOP
                loop["state"], loop["steps"] = state, steps
            else:
                loop = loops[unsigned(depth)]
                loop["rounds"] -= 1
                if loop["rounds"] and loop["state"] != state:
                    index, loop["state"], loop["steps"] = loop["start"], state, steps
                else:
                    # After a round that changed nothing, the rest are counted but not run.
                    steps += loop["rounds"] * (steps - loop["steps"])
                    depth -= 1
        index += 1
    clean = index == length and steps <= limit
    return Ending(position, heading, held, filled, selects, steps, clean)


@inlined
def undo(scene: Scene, space: Workspace, filled: int) -> None:
    """Put the workspace's grid back as the scene has it."""
    for index in range(filled):
        cell = unsigned(space.filled[index])
        space.grid[cell] = scene.grid[cell]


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
