"""Running trees, and scoring what they build."""

import numpy as np
from numpy.typing import NDArray

from turtlegp.compiled import allocating_kernel, kernel
from turtlegp.program.vm import HALTED, Machine, execute
from turtlegp.thesis.genome import Genome, depth_of, subtree_end
from turtlegp.thesis.lowering import lower
from turtlegp.world.simulator import ITEM_MASK, World
from turtlegp.world.structure import Cells


@kernel
def _dice(built: Cells, wanted: Cells) -> float:
    """The Sørensen-Dice index of two flat arrays of cells. A block of the wrong item is no match."""
    # Narrow counters let the loop take many cells at once.
    matches = blocks = np.int32(0)
    for at in range(len(wanted)):
        found, due = np.uint16(built[at] & ITEM_MASK), wanted[at]
        matches = np.int32(matches + ((found == due) & (due != 0)))
        blocks = np.int32(blocks + (found != 0) + (due != 0))
    return float(2 * matches / blocks) if blocks else 1.0


@allocating_kernel
def measure(
    forest: Genome,
    count: int,
    wanted: Cells,
    world: World,
    machine: Machine,
    max_depth: int,
    step_budget: int,
) -> tuple[NDArray[np.float64], NDArray[np.int64]]:
    """The Dice index and the depth of `count` trees laid end to end.

    The index is `-inf` for a tree that is too deep, or does not halt within the budget.
    """
    dice, depths = np.full(count, -np.inf), np.empty(count, np.int64)
    built, due = world.cells.reshape(-1), wanted.reshape(-1)
    end = 0
    for index in range(count):
        start, end = end, subtree_end(forest, end)
        depths[index] = depth_of(forest[start:end])
        if depths[index] > max_depth:
            continue
        code = lower(forest[start:end], depths[index])
        built.fill(0)
        world.turtle.fill(0)
        machine.registers.fill(0)
        if len(code) and execute(code, machine, world, step_budget)[0] == HALTED:
            dice[index] = _dice(built, due)
    return dice, depths


def soften(
    dice: NDArray[np.float64], depths: NDArray[np.int64], max_depth: int, softener: float
) -> NDArray[np.float64]:
    """The thesis's score: the Dice index, less a share that grows with depth."""
    kept = (softener + max_depth - depths) / (softener + max_depth)
    return np.multiply(dice, kept, out=np.full(dice.shape, -np.inf), where=np.isfinite(dice))
