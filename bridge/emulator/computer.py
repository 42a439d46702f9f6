"""The emulated computer's power switch and its event loop."""

import math
import time
from contextlib import suppress
from dataclasses import dataclass, field
from queue import Empty
from typing import Any, Literal

from turtlegp.bridge.emulator.body import Body, Counters
from turtlegp.bridge.emulator.craftos import read_rom
from turtlegp.bridge.emulator.disk import Disk
from turtlegp.bridge.emulator.faults import Faults, Moment
from turtlegp.bridge.emulator.machine import Machine, to_python
from turtlegp.bridge.emulator.natives import natives_of
from turtlegp.bridge.emulator.network import Network
from turtlegp.bridge.emulator.scheduler import Scheduler
from turtlegp.bridge.emulator.screen import Screen
from turtlegp.bridge.emulator.settings import Settings
from turtlegp.bridge.emulator.states import state
from turtlegp.bridge.emulator.world import World

TICKS_PER_SECOND = 20


@dataclass(frozen=True)
class Ending:
    """Why a run returned.

    Attributes:
        kind: `finished` or `error` if the shell is back at its prompt. `waiting` if the program
            still runs but is getting nowhere. `power_cut` or `stopped` if the computer is off.
        error: The program's error.
        values: What the program returned.
    """

    kind: Literal["finished", "error", "waiting", "power_cut", "stopped"]
    error: str = ""
    values: tuple[Any, ...] = field(default=(), compare=False)


class Computer:
    """Hardware, and the Lua that runs on it while it is on."""

    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.counters, self.faults = Counters(), Faults()
        self.body = Body(World(state(settings.ground)), settings, self.counters)
        self.scheduler = Scheduler(self.body, self.counters, self.faults)
        self.disk, self.network = Disk(settings.disk_bytes), Network(settings)
        self.rom = Disk.read_only(read_rom(settings.rom) if settings.rom else {"rom": None})
        self.screen = Screen(51, 19) if settings.command_computer else Screen(39, 13)
        self.is_on = self.is_at_prompt = False
        self._machine: Machine | None = None
        self._ending: Ending | None = None
        self._typed: str | None = None
        self._is_stopping = False
        self._idles = 0

    def run(self, line: str | None, patience: float) -> Ending:
        """Boot if need be, type a line once the prompt shows, and run until there is an ending."""
        self._ending, self._typed = None, line or self._typed
        if self.is_at_prompt:
            self.reach_prompt(None)
        deadline, progress = self.scheduler.now + patience * TICKS_PER_SECOND, self._progress()
        try:
            while not self._ending and not self._is_stopping:
                if self._step():
                    continue
                if progress != (progress := self._progress()):
                    deadline = self.scheduler.now + patience * TICKS_PER_SECOND
                if self.scheduler.now > deadline or not self._pass_time():
                    return Ending("waiting")
        except BaseException:
            self.cut_power()
            raise
        finally:
            self.screen.end_line()
        if self._is_stopping or self._ending is None:
            self._is_stopping, self._typed = False, None
            self.cut_power()
            return Ending("stopped")
        return self._ending

    def cut_power(self) -> None:
        """Go off at once. Only the thread that runs the computer may call this while it runs."""
        if self._machine:
            self._machine.is_halted = True
        self.is_on = self.is_at_prompt = False
        self._machine, self._ending = None, Ending("power_cut")
        self.scheduler.reset()
        self.network.reset()

    def stop(self) -> None:
        """Have the present run, or else the next, end with the power off. Any thread may."""
        self._is_stopping = True
        if machine := self._machine:
            machine.is_halted = True

    def shut_down(self, reboot: bool) -> None:
        """Go off because the program has asked to."""
        self.cut_power()
        self._ending = None if reboot else Ending("stopped")

    def reach_prompt(self, error: str | None, *values: Any) -> None:
        """Hear from the shell that it has nothing to run."""
        if not self.is_on:
            return
        self.is_at_prompt = self._typed is None
        if self._typed is not None:
            self.scheduler.events.clear()
            self.scheduler.queue_event("paste", self._typed)
            self._typed = None
        elif error is None:
            self._ending = Ending("finished", values=tuple(map(to_python, values)))
        else:
            self._ending = Ending("error", error)

    def survives_write(self, name: str) -> bool:
        """Count an operation on the disk, and say whether the power lasts through it."""
        self.counters.writes += 1
        self.faults.reach(Moment.WRITE, self.counters.writes - 1, name)
        return self.is_on

    def _progress(self) -> int:
        return self.counters.moves + self.counters.places + self.counters.digs

    def _step(self) -> bool:
        """Boot, or hand Lua one event. Returns False if there is none."""
        if self._machine is None:
            self._boot()
            return True
        if not self.network.inbox.empty():
            self.scheduler.queue_event(*self.network.inbox.get())
            return True
        if not self.scheduler.events:
            return False
        machine = self._machine
        if not machine.deliver(self.scheduler.events.popleft()) and not machine.is_halted:
            self.cut_power()
            self._ending = Ending("stopped", "Too long without yielding")
        return True

    def _boot(self) -> None:
        self.counters.boots += 1
        self.scheduler.reset()
        self.screen.clear()
        self.screen.move_cursor(1, 1)
        self.is_on = True
        self._machine = Machine(natives_of(self), self.settings.yield_seconds)
        self.scheduler.queue_event("boot")

    def _pass_time(self) -> bool:
        """Go on to whatever happens next. Returns False if nothing ever will."""
        scheduler = self.scheduler
        if not scheduler.is_working:
            self._idles += 1
            self.faults.on_idle()
            self.faults.reach(Moment.IDLE, self._idles - 1, "sleep")
            if scheduler.events or not self.is_on:
                return True
        tick = scheduler.next_tick()
        if tick is None and not self.network.is_busy:
            return False
        if not scheduler.is_working and self.network.needs_real_time:
            tick = self._listen_until(tick)
        scheduler.run_tick(scheduler.now if tick is None else tick)
        return True

    def _listen_until(self, tick: int | None) -> int:
        """Wait in real time for the network, until a tick at the latest. Returns the new tick."""
        now, started = self.scheduler.now, time.monotonic()
        # In short waits, so that `stop` is noticed.
        ticks = min(math.inf if tick is None else tick - now, TICKS_PER_SECOND // 4)
        with suppress(Empty):
            self.scheduler.queue_event(*self.network.inbox.get(timeout=ticks / TICKS_PER_SECOND))
            ticks = min(ticks, (time.monotonic() - started) * TICKS_PER_SECOND)
        return now + int(ticks)
