"""The virtual clock, and the events that wait for a tick."""

import heapq
from collections import deque
from collections.abc import Callable
from typing import Any

from turtlegp.bridge.emulator.body import Body, Counters
from turtlegp.bridge.emulator.faults import Faults, Moment
from turtlegp.bridge.emulator.network import Event
from turtlegp.bridge.emulator.refusal import Refusal

_MOST_EVENTS = 256
_MOST_COMMANDS = 16
_MAY_CHANGE_ITEMS = frozenset({"place", "dig", "suck", "drop", "transfer_to", "refuel", "equip"})


class Scheduler:
    """Runs turtle commands, tasks and timers in the ticks in which the game would."""

    def __init__(self, body: Body, counters: Counters, faults: Faults) -> None:
        self.now = 0
        self.events: deque[Event] = deque()
        self._body, self._counters, self._faults = body, counters, faults
        self._commands: deque[tuple[int, str, str, tuple[Any, ...]]] = deque()
        self._tasks: list[tuple[int, Callable[..., object], tuple[Any, ...]]] = []
        self._timers: list[tuple[int, int]] = []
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

    def start_timer(self, ticks: int) -> int:
        """Start a timer, and return its number."""
        self._last_number += 1
        heapq.heappush(self._timers, (self.now + max(ticks, 1), self._last_number))
        return self._last_number

    def cancel_timer(self, number: int) -> None:
        """Stop a timer."""
        self._timers = sorted(timer for timer in self._timers if timer[1] != number)

    @property
    def is_working(self) -> bool:
        """Whether a command or a task is waiting."""
        return bool(self._commands or self._tasks)

    def next_tick(self) -> int | None:
        """The next tick in which anything happens."""
        if self._tasks:
            return self.now + 1
        tick = max(self.now + 1, self._free_at) if self._commands else None
        if self._timers and (tick is None or self._timers[0][0] < tick):
            return self._timers[0][0]
        return tick

    def run_tick(self, tick: int) -> None:
        """Move the clock on, and do what is due."""
        self.now = tick
        while self._timers and self._timers[0][0] <= tick:
            self.queue_event("timer", heapq.heappop(self._timers)[1])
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
        if not self._commands:
            return
        number, _, method, arguments = self._commands.popleft()
        slots = inventory.slots.copy() if method in _MAY_CHANGE_ITEMS else None
        ticks, *results = getattr(self._body, method)(*arguments)
        self._free_at = self.now + ticks
        counters.commands += 1
        counters.ticks += ticks if self._busy_until is None else self._free_at - self._busy_until
        self._busy_until = self._free_at
        self._faults.reach(Moment.AFTER, count, name)
        self.queue_event("turtle_response", number, *results)
        if slots and slots != inventory.slots:
            self.queue_event("turtle_inventory")
