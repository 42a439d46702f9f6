"""The instants at which something can be made to go wrong."""

from collections import defaultdict
from collections.abc import Callable
from enum import Enum
from typing import NamedTuple


class Moment(Enum):
    """A kind of instant."""

    BEFORE = "before a turtle command takes effect"
    AFTER = "after a turtle command has taken effect, before Lua hears of it"
    WRITE = "as the disk is about to change"
    IDLE = "when the program sleeps, with no command waiting"


class Step(NamedTuple):
    """An instant: the `number`-th of its kind, counting from 0, and the call that led to it."""

    moment: Moment
    number: int
    name: str


class Faults:
    """Actions that wait for their instant. `on_idle` plays the player at the chest."""

    def __init__(self) -> None:
        self.on_step: Callable[[Step], None] | None = None
        self.on_idle: Callable[[], None] = lambda: None
        self._planned: defaultdict[tuple[Moment, int], list[Callable[[], object]]]
        self._planned = defaultdict(list)

    def plan(self, moment: Moment, number: int, action: Callable[[], object]) -> None:
        """Run an action once, at an instant."""
        self._planned[moment, number].append(action)

    def reach(self, moment: Moment, number: int, name: str) -> None:
        """Run what waits for this instant."""
        if self._planned:
            for action in self._planned.pop((moment, number), ()):
                action()
        if self.on_step:
            self.on_step(Step(moment, number, name))
