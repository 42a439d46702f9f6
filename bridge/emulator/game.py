"""The emulated server: one world, one clock, and the loop that runs every computer on them."""

import threading
import time
from collections import Counter, deque
from collections.abc import Sequence

from turtlegp.bridge.emulator.computer import Computer, Ending
from turtlegp.bridge.emulator.minecraft.world import World
from turtlegp.bridge.emulator.scheduler import TICKS_PER_SECOND, Clock
from turtlegp.bridge.emulator.settings import Settings
from turtlegp.bridge.emulator.supply import build_supply

# Time for water to spread and sand to fall, once every program has ended.
SETTLING_TICKS = 600
# Real waits are this short, so that `stop` is noticed.
_LONGEST_WAIT_TICKS = 5
# With a `round_trip`, a wait for a host that is down passes this many times faster than real time.
_HASTE = 20


class Game:
    """A row of turtles at home, with their supply behind them.

    Attributes:
        supply: The chest, or the containers of the store.
        deliveries: What the player has been told to bring, and has not yet found room for.
        waits_for_host: Whether a run's patience leaves out the time that the host takes to reply.
    """

    def __init__(self, settings: Settings, computer_ids: Sequence[int]) -> None:
        self.settings, self.world, self.clock = settings, World(settings), Clock()
        self.is_stopping = self.waits_for_host = False
        self._woken = threading.Event()
        self.computers = [
            Computer(self, self.world.frame.to_world((0, 0, place)), computer_id)
            for place, computer_id in enumerate(computer_ids)
        ]
        self.supply = build_supply(self.world, len(self.computers))
        self.deliveries: deque[Counter[str]] = deque()

    def run(self, awaited: Sequence[Computer], *, restart: bool, patience: float) -> list[Ending]:
        """Run until each of these computers has ended, or none has got anywhere for too long."""
        try:
            self._run(awaited, restart, patience * TICKS_PER_SECOND)
        except BaseException:
            self.cut_power()
            raise
        finally:
            for computer in self.computers:
                computer.screen.end_line()
        if self.is_stopping:
            self.is_stopping = False
            for computer in self.computers:
                computer.switch_off()
        if all(one.ending and one.is_on for one in self.computers if one.body.is_placed):
            self.world.pass_ticks(SETTLING_TICKS)
        return [computer.ending or Ending("waiting") for computer in awaited]

    def cut_power(self) -> None:
        """End every program without warning."""
        for computer in self.computers:
            if computer.is_on:
                computer.cut_power()

    def stop(self) -> None:
        """Have the present run, or else the next, end with the power off. Any thread may."""
        self.is_stopping = True
        for computer in self.computers:
            computer.halt()

    def wake(self) -> None:
        """Hear from another thread that the network has brought something."""
        self._woken.set()

    def _run(self, awaited: Sequence[Computer], restart: bool, patience: float) -> None:
        deadline, progress = self.clock.now + patience, self._progress()
        while not self.is_stopping:
            for computer in self.computers:
                computer.work()
            cut = [one for one in self.computers if one.ending and one.ending.kind == "power_cut"]
            if restart and cut:
                for computer in cut:
                    computer.start()
                deadline = max(self.clock.now, *(one.boots_at for one in cut)) + patience
                continue
            if all(computer.ending for computer in awaited):
                return
            if progress != (progress := self._progress()):
                deadline = max(deadline, self.clock.now + patience)
            before = self.clock.now
            if before > deadline or not self._pass_time():
                return
            if self.waits_for_host and self._is_held_by_host():
                deadline += self.clock.now - before

    def _is_held_by_host(self) -> bool:
        return all(computer.ending or computer.network.is_awaiting for computer in self.computers)

    def _progress(self) -> int:
        return sum(
            one.counters.moves + one.counters.places + one.counters.digs for one in self.computers
        )

    def _pass_time(self) -> bool:
        """Go on to whatever happens next. Returns False if nothing ever will."""
        now, running = self.clock.now, [one for one in self.computers if one.ending is None]
        if any(computer.is_on and computer.scheduler.events for computer in running):
            return True
        ticks = [tick for one in self.computers if (tick := one.next_tick()) is not None]
        is_idle = not any(computer.scheduler.is_working for computer in self.computers)
        if not ticks and not any(computer.network.is_busy for computer in running):
            return False
        passed, is_real = max(min(ticks, default=now + _LONGEST_WAIT_TICKS) - now, 0), False
        if is_idle and (speed := self._speed_of_waiting(running, is_timed=bool(ticks))):
            passed, is_real = self._listen(running, passed, speed), speed == 1
        for computer in running:
            network = computer.network
            is_paced = is_idle or network.round_trip is not None
            if is_paced and not is_real and not network.is_awaiting:
                computer.skipped_ticks += passed
        self.clock.now += passed
        self.world.pass_ticks(passed)
        for computer in self.computers:
            computer.scheduler.run_tick()
        return True

    def _speed_of_waiting(self, running: list[Computer], *, is_timed: bool) -> int | None:
        """How many times faster than real time to wait, or None if nothing outside needs time."""
        networks = [computer.network for computer in running]
        if not is_timed or all(network.is_awaiting for network in networks):
            return 1
        if any(network.is_unanswered for network in networks):
            return 1 if self.settings.round_trip is None else _HASTE
        return None

    def _listen(self, running: list[Computer], ticks: int, speed: int) -> int:
        """Wait in real time for the network, for some ticks at most. Returns how many passed."""
        ticks, rate = min(ticks, _LONGEST_WAIT_TICKS * speed), TICKS_PER_SECOND * speed
        started = time.monotonic()
        self._woken.clear()
        has_come = any(not computer.network.inbox.empty() for computer in running)
        if has_come or self._woken.wait(ticks / rate):
            return min(ticks, int((time.monotonic() - started) * rate))
        return ticks
