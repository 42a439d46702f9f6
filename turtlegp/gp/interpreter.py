"""Runs a genome. Unlike the simulator it knows the target, and never places a wrong block."""

from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from turtlegp.compiled import inlined, kernel
from turtlegp.gp.genome import (
    ACTIONS,
    ADD,
    END,
    LOOP,
    MAX_OFFSET,
    REGISTER_LOOP,
    RESTORE,
    SET,
    UNUSED,
    USED,
    VETOED,
    Effects,
    Genes,
    is_fixed_loop,
    is_set,
    span_end,
)
from turtlegp.gp.grid import AIR, SLAB, SOLID, CellIndices, CellStates, Residual, unsigned
from turtlegp.world.commands import Command, Footprint
from turtlegp.world.geometry import UP

# No program that the search keeps goes this long without placing a block.
LONG_IDLE = 100_000

_UNSET = -1 << 22  # A loop that reads the register before it is set gets a negative count.
_MOST_ROUNDS = 127  # The machine's registers are signed bytes.

_TURNS = np.array([0, 0, 0, 0, -1, 1])  # By gene. A turn is run as a move to the turtle's own cell.
# Where a loop starts, its rounds in all and those left, and how things stood as this round began.
_LOOP = np.dtype(
    [(name, np.int64) for name in ("start", "count", "rounds", "state", "steps", "register")]
)


class RunRules(NamedTuple):
    """What counts as going wrong, besides placing a wrong block.

    Attributes:
        idle_steps: Going this many steps without a block.
        plain: Any command that is refused, by a wall of the work area or by a block.
        veto: An action that goes wrong before it has ever worked does not end the run. It is
            marked `VETOED`, and the run goes on as if it were not there.
    """

    idle_steps: int = LONG_IDLE
    plain: bool = False
    veto: bool = True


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
        skipped: How many of the `steps` were counted without being run.
        clean: False if it went wrong.
        depth: How many of `RunMemory.loops` it was in then.
    """

    position: int
    heading: int
    held: int
    filled: int
    selects: int
    steps: int
    skipped: int
    clean: bool
    depth: int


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
    genes: Genes, length: int, residual: Residual, memory: RunMemory, rules: RunRules
) -> RunSummary:
    """Run a genome until it ends or goes wrong, changing `memory.grid`."""
    grid, effects, loops = memory.grid, memory.effects, memory.loops
    position, heading, held = residual.position, residual.heading, residual.held
    for index in range(length):
        effects[index] = UNUSED
    index = steps = skipped = filled = selects = depth = 0
    limit, register = rules.idle_steps, _UNSET
    while index < length and steps < limit:
        gene, effect = genes[unsigned(index)], effects[unsigned(index)]
        steps += 1
        is_wrong = False
        if effect == VETOED:
            pass
        elif gene < Command.PLACE:
            cell = position + residual.reach[unsigned(heading * ACTIONS + gene)]
            if grid[unsigned(cell)] >= AIR:
                position, heading = cell, (heading + _TURNS[gene]) & 3
                effects[unsigned(index)] = USED
            else:
                is_wrong = rules.plain
        elif gene < END:
            cell = position + residual.reach[unsigned(heading * ACTIONS + gene)]
            wanted = grid[unsigned(cell)]
            second = _second_cell(residual, gene, cell, heading, max(wanted, AIR))
            fits, is_first = wanted > AIR and grid[unsigned(second)] == wanted, effect == UNUSED
            if fits and (is_first or effect == wanted):
                selects += is_first and wanted != held
                effects[unsigned(index)] = held = wanted
                filled = _fill(residual, memory, cell, second, filled)
                limit = steps + rules.idle_steps
            else:
                is_wrong = rules.plain or wanted != SOLID
        elif gene < SET:
            state = (((filled * len(grid) + position) * 4 + heading) << 24) + register
            if gene == END:
                loop = loops[unsigned(depth)]
                loop["rounds"] -= 1
                if loop["rounds"] and loop["state"] != state:
                    index, loop["state"], loop["steps"] = loop["start"], state, steps
                    loop["register"] = register
                else:
                    # After a round that changed nothing, the rest are counted but not run.
                    rest = loop["rounds"] * (steps - loop["steps"])
                    steps, skipped, depth = steps + rest, skipped + rest, depth - 1
            else:
                rounds = gene - LOOP if is_fixed_loop(gene) else register + gene - REGISTER_LOOP
                if not 0 <= rounds <= _MOST_ROUNDS:
                    break
                if rounds:
                    depth += 1
                    loop = loops[unsigned(depth)]
                    loop["start"], loop["count"], loop["rounds"] = index, rounds, rounds
                    loop["state"], loop["steps"], loop["register"] = state, steps, register
                else:
                    index = span_end(genes, length, index, 1) - 1
        elif gene == RESTORE:
            register = loops[unsigned(depth)]["register"] if depth else register
            effects[unsigned(index)] = USED if depth else VETOED
        else:
            register = gene - SET if is_set(gene) else register + gene - ADD
            effects[unsigned(index)] = USED
        if is_wrong:
            if effect != UNUSED or not rules.veto:
                break
            effects[unsigned(index)] = VETOED
        index += 1
    clean = index == length and steps <= limit
    return RunSummary(position, heading, held, filled, selects, steps, skipped, clean, depth)


@inlined
def truncate(genes: Genes, memory: RunMemory, end: RunSummary) -> bool:
    """After a run that went wrong, end a loop with its last good round. Returns if there was one.

    That is the outermost loop that had finished a round: those inside it had run whole before.
    """
    for depth in range(1, end.depth + 1):
        loop = memory.loops[depth]
        if loop["rounds"] < loop["count"]:
            gene = genes[loop["start"]]
            if not is_fixed_loop(gene) and gene - loop["rounds"] < REGISTER_LOOP - MAX_OFFSET:
                return False
            genes[loop["start"]] = gene - loop["rounds"]
            return True
    return False


@inlined
def undo(residual: Residual, memory: RunMemory, filled: int) -> None:
    """Put the memory's grid back as the residual has it."""
    for index in range(filled):
        cell = unsigned(memory.filled[index])
        memory.grid[cell] = residual.grid[cell]


def run_once(residual: Residual, genes: Genes, plain: bool = False) -> tuple[RunMemory, RunSummary]:
    """Run a genome once, in memory of its own."""
    memory = RunMemory.on(residual, len(genes))
    return memory, execute(genes, len(genes), residual, memory, RunRules(plain=plain))


def after(residual: Residual, genes: Genes) -> Residual:
    """The residual that a clean genome leaves."""
    memory, end = run_once(residual, genes)
    return residual._replace(
        grid=memory.grid, position=end.position, heading=end.heading, held=end.held
    )
