"""Runs a genome. Unlike the simulator it knows the target, and never places a wrong block."""

from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from turtlegp.compiled import inlined, kernel
from turtlegp.gp.genome import ACTIONS, END, LOOP, UNUSED, USED, VETOED, Effects, Genes
from turtlegp.gp.grid import AIR, SLAB, SOLID, CellIndices, CellStates, Residual, unsigned
from turtlegp.world.commands import Command, Footprint
from turtlegp.world.geometry import UP

# No program that the search keeps goes this long without placing a block.
LONG_IDLE = 100_000

_TURNS = np.array([0, 0, 0, 0, -1, 1])  # By gene. A turn is run as a move to the turtle's own cell.
# Where a loop starts, its rounds left, and the turtle's state and steps as this round began.
_LOOP = np.dtype([(name, np.int64) for name in ("start", "rounds", "state", "steps")])


class RunMemory(NamedTuple):
    """The interpreter's memory.

    Attributes:
        grid: The residual's cells, as the genome leaves them.
        filled: The cells it filled, in order.
        effects: What each gene did.
        loops: Those around the current gene, by depth.
    """

    grid: CellStates
    filled: CellIndices
    effects: Effects
    loops: NDArray[np.void]

    @classmethod
    def on(cls, residual: Residual, genes: int) -> Self:
        """Room for a genome of this length."""
        filled = np.empty(len(residual.grid), np.int32)
        return cls(residual.grid.copy(), filled, np.zeros(genes, np.int16), np.empty(genes, _LOOP))


class RunSummary(NamedTuple):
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
def _second_cell(residual: Residual, gene: int, cell: int, heading: int, material: int) -> int:
    """The other cell that a door or a bed fills; `cell` itself for other materials."""
    footprint = residual.footprints[unsigned(material)]
    if footprint == Footprint.TALL:
        # Under the turtle a door has no room, which the solid corner cell stands for.
        return 0 if gene == Command.PLACE_DOWN else cell + residual.offsets[UP]
    return cell + residual.offsets[heading] if footprint == Footprint.LONG else cell


@inlined
def _fill(residual: Residual, memory: RunMemory, cell: int, second: int, filled: int) -> int:
    """Put the wanted material into a cell and its second, and return the new count."""
    is_slab = residual.footprints[unsigned(memory.grid[unsigned(cell)])] == Footprint.HALF
    memory.grid[unsigned(cell)] = memory.grid[unsigned(second)] = SLAB if is_slab else SOLID
    memory.filled[unsigned(filled)], memory.filled[unsigned(filled + 1)] = cell, second
    return filled + 1 + (second != cell)


@kernel
def execute(
    genes: Genes, length: int, residual: Residual, memory: RunMemory, idle: int
) -> RunSummary:
    """Run a genome until it has gone `idle` steps without a block, changing `memory.grid`.

    A place whose first block would be wrong is vetoed: the run goes on as if it were not there.
    """
    grid, effects, loops = memory.grid, memory.effects, memory.loops
    position, heading, held = residual.position, residual.heading, residual.held
    for index in range(length):
        effects[index] = UNUSED
    index = steps = filled = selects = depth = 0
    limit = idle
    while index < length and steps < limit:
        gene = genes[unsigned(index)]
        steps += 1
        if gene < Command.PLACE:
            cell = position + residual.reach[unsigned(heading * ACTIONS + gene)]
            if grid[unsigned(cell)] >= AIR:
                position, heading = cell, (heading + _TURNS[gene]) & 3
                effects[unsigned(index)] = USED
        elif gene < END:
            cell = position + residual.reach[unsigned(heading * ACTIONS + gene)]
            wanted, material = grid[unsigned(cell)], effects[unsigned(index)]
            if wanted != SOLID and material != VETOED:
                second = _second_cell(residual, gene, cell, heading, max(wanted, AIR))
                fits = wanted > AIR and grid[unsigned(second)] == wanted
                if material == UNUSED:
                    effects[unsigned(index)] = wanted if fits else VETOED
                    selects += fits and wanted != held
                elif not fits or wanted != material:
                    break
                if fits:
                    filled = _fill(residual, memory, cell, second, filled)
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
    return RunSummary(position, heading, held, filled, selects, steps, clean)


@inlined
def undo(residual: Residual, memory: RunMemory, filled: int) -> None:
    """Put the memory's grid back as the residual has it."""
    for index in range(filled):
        cell = unsigned(memory.filled[index])
        memory.grid[cell] = residual.grid[cell]


def run_once(residual: Residual, genes: Genes) -> tuple[RunMemory, RunSummary]:
    """Run a genome once, in memory of its own."""
    memory = RunMemory.on(residual, len(genes))
    return memory, execute(genes, len(genes), residual, memory, LONG_IDLE)


def after(residual: Residual, genes: Genes) -> Residual:
    """The residual that a clean genome leaves."""
    memory, end = run_once(residual, genes)
    return residual._replace(
        grid=memory.grid, position=end.position, heading=end.heading, held=end.held
    )
