"""Whether a block in the world is the one that was wanted."""

from enum import StrEnum
from functools import cache

import numpy as np

from turtlegp.rules.families import family_of, model_of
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
def _derived(model: str) -> frozenset[str]:
    data, family = table("derived"), family_of(model)
    particular = {key for key, names in data["only_on"].items() if matches(model, names)}
    lasting = {*family.fixed, *family.set_by_neighbours}
    return frozenset(data["everywhere"]) - lasting | particular


def placed_state(block: Block) -> dict[str, str]:
    """The properties that depend on how a block is placed, not on what the game does with it."""
    derived = _derived(model_of(block))
    return {key: value for key, value in block.properties if key not in derived}


def unmet(wanted: Block, found: Block) -> dict[str, str]:
    """The part of a block's placed state that another lacks.

    A property that is absent counts as false: older versions of the game have fewer of them.
    """
    state = found.state
    return {k: value for k, value in placed_state(wanted).items() if state.get(k, "false") != value}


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
    return Verdict.WRONG_STATE if unmet(wanted, found) else Verdict.CORRECT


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
