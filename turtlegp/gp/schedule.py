"""Where a search stands, and how much effort its next step deserves."""

from dataclasses import dataclass

from turtlegp.evolution import State
from turtlegp.gp.parameters import Parameters

_COUNTERS = "attempt", "pieces", "stalls", "waited", "notable_size"


@dataclass
class EffortSchedule:
    """The counters of a search.

    Attributes:
        attempt: How often it has started again.
        pieces: Steps of growth in this attempt.
        stalls: How many of the latest placed no block.
        waited: Evaluations allowed since the best program became notably better.
        notable_size: Its size then.
    """

    parameters: Parameters
    attempt: int = 0
    pieces: int = 0
    stalls: int = 0
    waited: int = 0
    notable_size: int = 0

    def save(self) -> State:
        """The counters, for a checkpoint."""
        return {name: getattr(self, name) for name in _COUNTERS}

    def restore(self, state: State) -> None:
        """Take the counters from what `save` returned."""
        for name in _COUNTERS:
            if type(state[name]) is not int or state[name] < 0:
                raise ValueError("a counter is not a whole number")
            setattr(self, name, state[name])

    def growing_effort(self, missing: int, hurried: bool) -> int:
        """The first attempt is quick. Later ones spend most on their first, largest pieces."""
        quick, thorough = self.parameters.quick_effort, self.parameters.thorough_effort
        least = min(quick << min(self.stalls, 6), thorough // 2)
        if hurried or not self.attempt:
            return least
        most = self.parameters.effort_per_block * missing
        return max(least, min(thorough * 8 // (8 + self.pieces), most))

    def node_overhead(self) -> float:
        """That of this attempt. The first two have the usual one."""
        factors = self.parameters.overhead_factors
        return self.parameters.node_overhead * factors[max(self.attempt - 1, 0) % len(factors)]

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
