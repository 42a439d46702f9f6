"""The limits of a run."""

import os
from dataclasses import dataclass, field

from turtlegp.errors import TurtleGPError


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
