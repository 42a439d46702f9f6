"""Several emulated turtles in one world."""

import random
from collections.abc import Sequence
from dataclasses import asdict, replace

from turtlegp.bridge.emulator.body import Counters
from turtlegp.bridge.emulator.computer import Ending
from turtlegp.bridge.emulator.game import Game
from turtlegp.bridge.emulator.settings import Settings
from turtlegp.bridge.emulator.site import EmulatedSite
from turtlegp.bridge.emulator.turtle import PATIENCE_SECONDS, Turtle
from turtlegp.errors import BridgeError

_MOST_TURTLES = 64
_ROUND_TRIP_SECONDS = 0.05


class Crew(EmulatedSite):
    """A row of empty turtles at home, with an empty store behind them.

    Each is its own computer, with its own disk, screen and sockets. They share a world and a clock.

    Args:
        settings: Unless they name a `round_trip`, it is 50 ms.
        ids: The computers' ids, in the row's order. By default they are in no order.

    Attributes:
        turtles: Number k has its home at (0, 0, k).
    """

    def __init__(
        self, count: int, settings: Settings | None = None, *, ids: Sequence[int] | None = None
    ) -> None:
        if not 1 <= count <= _MOST_TURTLES:
            raise BridgeError(f"an emulated crew has from 1 to {_MOST_TURTLES} turtles")
        settings = settings or Settings()
        round_trip = _ROUND_TRIP_SECONDS if settings.round_trip is None else settings.round_trip
        settings = replace(settings, round_trip=round_trip, store=max(settings.store, count))
        if ids is None:
            first = settings.computer_id
            ids = random.Random(count).sample(range(first, first + count), count)
        if len(ids) != count:
            raise BridgeError(f"an emulated crew of {count} needs {count} ids")
        super().__init__(Game(settings, ids))
        self.turtles = [Turtle.of(computer) for computer in self.game.computers]

    def run(
        self, line: str, *, restart: bool = False, patience: float = PATIENCE_SECONDS
    ) -> list[Ending]:
        """Type a line into every turtle, and run until all have ended. As `Turtle.run`."""
        for turtle in self.turtles:
            turtle.enter(line)
        return self.game.run(self.game.computers, restart=restart, patience=patience)

    def resume(self, *, restart: bool = False, patience: float = PATIENCE_SECONDS) -> list[Ending]:
        """Let waiting programs go on, and boot the turtles that are off."""
        for computer in self.game.computers:
            if not computer.is_on:
                computer.start()
        return self.game.run(self.game.computers, restart=restart, patience=patience)

    def cut_power(self, seconds: float = 0) -> None:
        """End every program without warning, for some game time."""
        for turtle in self.turtles:
            if turtle.computer.is_on:
                turtle.cut_power(seconds)

    def stall_at_random(self, seed: int, *, chance: float = 0.02, longest: int = 200) -> None:
        """Give each command of each turtle this chance of waiting for up to `longest` ticks."""
        for place, computer in enumerate(self.game.computers):
            computer.faults.stall_at_random(random.Random(f"{seed} {place}"), chance, longest)

    @property
    def counters(self) -> Counters:
        """The turtles' counts together. `ticks` runs from anyone's first command to the last."""
        each = [asdict(turtle.counters) for turtle in self.turtles]
        total = Counters(**{key: sum(counts[key] for counts in each) for key in each[0]})
        spans = [
            (start, start + computer.counters.ticks)
            for computer in self.game.computers
            if (start := computer.scheduler.started_at) is not None
        ]
        total.ticks = max(end for _, end in spans) - min(spans)[0] if spans else 0
        return total
