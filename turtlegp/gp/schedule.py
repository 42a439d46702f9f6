"""Where a search stands, and how much effort its next step deserves."""

from dataclasses import dataclass

from turtlegp.evolution import State
from turtlegp.gp.parameters import Parameters

# Each counter's key in a checkpoint.
_KEYS = {
    "attempt": "attempt",
    "pieces": "pieces",
    "stalls": "stalls",
    "cursor": "cursor",
    "size_before_pass": "swept_size",
    "waited": "waited",
    "notable_size": "notable_size",
}


@dataclass
class EffortSchedule:
    """The counters of a search.

    Attributes:
        attempt: How often it has started again.
        pieces: Steps of growth in this attempt.
        stalls: How many of the latest placed no block.
        cursor: The gene from which to shrink next.
        size_before_pass: The program's size when this pass of shrinking began.
        waited: Evaluations allowed since the best program became notably better.
        notable_size: Its size then.
    """

    parameters: Parameters
    attempt: int = 0
    pieces: int = 0
    stalls: int = 0
    cursor: int = 0
    size_before_pass: int = 0
    waited: int = 0
    notable_size: int = 0

    def save(self) -> State:
        """The counters, for a checkpoint."""
        return {key: getattr(self, name) for name, key in _KEYS.items()}

    def restore(self, state: State) -> None:
        """Take the counters from what `save` returned."""
        for name, key in _KEYS.items():
            if type(state[key]) is not int or state[key] < 0:
                raise ValueError("a counter is not a whole number")
            setattr(self, name, state[key])

    def growing_effort(self, missing: int, hurried: bool) -> int:
        """The first attempt is quick. Later ones spend most on their first, largest pieces."""
        quick, thorough = self.parameters.quick_effort, self.parameters.thorough_effort
        least = min(quick << min(self.stalls, 6), thorough // 2)
        if hurried or not self.attempt:
            return least
        most = self.parameters.effort_per_block * missing
        return max(least, min(thorough * 8 // (8 + self.pieces), most))

    def shrinking_effort(self) -> int:
        """Less for each window of a long program."""
        if self.size_before_pass <= self.parameters.short_program:
            return self.parameters.shrinking_effort
        return self.parameters.long_shrinking_effort

    def begin_pass(self, size: int) -> None:
        """Shrink from the first gene again."""
        self.cursor, self.size_before_pass = 0, size

    def pass_paid(self, size: int) -> bool:
        """Whether the pass that led to this size gained enough to try another."""
        return size <= self.size_before_pass * (1 - self.parameters.notable_gain / 2)

    def begin_attempt(self) -> None:
        """Grow from nothing again."""
        self.attempt += 1
        self.pieces = self.stalls = 0

    def record_best(self, size: int, has_more_blocks: bool) -> None:
        """Renew the patience if the new best program is notably better."""
        if has_more_blocks or size <= self.notable_size * (1 - self.parameters.notable_gain):
            self.waited, self.notable_size = 0, size

    def has_waited(self, patience: int) -> bool:
        """Whether the patience is used up. A small program gets less, having less to gain."""
        share = min(self.notable_size / self.parameters.full_patience_nodes, 1) ** 2
        factor = self.parameters.plain_patience_factor if self.parameters.plain else 1
        return self.waited >= patience * factor * share
