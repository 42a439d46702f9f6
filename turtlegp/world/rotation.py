"""Rotating and mirroring blocks and structures."""

from collections.abc import Callable
from functools import partial

import numpy as np

from turtlegp.world.blocks import Block
from turtlegp.world.geometry import Position
from turtlegp.world.structure import Structure

_QUARTER_TURN = {"north": "east", "east": "south", "south": "west", "west": "north"}
_FLIPS = {"x": {"east": "west", "west": "east"}, "z": {"north": "south", "south": "north"}}
_OTHER_AXIS = {"x": "z", "z": "x"}
_OTHER_HAND = {"left": "right", "right": "left"}
# Signs, banners and heads count sixteenths of a turn, clockwise from south.
_ROTATIONS = [str(step) for step in range(16)]
_RAIL_SHAPES = {
    frozenset(shape.split("_")): shape
    for shape in (
        "north_south",
        "east_west",
        "north_east",
        "north_west",
        "south_east",
        "south_west",
    )
}


def _reworded(text: str, words: dict[str, str]) -> str:
    return "_".join(words.get(word, word) for word in text.split("_"))


def _redirected(block: Block, words: dict[str, str], rotation: Callable[[int], int]) -> Block:
    """Swap words in the keys and values. That covers the blocks of mods as well."""
    state = {}
    for key, value in block.properties:
        if key == "rotation" and value in _ROTATIONS:
            value = str(rotation(int(value)) % 16)
        elif key.endswith("axis") or value not in _OTHER_AXIS:
            value = _reworded(value, words)
            value = _RAIL_SHAPES.get(frozenset(value.split("_")), value)
        state[key if key in _OTHER_AXIS else _reworded(key, words)] = value
    return Block.of(block.name, state)


def _turned(block: Block) -> Block:
    return _redirected(block, _QUARTER_TURN | _OTHER_AXIS, lambda step: step + 4)


def _flipped(axis: str, block: Block) -> Block:
    about = 0 if axis == "x" else 8
    return _redirected(block, _FLIPS[axis] | _OTHER_HAND, lambda step: about - step)


def rotated_block(block: Block, quarter_turns: int) -> Block:
    """Turn a block's state clockwise, seen from above."""
    for _ in range(quarter_turns % 4):
        block = _turned(block)
    return block


def rotated(structure: Structure, quarter_turns: int) -> Structure:
    """Turn clockwise, seen from above, so that what faced north faces east."""
    for _ in range(quarter_turns % 4):
        structure = _quarter_turned(structure)
    return structure


def _quarter_turned(structure: Structure) -> Structure:
    last = structure.size[2] - 1
    return structure.rearranged(
        lambda cells: cells.transpose(2, 1, 0)[::-1], lambda at: (last - at[2], at[1], at[0])
    ).mapped(_turned)


def mirrored(structure: Structure, axis: str) -> Structure:
    """Swap east and west (`x`), or north and south (`z`)."""
    width, _, length = structure.size

    def across(position: Position) -> Position:
        x, y, z = position
        return (width - 1 - x, y, z) if axis == "x" else (x, y, length - 1 - z)

    flipped = structure.rearranged(partial(np.flip, axis=0 if axis == "x" else 2), across)
    return flipped.mapped(partial(_flipped, axis))
