"""How much of a block's face can bear another block."""

from collections.abc import Callable
from enum import Flag, auto

from turtlegp.bridge.emulator.geometry import AXIS, OPPOSITE, Cell, clockwise
from turtlegp.bridge.emulator.grid import Grid
from turtlegp.bridge.emulator.states import State


class Face(Flag):
    """The parts of a face that are there."""

    NONE = 0
    CENTRE = auto()
    RIM = auto()
    FULL = CENTRE | RIM


def face_of(grid: Grid, cell: Cell, side: str) -> Face:
    """What the block in a cell offers on one side."""
    block = grid[cell]
    if block.kind.shape == "stairs":
        block = block.having(shape=stair_shape(grid, cell))
    return _SHAPES[block.kind.shape](block, side)


def stair_shape(grid: Grid, cell: Cell) -> str:
    """Whether stairs are straight, or bent into a corner by the stairs behind or before them."""
    stairs = grid[cell]
    facing = stairs["facing"]
    if not facing:
        return "straight"

    def are_alike(other: State) -> bool:
        return other.kind.shape == "stairs" and other["half"] == stairs["half"]

    def continues(direction: str) -> bool:
        other = grid.beside(cell, direction)
        return are_alike(other) and other["facing"] == facing

    for corner, direction in (("outer", facing), ("inner", OPPOSITE[facing])):
        other = grid.beside(cell, direction)
        across = other["facing"]
        if not are_alike(other) or not across or AXIS[across] == AXIS[facing]:
            continue
        if not continues(OPPOSITE[across] if corner == "outer" else across):
            return f"{corner}_{'right' if across == clockwise(facing) else 'left'}"
    return "straight"


def _full_if(condition: bool) -> Face:
    return Face.FULL if condition else Face.NONE


def _centre_if(condition: bool) -> Face:
    return Face.CENTRE if condition else Face.NONE


def _flat_side(half: str) -> str:
    return "up" if half == "top" else "down"


def _stairs(block: State, side: str) -> Face:
    facing, shape = block["facing"], block["shape"]
    if AXIS[side] == "y":
        return _full_if(side == _flat_side(block["half"]))
    if shape.startswith("inner") and side == clockwise(facing, 1 if "right" in shape else -1):
        return Face.FULL
    return _full_if(side == facing and not shape.startswith("outer"))


def _trapdoor(block: State, side: str) -> Face:
    if block["open"] == "true":
        return _full_if(OPPOSITE[side] == block["facing"])
    return _full_if(side == _flat_side(block["half"]))


def _rod(block: State, side: str) -> Face:
    return _centre_if(AXIS[side] == (block["axis"] or AXIS.get(block["facing"], "y")))


_SHAPES: dict[str, Callable[[State, str], Face]] = {
    "": lambda _block, _side: Face.NONE,
    "cube": lambda _block, _side: Face.FULL,
    "slab": lambda slab, side: _full_if(
        slab["type"] == "double" or side == _flat_side(slab["type"])
    ),
    "stairs": _stairs,
    "trapdoor": _trapdoor,
    "door": lambda door, side: _full_if(
        door["open"] != "true" and OPPOSITE[side] == door["facing"]
    ),
    "gate": lambda gate, side: _centre_if(side == "up" and gate["open"] != "true"),
    "post": lambda _block, side: _centre_if(AXIS[side] == "y"),
    "rod": _rod,
    "low": lambda _block, side: _full_if(side == "down"),
    "footed": lambda _block, side: _centre_if(side == "down"),
    "basin": lambda _block, side: Face.RIM if side == "up" else Face.NONE,
    "tub": lambda _block, side: Face.RIM if side == "up" else Face.FULL,
}
