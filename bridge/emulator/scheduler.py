"""The virtual clock, and a computer's events that wait for a tick."""

import heapq
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from turtlegp.bridge.emulator.body import Body, Counters
from turtlegp.bridge.emulator.faults import Faults, Moment
from turtlegp.bridge.emulator.refusal import Refusal

TICKS_PER_SECOND = 20
_MOST_EVENTS = 256
_MOST_COMMANDS = 16
_MAY_CHANGE_ITEMS = frozenset({"place", "dig", "suck", "drop", "transfer_to", "refuel", "equip"})

Event = tuple[Any, ...]


@dataclass
class Clock:
    """The game's ticks, which every computer shares."""

    now: int = 0


class Scheduler:
    """Runs one computer's commands, tasks and timers in the ticks in which the game would.

    Attributes:
        on_success: Called after a command has succeeded, with its name and the item that it used.
        started_at: The tick of the first command.
    """

    def __init__(self, clock: Clock, body: Body, counters: Counters, faults: Faults) -> None:
        self.events: deque[Event] = deque()
        self.on_success: Callable[[str, str], None] | None = None
        self.started_at: int | None = None
        self._clock, self._body, self._counters, self._faults = clock, body, counters, faults
        self._commands: deque[tuple[int, str, str, tuple[Any, ...]]] = deque()
        self._tasks: list[tuple[int, Callable[..., object], tuple[Any, ...]]] = []
        # Timers, and messages on their way. The second number keeps their order, or names a timer.
        self._timers: list[tuple[int, int, Event]] = []
        self._last_number = self._free_at = 0
        self._busy_until: int | None = None

    def reset(self) -> None:
        """Forget all that is waiting, as the computer has gone off."""
        for waiting in (self.events, self._commands, self._tasks, self._timers):
            waiting.clear()

    def queue_event(self, *event: Any) -> None:
        """Add an event. If the queue is full it is lost."""
        if len(self.events) < _MOST_EVENTS:
            self.events.append(event)

    def queue_command(self, name: str, method: str, *arguments: Any) -> int | None:
        """Have a method of the body run in its turn. Returns the number of its response."""
        if len(self._commands) > _MOST_COMMANDS:
            return None
        self._last_number += 1
        self._commands.append((self._last_number, name, method, arguments))
        return self._last_number

    def queue_task(self, task: Callable[..., object], *arguments: Any) -> int:
        """Have a function run in the next tick. Returns the number of its response."""
        self._last_number += 1
        self._tasks.append((self._last_number, task, arguments))
        return self._last_number

    def queue_event_at(self, tick: int, event: Event) -> None:
        """Add an event in a later tick."""
        self._last_number += 1
        heapq.heappush(self._timers, (tick, self._last_number, event))

    def start_timer(self, ticks: int) -> int:
        """Start a timer, and return its number."""
        self.queue_event_at(self._clock.now + max(ticks, 1), ("timer", self._last_number + 1))
        return self._last_number

    def stall(self, ticks: int) -> None:
        """Hold the next command back, as a server that is short of time does."""
        self._free_at = max(self._free_at, self._clock.now) + ticks

    def cancel_timer(self, number: int) -> None:
        """Stop a timer."""
        self._timers = [timer for timer in self._timers if timer[1] != number]
        heapq.heapify(self._timers)

    @property
    def is_working(self) -> bool:
        """Whether a command or a task is waiting."""
        return bool(self._commands or self._tasks)

    def next_tick(self) -> int | None:
        """The next tick in which anything happens."""
        if self._tasks:
            return self._clock.now + 1
        tick = max(self._clock.now + 1, self._free_at) if self._commands else None
        if self._timers and (tick is None or self._timers[0][0] < tick):
            return self._timers[0][0]
        return tick

    def run_tick(self) -> None:
        """Do what is due."""
        tick = self._clock.now
        while self._timers and self._timers[0][0] <= tick:
            self.queue_event(*heapq.heappop(self._timers)[2])
        while self._tasks:
            number, task, arguments = self._tasks.pop(0)
            try:
                self.queue_event("task_complete", number, True, task(*arguments))
            except Refusal as refusal:
                self.queue_event("task_complete", number, False, str(refusal))
        if self._commands and tick >= self._free_at:
            self._run_command()

    def _run_command(self) -> None:
        counters, inventory = self._counters, self._body.inventory
        count, name = counters.commands, self._commands[0][1]
        self._faults.reach(Moment.BEFORE, count, name)
        if not self._commands or self._clock.now < self._free_at:
            return
        number, _, method, arguments = self._commands.popleft()
        slots = inventory.slots.copy() if method in _MAY_CHANGE_ITEMS else None
        self._body.item_used = ""
        ticks, *results = getattr(self._body, method)(*arguments)
        self._free_at = self._clock.now + ticks
        counters.commands += 1
        counters.ticks += ticks if self._busy_until is None else self._free_at - self._busy_until
        self._busy_until = self._free_at
        self._free_at += self._faults.stall_ticks()
        if self.started_at is None:
            self.started_at = self._clock.now
        if self.on_success and results[0]:
            self.on_success(name, self._body.item_used)
        self._faults.reach(Moment.AFTER, count, name)
        self.queue_event("turtle_response", number, *results)
        if slots and slots != inventory.slots:
            self.queue_event("turtle_inventory")
