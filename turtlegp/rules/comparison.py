"""Whether a block in the world is the one that was wanted."""

from enum import StrEnum
from functools import cache

from turtlegp.rules.tables import matches, renamed, table
from turtlegp.world.blocks import Block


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
