"""Running trees, and scoring what they build."""

import numpy as np
from numpy.typing import NDArray

from turtlegp.compiled import allocating_kernel, kernel
from turtlegp.program.vm import HALTED, Machine, execute
from turtlegp.thesis.genome import PrefixTree, depth_of, tree_starts
from turtlegp.thesis.lowering import lower
from turtlegp.world.simulator import ITEM_MASK, World
from turtlegp.world.structure import Cells


@kernel
def _dice(built: Cells, wanted: Cells) -> float:
    """The Sørensen-Dice index of two flat arrays of cells. A wrong item is no match."""
    # Narrow counters let the loop take many cells at once.
    matches = blocks = np.int32(0)
    for at in range(len(wanted)):
        found, due = np.uint16(built[at] & ITEM_MASK), wanted[at]
        matches = np.int32(matches + ((found == due) & (due != 0)))
        blocks = np.int32(blocks + (found != 0) + (due != 0))
    return float(2 * matches / blocks) if blocks else 1.0


@allocating_kernel
def measure(
    forest: PrefixTree,
    wanted: Cells,
    world: World,
    machine: Machine,
    max_depth: int,
    softener: float,
    step_budget: int,
) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """The score and the Dice index of each of some trees laid end to end, run in an empty world.

    The score is the index less a share that grows with depth. It is `-inf`, and the index 0, for a
    tree that is too deep or does not halt within the budget.
    """
    starts = tree_starts(forest)
    scores, dice = np.full(len(starts) - 1, -np.inf), np.zeros(len(starts) - 1)
    built, due = world.cells.reshape(-1), wanted.reshape(-1)
    idle_dice = _dice(built, due)
    for index in range(len(scores)):
        genes = forest[starts[index] : starts[index + 1]]
        depth = depth_of(genes)
        if depth > max_depth:
            continue
        code = lower(genes, depth)
        world.turtle.fill(0)
        machine.registers.fill(0)
        ending, _, commands, _ = execute(code, machine, world, step_budget)
        if len(code) and ending == HALTED:
            dice[index] = _dice(built, due) if commands else idle_dice
            scores[index] = dice[index] * (softener + max_depth - depth) / (softener + max_depth)
        if commands:
            built.fill(0)
    return scores, dice
