"""What every search for a turtle program takes and returns."""

import os
from collections.abc import Callable
from dataclasses import dataclass, field

from turtlegp.errors import TurtleGPError
from turtlegp.program.tree import Node


def _usable_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


@dataclass(frozen=True, kw_only=True)
class Budget:
    """When a search stops: at the first limit reached, or at its own default if there is none.

    With `evaluations` and no `seconds`, the result depends on the seed alone, not on `workers`.
    """

    seconds: float | None = None
    evaluations: int | None = None
    seed: int = 0
    workers: int = field(default_factory=_usable_cores)

    def __post_init__(self) -> None:
        if self.seconds is not None and not 0 <= self.seconds < float("inf"):
            raise TurtleGPError(f"seconds must be a finite number from 0 up, not {self.seconds}")
        if self.evaluations is not None and self.evaluations < 1:
            raise TurtleGPError(f"evaluations must be at least 1, not {self.evaluations}")
        if self.workers < 1:
            raise TurtleGPError(f"workers must be at least 1, not {self.workers}")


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
