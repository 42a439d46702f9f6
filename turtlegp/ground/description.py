"""What a player should know about a plan's site, in whole sentences."""

import math

from turtlegp.ground.work import FOUNDATION_ALLOWANCE
from turtlegp.plan.model import Plan
from turtlegp.rules.tables import VANILLA

CHUNK = 16
# The most that one `/forceload` command takes.
_FORCELOAD_CHUNKS = 256


def chunk_span(plan: Plan) -> tuple[int, int]:
    """The most chunks that the site can touch, ahead and to the right, with its supply."""
    ahead, _, right = plan.target.area.size
    # A crew has its modems and then its containers behind it.
    behind = 2 if plan.crew else 1
    return _chunks(ahead + behind), _chunks(right)


def site_notes(plan: Plan) -> list[str]:
    """How much room the site takes, what is done to its land, and how to keep it loaded."""
    return [_room(plan), *_land(plan), _loading(plan)]


def _chunks(blocks: int) -> int:
    return math.ceil((blocks - 1) / CHUNK) + 1


def _room(plan: Plan) -> str:
    target = plan.target
    ahead, high, right = target.area.size
    verb = "The turtle works within" if target.level else "Keep clear"
    return (
        f"{verb} {ahead} blocks ahead, {right} to the right and {high - target.depth} up,"
        " counting the turtle's own cell."
    )


def _land(plan: Plan) -> list[str]:
    target, work, notes = plan.target, plan.groundwork, []
    if work is None:
        return []
    if target.level:
        notes.append("It first digs all land and trees out of the building's box.")
    if target.depth:
        layers = "layer goes" if target.depth == 1 else f"{target.depth} layers go"
        notes.append(f"The lowest {layers} into the ground, below the turtle.")
    if work.soil:
        notes.append(
            f"The list has {len(work.soil):,} blocks of soil that are needed only where the ground"
            " is not right already."
        )
    if work.spoil_slots:
        notes.append(
            f"Leave {work.spoil_slots} slots of the chest free for what is dug. The turtle says how"
            " much room it needs as it learns the land."
        )
    if target.foundation:
        notes.append(
            f"The list has {target.foundation.name.removeprefix(VANILLA)} for a foundation that is"
            f" {FOUNDATION_ALLOWANCE} blocks deep on average. Over deeper dips the turtle asks for"
            " more of it, and for coal."
        )
    return notes


def _loading(plan: Plan) -> str:
    ahead, right = chunk_span(plan)
    command = "`/forceload add X1 Z1 X2 Z2`"
    if ahead * right > _FORCELOAD_CHUNKS:
        command += f" ({_FORCELOAD_CHUNKS} chunks at a time)"
    return (
        f"The site can span {ahead} x {right} chunks (F3+G shows them), and a turtle works only"
        f" while its chunk is loaded. Stay nearby, use a chunk loader, or run {command} with two"
        " opposite corners."
    )
