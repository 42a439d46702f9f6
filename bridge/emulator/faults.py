"""The instants at which something can be made to go wrong."""

import random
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
    """Actions that wait for their instant.

    Attributes:
        on_idle: Plays the player at the chest.
        stall_ticks: Asked after each command how much later than usual the next may start.
    """

    def __init__(self) -> None:
        self.on_step: Callable[[Step], None] | None = None
        self.on_idle: Callable[[], None] = lambda: None
        self.stall_ticks: Callable[[], int] = lambda: 0
        self._planned: defaultdict[tuple[Moment, int], list[Callable[[], object]]]
        self._planned = defaultdict(list)

    def plan(self, moment: Moment, number: int, action: Callable[[], object]) -> None:
        """Run an action once, at an instant."""
        self._planned[moment, number].append(action)

    def stall_at_random(self, rng: random.Random, chance: float, longest: int) -> None:
        """Have some commands start late."""
        self.stall_ticks = lambda: rng.randint(1, longest) if rng.random() < chance else 0

    def reach(self, moment: Moment, number: int, name: str) -> None:
        """Run what waits for this instant."""
        if self._planned:
            for action in self._planned.pop((moment, number), ()):
                action()
        if self.on_step:
            self.on_step(Step(moment, number, name))
