"""What the searches that evolve whole programs, `gp` and `thesis`, have in common."""

import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from turtlegp.evolution import Checkpoint, Record
from turtlegp.search import Progress
from turtlegp.world.commands import Item
from turtlegp.world.structure import Cells


def identified(
    checkpoint: Checkpoint,
    method: str,
    cells: Cells,
    items: Sequence[Item],
    settings: Mapping[str, Any],
) -> Checkpoint:
    """A checkpoint that only the same method, target and settings can resume."""
    footprints = [int(item.footprint) for item in items]
    target = hashlib.sha256(f"{cells.shape}{footprints}".encode() + cells.astype("<u2").tobytes())
    identity = {"method": method, "target": target.hexdigest()[:16], **settings}
    return replace(checkpoint, identity={**checkpoint.identity, **identity})


def progress_of(record: Record) -> Progress:
    """A step's figures, as callers see them."""
    return Progress(record.evaluations, record.details["dice"], int(record.details["size"]))
