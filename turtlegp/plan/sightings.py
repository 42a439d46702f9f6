"""What a turtle saw of a plan's build, as a versioned JSON file."""

import json
from pathlib import Path

from turtlegp.errors import PlanError
from turtlegp.files import write_atomically
from turtlegp.formats import Format
from turtlegp.plan.storage import MAX_BYTES
from turtlegp.plan.verification import Sightings
from turtlegp.world.blocks import Block
from turtlegp.world.geometry import HEADING_NAMES

FORMAT = Format(
    "sightings", "turtlegp-sightings", "delete it to go on without what it saw", PlanError
)


def save_sightings(
    path: Path, plan_id: str, at_placement: Sightings, now: Sightings, facing: str | None = None
) -> None:
    """Write what was seen during the build, and apart from it what the last survey saw."""
    document = {
        **FORMAT.header(),
        "plan": plan_id,
        "at_placement": _encode(at_placement),
        "now": _encode(now),
        **({"facing": facing} if facing else {}),
    }
    write_atomically(path, json.dumps(document, separators=(",", ":")) + "\n")


def load_sightings(path: Path, plan_id: str) -> tuple[Sightings, Sightings]:
    """Read both back. They are empty if there is no file, or it is about another plan.

    Raises:
        PlanError: If the file is damaged, or comes from a later release.
    """
    if not path.exists():
        return {}, {}
    document = FORMAT.read(path, limit=MAX_BYTES)
    with FORMAT.decoding(path):
        if document["plan"] != plan_id:
            return {}, {}
        return _decode(document["at_placement"]), _decode(document["now"])


def load_facing(path: Path, plan_id: str) -> str | None:
    """The compass direction that the turtle was said to face when it saw them, if any."""
    document = FORMAT.read(path, limit=MAX_BYTES) if path.exists() else {}
    facing = document.get("facing") if document.get("plan") == plan_id else None
    return facing if facing in HEADING_NAMES else None


def _encode(sightings: Sightings) -> dict[str, list[int]]:
    cells: dict[Block, list[int]] = {}
    for position, block in sightings.items():
        cells.setdefault(block, []).extend(position)
    return {str(block): coordinates for block, coordinates in cells.items()}


def _decode(document: dict[str, list[int]]) -> Sightings:
    sightings = {}
    for text, numbers in document.items():
        block = Block.parse(text)
        if not all(type(number) is int for number in numbers):
            raise ValueError("a coordinate is not a whole number")
        for position in zip(numbers[::3], numbers[1::3], numbers[2::3], strict=True):
            sightings[position] = block
    return sightings
