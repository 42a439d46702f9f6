"""Running a plan's program on the simulator, to learn the commands that it gives."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from turtlegp.errors import PlanError
from turtlegp.program import linear, vm
from turtlegp.world.commands import Command, Item
from turtlegp.world.geometry import DOWN, OFFSETS, UP, Position
from turtlegp.world.site import Mask

_STEP_BUDGET = 500_000_000


def trace_program(
    program: linear.Program, items: Sequence[Item], filled: Mask, home: Position
) -> vm.Trace:
    """The commands that a program gives from `home`, in an area whose `filled` cells are solid.

    Raises:
        PlanError: If it does not halt.
    """
    width, height, length = filled.shape
    start = np.where(filled, np.uint16(len(items) + 1), np.uint16(0))
    run = vm.run(
        program, (width, height, length), items, step_budget=_STEP_BUDGET, start=start, home=home
    )
    if not run.halted:
        raise PlanError(f"the program does not end within {_STEP_BUDGET:,} steps")
    return run.trace


def merge_traces(traces: Sequence[vm.Trace], order: NDArray[np.intp]) -> vm.Trace:
    """Several turtles' traces as one, given whose each command is."""
    trace = np.concatenate(traces)
    trace[np.argsort(order, kind="stable")] = trace.copy()
    return trace


def cells_entered(trace: vm.Trace) -> NDArray[np.int64]:
    """The turtle's cell after each command, as rows of x, y and z."""
    return np.stack([trace[axis] for axis in "xyz"], axis=1).astype(np.int64)


def cells_faced(trace: vm.Trace) -> NDArray[np.int64]:
    """The cell that each command works on, in a trace of places, digs and looks alone."""
    directions = np.choose(trace["command"] % 3, [trace["heading"], UP, DOWN])
    offsets: NDArray[np.int64] = np.array(OFFSETS)[directions]
    return cells_entered(trace) + offsets


def is_dig(trace: vm.Trace) -> Mask:
    """Which commands of a trace are digs."""
    digs: Mask = (trace["command"] >= Command.DIG) & (trace["command"] <= Command.DIG_DOWN)
    return digs
