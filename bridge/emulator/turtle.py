"""The emulated turtle as a player meets it: a shell to type into, and faults to inflict."""

from collections.abc import Callable
from typing import Any, Literal, Self

from turtlegp.bridge.emulator.computer import Computer, Ending
from turtlegp.bridge.emulator.faults import Moment, Step
from turtlegp.bridge.emulator.game import Game
from turtlegp.bridge.emulator.geometry import clockwise
from turtlegp.bridge.emulator.inventory import Inventory
from turtlegp.bridge.emulator.keyboard import key_events
from turtlegp.bridge.emulator.minecraft.fluids import left_by
from turtlegp.bridge.emulator.scheduler import TICKS_PER_SECOND
from turtlegp.bridge.emulator.settings import Settings
from turtlegp.bridge.emulator.site import EmulatedSite
from turtlegp.errors import BridgeError
from turtlegp.world.geometry import Position

_PROGRAM = "program.lua"
PATIENCE_SECONDS = 600


class Turtle(EmulatedSite):
    """A turtle at home on flat ground, empty and without fuel, with an empty chest behind it."""

    def __init__(self, settings: Settings | None = None) -> None:
        settings = settings or Settings()
        self._attach(Game(settings, [settings.computer_id]).computers[0])

    @classmethod
    def of(cls, computer: Computer) -> Self:
        """One of the turtles of a game that exists already."""
        turtle = cls.__new__(cls)
        turtle._attach(computer)
        return turtle

    def _attach(self, computer: Computer) -> None:
        super().__init__(computer.game)
        self.computer, self._body = computer, computer.body
        self.counters, self.disk = computer.counters, computer.disk
        self.screen, self.network = computer.screen, computer.network
        self.inventory = self._body.inventory
        self.chest = self.game.supply[0] if self.game.supply else Inventory(0)

    @property
    def turtles(self) -> list["Turtle"]:
        """Just this one, so that a turtle can stand in for a `Crew`."""
        return [self]

    def enter(self, line: str) -> None:
        """Type a line into the shell, to be run when the game next runs."""
        if self.computer.is_on and not self.computer.is_at_prompt:
            raise BridgeError("the emulated turtle is running a program; resume or terminate it")
        self.computer.start(line)

    def run(
        self, line: str, *, restart: bool = False, patience: float = PATIENCE_SECONDS
    ) -> Ending:
        """Type a line into the shell, after booting if the turtle is off.

        Args:
            restart: Boot again after each power cut, instead of returning.
            patience: The game seconds without a move, place or dig after which to return.
        """
        self.enter(line)
        return self.game.run([self.computer], restart=restart, patience=patience)[0]

    def resume(self, *, restart: bool = False, patience: float = PATIENCE_SECONDS) -> Ending:
        """Let a waiting program go on, or boot if the turtle is off."""
        self.computer.start()
        return self.game.run([self.computer], restart=restart, patience=patience)[0]

    def run_lua(
        self, source: str, *words: str, restart: bool = False, patience: float = PATIENCE_SECONDS
    ) -> Ending:
        """Save a program as /program.lua and run it with some arguments."""
        self.disk.write(_PROGRAM, source.encode().decode("latin-1"))
        return self.run(" ".join([_PROGRAM, *words]), restart=restart, patience=patience)

    def evaluate(self, source: str) -> tuple[Any, ...]:
        """Run Lua that need not be on the disk, and return what it returns."""
        ending = self.run(f"lua {source}")
        if ending.kind != "finished":
            raise BridgeError(ending.error or f"the Lua did not finish: {ending.kind}")
        return ending.values

    def press(self, *keys: str) -> None:
        """Press keys on its screen. Each is a character, or a name such as `enter`."""
        for key in keys:
            for event in key_events(key):
                self.computer.scheduler.queue_event(*event)

    # Faults

    @property
    def on_step(self) -> Callable[[Step], None] | None:
        """A function that is called at every instant at which a fault can strike."""
        return self.computer.faults.on_step

    @on_step.setter
    def on_step(self, function: Callable[[Step], None] | None) -> None:
        self.computer.faults.on_step = function

    def on_idle(self, action: Callable[[], None]) -> None:
        """Have the player act whenever the program sleeps. This replaces `stock`'s refills."""
        self.computer.faults.on_idle = action

    def at(self, moment: Moment, number: int, action: Callable[[], object]) -> None:
        """Run an action once, at the command, disk operation or sleep with this number."""
        self.computer.faults.plan(moment, number, action)

    def cut_power(self, seconds: float = 0) -> None:
        """End the program without warning, as when its chunk unloads, for some game time."""
        self.computer.cut_power()
        self.computer.boots_at = self.clock + round(seconds * TICKS_PER_SECOND)

    def stall(self, ticks: int) -> None:
        """Hold its next command back, as a busy server does. Its Lua runs on."""
        self.computer.scheduler.stall(ticks)

    def terminate(self) -> None:
        """Hold Ctrl+T. A command that is already queued still runs."""
        self.computer.scheduler.queue_event("terminate")

    def obstruct(self, tries: int) -> None:
        """Have a creature be in the way of the next few moves and placings."""
        self._body.obstructions = tries

    def displace(self, pose: tuple[int, int, int, int]) -> None:
        """Move and turn it while its program runs on, unaware. A block in that cell is lost."""
        self.put((pose[0], pose[1], pose[2]), pose[3])

    def put_home(self, items: Literal["turtle", "chest", "lost"] = "turtle") -> None:
        """Have the player break it and set it down at home, with its fuel, tools and files.

        Args:
            items: Where the player puts the items that fall out, which changes their slots.
        """
        self.cut_power()
        stacks = [stack for stack in self.inventory.slots if stack]
        self.inventory.clear()
        self._body.enter(self._body.home)
        self._body.heading, self._body.selected = self.settings.facing, 0
        sinks = {"turtle": [self.inventory], "chest": self.game.supply, "lost": []}[items]
        for name, count, nbt in stacks:
            for sink in sinks:
                count = sink.add(name, count, nbt)

    def destroy(self) -> None:
        """Take it out of the world for good, with all that it carries."""
        self.inventory.clear()
        self._world.change({self._body.cell: left_by(self._world[self._body.cell])})

    # Its state

    @property
    def fuel(self) -> int:
        """The fuel level."""
        return self._body.fuel

    @fuel.setter
    def fuel(self, level: int) -> None:
        self._body.fuel = level

    @property
    def selected(self) -> int:
        """The selected slot, from 0."""
        return self._body.selected

    @property
    def tools(self) -> dict[str, str]:
        """The item that is equipped on its `left` and `right`, or "". It may be changed."""
        return self._body.upgrades

    @property
    def pose(self) -> tuple[int, int, int, int]:
        """Its x, y and z, and its right turns from the way that it faced at home."""
        x, y, z, heading = self._pose_of(self._body)
        return x, y, z, heading

    def put(self, position: Position, heading: int = 0) -> None:
        """Pick the turtle up and put it down elsewhere."""
        self._body.enter(self._frame.to_world(position))
        self._body.heading = clockwise(self.settings.facing, heading)
