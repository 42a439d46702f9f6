"""Where a search stands, and how much effort its next step deserves."""

from dataclasses import asdict, dataclass, fields
from typing import Self

from turtlegp.evolution import State

# Evaluations on each island in one step.
_QUICK, _THOROUGH = 500, 32_000
_THOROUGH_PER_BLOCK = 250
_SHRINKING, _SHRINKING_LONG = 4000, 1000

_SHORT_PROGRAM = 80
_NOTABLE_GAIN = 0.05
_FULL_PATIENCE_NODES = 44


@dataclass
class Course:
    """The counters of a search.

    Attributes:
        attempt: How often it has started again.
        pieces: Steps of growth in this attempt.
        stalls: How many of the latest placed no block.
        cursor: The gene from which to shrink next.
        swept_size: The draft's size when this sweep of shrinking began.
        waited: Evaluations allowed since the best program became notably better.
        notable_size: Its size then.
    """

    attempt: int = 0
    pieces: int = 0
    stalls: int = 0
    cursor: int = 0
    swept_size: int = 0
    waited: int = 0
    notable_size: int = 0

    @classmethod
    def read(cls, state: State) -> Self:
        """From what `asdict` made of one."""
        course = cls(**{field.name: state[field.name] for field in fields(cls)})
        if any(type(count) is not int or count < 0 for count in asdict(course).values()):
            raise ValueError("a counter is not a whole number")
        return course

    def growing_effort(self, missing: int, hurried: bool) -> int:
        """The first attempt is quick. Later ones spend most on their first, largest pieces."""
        least = min(_QUICK << min(self.stalls, 6), _THOROUGH // 2)
        if hurried or not self.attempt:
            return least
        thorough = min(_THOROUGH * 8 // (8 + self.pieces), _THOROUGH_PER_BLOCK * missing)
        return max(least, thorough)

    def shrinking_effort(self) -> int:
        """Less for each window of a long program."""
        return _SHRINKING if self.swept_size <= _SHORT_PROGRAM else _SHRINKING_LONG

    def begin_sweep(self, size: int) -> None:
        """Shrink from the first gene again."""
        self.cursor, self.swept_size = 0, size

    def sweep_paid(self, size: int) -> bool:
        """Whether the sweep that led to this size gained enough to try another."""
        return size <= self.swept_size * (1 - _NOTABLE_GAIN / 2)

    def begin_attempt(self) -> None:
        """Grow from nothing again."""
        self.attempt += 1
        self.pieces = self.stalls = 0

    def note_best(self, size: int, has_more_blocks: bool) -> None:
        """Renew the patience if the new best program is notably better."""
        if has_more_blocks or size <= self.notable_size * (1 - _NOTABLE_GAIN):
            self.waited, self.notable_size = 0, size

    def has_waited(self, patience: int) -> bool:
        """Whether the patience is used up. A small program gets less, having less to gain."""
        share = min(self.notable_size / _FULL_PATIENCE_NODES, 1) ** 2
        return self.waited >= patience * share
