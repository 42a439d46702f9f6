"""How kernels pack a turtle's whereabouts and work into plain integers.

A *cell* is an index into the flat grid. A *pose* is a cell and a heading. A *step* is a pose and a
bit for each side (ahead, above, below) whose block is taken there. Most of these functions work on
whole arrays too.
"""

from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from turtlegp.compiled import inlined

NO_CELL = -1
HEADINGS = 4
SIDES = 3

CellList = NDArray[np.intp]
Steps = NDArray[np.int64]

_Packed = TypeVar("_Packed", int, Steps)


@inlined
def make_pose(cell: _Packed, heading: int | _Packed) -> _Packed:
    """The pose in a cell with a heading."""
    return cell * HEADINGS + heading


@inlined
def cell_of(pose: _Packed) -> _Packed:
    """The cell of a pose."""
    return pose >> 2


@inlined
def heading_of(pose: _Packed) -> _Packed:
    """The heading of a pose."""
    return pose & 3


@inlined
def turned(pose: int, right_turns: int) -> int:
    """A pose after some quarter turns, which are to the left if negative."""
    return pose & ~3 | (pose + right_turns) & 3


@inlined
def right_turns(start: int, goal: int) -> int:
    """How many right turns lead from one pose's heading to another's: 0 to 3."""
    return (goal - start) & 3


@inlined
def make_step(pose: _Packed) -> _Packed:
    """The step that comes to a pose and takes nothing."""
    return pose << SIDES


@inlined
def pose_of(step: _Packed) -> _Packed:
    """The pose of a step."""
    return step >> SIDES


@inlined
def cell_at(step: _Packed) -> _Packed:
    """The cell that the turtle is in at a step."""
    return cell_of(pose_of(step))


@inlined
def sides_of(step: _Packed) -> _Packed:
    """A bit for each side that a step takes."""
    return step & 7


@inlined
def takes(step: int, side: int) -> bool:
    """Whether a step takes the block on a side."""
    return step >> side & 1 != 0


@inlined
def taking(step: int, side: int) -> int:
    """The same step, taking the block on a side too."""
    return step | 1 << side


@inlined
def blocks_in(step: _Packed) -> _Packed:
    """How many blocks a step takes."""
    count: _Packed = (step & 1) + (step >> 1 & 1) + (step >> 2 & 1)
    return count
