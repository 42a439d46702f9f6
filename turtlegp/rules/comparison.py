"""Whether a block in the world is the one that was wanted."""

from enum import StrEnum
from functools import cache

import numpy as np

from turtlegp.rules.tables import matches, renamed, table
from turtlegp.world.blocks import Block
from turtlegp.world.geometry import Position
from turtlegp.world.structure import Structure


class Verdict(StrEnum):
    """How a cell compares, in Litematica's words."""

    CORRECT = "correct"
    MISSING = "missing"
    EXTRA = "extra"
    WRONG_BLOCK = "wrong_block"
    WRONG_STATE = "wrong_state"


@cache
def _derived(name: str) -> frozenset[str]:
    data = table("derived")
    particular = {key for key, names in data["only_on"].items() if matches(name, names)}
    return frozenset(data["everywhere"]) | particular


def placed_state(block: Block) -> dict[str, str]:
    """The properties that depend on how a block is placed, not on what the game does with it."""
    derived = _derived(block.name)
    return {key: value for key, value in block.properties if key not in derived}


@cache
def _seedling(name: str) -> str:
    return renamed(name, table("derived")["grows_from"])


def judge(wanted: Block, found: Block) -> Verdict:
    """Compare two blocks, ignoring derived state and whatever `wanted` leaves unsaid."""
    if wanted.is_air:
        return Verdict.CORRECT if found.is_air else Verdict.EXTRA
    if found.is_air:
        return Verdict.MISSING
    if _seedling(wanted.name) != _seedling(found.name):
        return Verdict.WRONG_BLOCK
    state = found.state
    if any(state.get(key) != value for key, value in placed_state(wanted).items()):
        return Verdict.WRONG_STATE
    return Verdict.CORRECT


def differences(wanted: Structure, found: Structure) -> dict[Position, Verdict]:
    """The verdict on every cell that is not correct, for two structures of one size."""
    positions = np.argwhere(wanted.cells | found.cells)
    occupied = tuple(positions.T)
    pairs = wanted.cells[occupied].astype(np.uint32) << 16 | found.cells[occupied]
    distinct, kinds = np.unique(pairs, return_inverse=True)
    verdicts = [
        judge(wanted.palette[p >> 16], found.palette[p & 0xFFFF]) for p in distinct.tolist()
    ]
    wrong = np.array([verdict != Verdict.CORRECT for verdict in verdicts], bool)[kinds]
    cells = zip(positions[wrong].tolist(), kinds[wrong].tolist(), strict=True)
    return {(x, y, z): verdicts[kind] for (x, y, z), kind in cells}
