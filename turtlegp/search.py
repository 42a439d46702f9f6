"""What every search for a turtle program takes and returns."""

import hashlib
from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass, field, replace
from typing import Any, Self

from turtlegp.evolution import Budget as Budget
from turtlegp.evolution import Checkpoint, Record
from turtlegp.program.tree import Node
from turtlegp.world.commands import Item
from turtlegp.world.structure import Cells


@dataclass(frozen=True)
class Progress:
    """The best program after some evaluations.

    Attributes:
        ticks: Its game time, or None where a search ignores that.
        spent: The share of the search that is over, where the search sets its own limit.
    """

    evaluations: int
    dice: float
    size: int
    ticks: int | None = None
    spent: float = field(default=0.0, compare=False)

    @classmethod
    def of(cls, record: Record) -> Self:
        """From a step of the engine whose details have `dice` and `size`."""
        return cls(record.evaluations, record.details["dice"], int(record.details["size"]))


OnProgress = Callable[[Progress], None]


@dataclass(frozen=True)
class Solution:
    """A search's best program.

    Attributes:
        history: Each improvement, from the first program found.
        stops: After how many commands the program itself is at home, facing the chest.
        interrupted: Whether Ctrl+C ended the search.
    """

    program: Node
    evaluations: int
    history: tuple[Progress, ...] = ()
    stops: tuple[int, ...] = ()
    interrupted: bool = False


def identified(
    checkpoint: Checkpoint, method: str, cells: Cells, items: Sequence[Item], settings: Any
) -> Checkpoint:
    """A checkpoint that only the same method, target and dataclass of settings can resume.

    A file from before a setting existed is taken to have had that setting's default.
    """
    footprints = [int(item.footprint) for item in items]
    target = hashlib.sha256(f"{cells.shape}{footprints}".encode() + cells.astype("<u2").tobytes())
    identity = {"method": method, "target": target.hexdigest()[:16], **asdict(settings)}
    return replace(
        checkpoint,
        identity={**checkpoint.identity, **identity},
        defaults={**checkpoint.defaults, **asdict(type(settings)())},
    )
