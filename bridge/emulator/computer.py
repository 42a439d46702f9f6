"""An emulated computer: its hardware, its power switch, and the Lua that runs on it."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal

from turtlegp.bridge.emulator.body import Body, Counters
from turtlegp.bridge.emulator.craftos import read_rom
from turtlegp.bridge.emulator.disk import Disk
from turtlegp.bridge.emulator.faults import Faults, Moment
from turtlegp.bridge.emulator.geometry import Cell
from turtlegp.bridge.emulator.machine import Machine, to_python
from turtlegp.bridge.emulator.natives import natives_of
from turtlegp.bridge.emulator.network import Network
from turtlegp.bridge.emulator.scheduler import Scheduler
from turtlegp.bridge.emulator.screen import Screen

if TYPE_CHECKING:
    from turtlegp.bridge.emulator.game import Game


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
    """One turtle's hardware in a game.

    Attributes:
        ending: How its last run ended, or None while it runs or is about to boot.
        boots_at: The tick before which it stays off.
        skipped_ticks: The game time that took no real time. Lua's wall clock is that far ahead.
    """

    def __init__(self, game: Game, home: Cell, computer_id: int) -> None:
        self.game, self.id = game, computer_id
        self.settings = settings = game.settings
        self.counters, self.faults = Counters(), Faults()
        self.body = Body(game.world, home, self.counters)
        self.body.on_broken = self.switch_off
        self.scheduler = Scheduler(game.clock, self.body, self.counters, self.faults)
        self.disk = Disk(settings.disk_bytes)
        self.network = Network(settings, game.clock, game.wake)
        self.rom = Disk.read_only(read_rom(settings.rom) if settings.rom else {"rom": None})
        self.screen = Screen(51, 19) if settings.command_computer else Screen(39, 13)
        self.is_on = self.is_at_prompt = False
        self.ending: Ending | None = Ending("stopped")
        self.boots_at = self.skipped_ticks = 0
        self._machine: Machine | None = None
        self._typed: str | None = None
        self._idles = 0
        self._has_run = False

    def start(self, line: str | None = None) -> None:
        """Have it run from now on: boot if need be, and type a line once the prompt shows."""
        if self.body.is_placed:
            self.ending, self._typed = None, line or self._typed
            if self.is_at_prompt:
                self.reach_prompt(None)

    def work(self) -> None:
        """Boot if it is time to, and hand Lua every event that has come."""
        scheduler, game = self.scheduler, self.game
        while self.ending is None and not game.is_stopping:
            if (machine := self._machine) is None:
                if game.clock.now < self.boots_at:
                    return
                self._boot()
            elif arrival := self.network.take_event():
                if arrival[0] > game.clock.now:
                    scheduler.queue_event_at(*arrival)
                else:
                    scheduler.queue_event(*arrival[1])
            elif scheduler.events:
                self._has_run = True
                if not machine.deliver(scheduler.events.popleft()) and not machine.is_halted:
                    self.switch_off("Too long without yielding")
            elif self._has_run and not scheduler.is_working:
                self._has_run = False
                self._idles += 1
                self.faults.on_idle()
                self.faults.reach(Moment.IDLE, self._idles - 1, "sleep")
            else:
                return

    def next_tick(self) -> int | None:
        """The next tick in which it has anything to do."""
        if self._machine is None and self.ending is None:
            return self.boots_at
        return self.scheduler.next_tick()

    def cut_power(self) -> None:
        """Go off at once. Only the thread that runs the game may call this while it runs."""
        self.halt()
        self.is_on = self.is_at_prompt = False
        self._machine, self.ending = None, Ending("power_cut")
        self.scheduler.reset()
        self.network.reset()

    def switch_off(self, error: str = "") -> None:
        """Go off, and stay off until started."""
        self.cut_power()
        self.ending, self._typed = Ending("stopped", error), None

    def halt(self) -> None:
        """Have the Lua that is running fail. Any thread may."""
        if machine := self._machine:
            machine.is_halted = True

    def shut_down(self, reboot: bool) -> None:
        """Go off because a program has asked for it."""
        self.cut_power()
        self.ending = None if reboot else Ending("stopped")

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
            self.ending = Ending("finished", values=tuple(map(to_python, values)))
        else:
            self.ending = Ending("error", error)

    def survives_write(self, name: str) -> bool:
        """Count an operation on the disk, and say whether the power lasts through it."""
        self.counters.writes += 1
        self.faults.reach(Moment.WRITE, self.counters.writes - 1, name)
        return self.is_on

    def _boot(self) -> None:
        self.counters.boots += 1
        self.scheduler.reset()
        self.screen.clear()
        self.screen.move_cursor(1, 1)
        self.is_on = True
        self._machine = Machine(natives_of(self), self.settings.yield_seconds)
        self.scheduler.queue_event("boot")
