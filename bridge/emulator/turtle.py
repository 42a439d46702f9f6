"""The emulated turtle as a player meets it: a shell to type into, and a site to meddle with."""

import time
from collections import Counter
from collections.abc import Callable
from functools import cache
from typing import Any

from turtlegp.bridge.emulator.computer import Computer, Ending
from turtlegp.bridge.emulator.faults import Moment, Step
from turtlegp.bridge.emulator.geometry import COMPASS, OPPOSITE, Frame, clockwise, turned
from turtlegp.bridge.emulator.inventory import Inventory
from turtlegp.bridge.emulator.settings import Settings
from turtlegp.bridge.emulator.states import AIR, State, default_state, state
from turtlegp.errors import BridgeError
from turtlegp.world.blocks import Block
from turtlegp.world.geometry import Position
from turtlegp.world.structure import Structure

_CHEST: Position = (-1, 0, 0)
_PROGRAM = "program.lua"
_PATIENCE_SECONDS = 600


class Turtle:
    """A turtle at home on flat ground, empty and without fuel, with an empty chest behind it.

    Positions and block states are the site's here. Lua sees the states by the compass.
    """

    def __init__(self, settings: Settings | None = None) -> None:
        self.settings = settings = settings or Settings()
        self.computer = computer = Computer(settings)
        self.counters, self.disk = computer.counters, computer.disk
        self.screen, self.network = computer.screen, computer.network
        self._body, self._world = computer.body, computer.body.world
        self._frame = Frame(COMPASS.index(settings.facing))
        self.inventory = self._body.inventory
        self.chest = Inventory(settings.chest_slots)
        if settings.chest_slots:
            cell, chest = self._frame.to_world(_CHEST), default_state("minecraft:chest")
            self._world[cell] = chest.having(facing=OPPOSITE[settings.facing])
            self._world.containers[cell] = self.chest

    def run(
        self, line: str, *, restart: bool = False, patience: float = _PATIENCE_SECONDS
    ) -> Ending:
        """Type a line into the shell, after booting if the turtle is off.

        Args:
            restart: Boot again after each power cut, instead of returning.
            patience: The game seconds without a move, place or dig after which to return.
        """
        if self.computer.is_on and not self.computer.is_at_prompt:
            raise BridgeError("the emulated turtle is running a program; resume or terminate it")
        ending = self.computer.run(line, patience)
        if restart and ending.kind == "power_cut":
            return self.resume(restart=True, patience=patience)
        return ending

    def resume(self, *, restart: bool = False, patience: float = _PATIENCE_SECONDS) -> Ending:
        """Let a waiting program go on, or boot if the turtle is off."""
        while True:
            ending = self.computer.run(None, patience)
            if not restart or ending.kind != "power_cut":
                return ending

    def run_lua(
        self, source: str, *words: str, restart: bool = False, patience: float = _PATIENCE_SECONDS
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

    def stop(self) -> None:
        """Make the run return, with the turtle off. This alone is safe from another thread."""
        self.computer.stop()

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

    def cut_power(self) -> None:
        """End the program without warning, as when its chunk unloads."""
        self.computer.cut_power()

    def terminate(self) -> None:
        """Hold Ctrl+T. A command that is already queued still runs."""
        self.computer.scheduler.queue_event("terminate")

    def obstruct(self, tries: int) -> None:
        """Have a creature be in the way of the next few moves and placings."""
        self._body.obstructions = tries

    def pause(self, seconds: float) -> None:
        """Pause the game for some real time. Sockets stay open, but no tick passes."""
        time.sleep(seconds)

    # The turtle and its site

    @property
    def clock(self) -> int:
        """The game's ticks since the turtle was made."""
        return self.computer.scheduler.now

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
    def pose(self) -> tuple[int, int, int, int]:
        """Its x, y and z, and its right turns from the way that it faced at home."""
        turns = (COMPASS.index(self._body.heading) - self._frame.turns) % 4
        return *self._frame.to_site(self._body.cell), turns

    def put(self, position: Position, heading: int = 0) -> None:
        """Pick the turtle up and put it down elsewhere."""
        self._body.enter(self._frame.to_world(position))
        self._body.heading = clockwise(self.settings.facing, heading)

    @property
    def litter(self) -> Counter[str]:
        """The items that lie about in the world."""
        return sum(self._world.litter.values(), Counter())

    @property
    def touched_ground(self) -> bool:
        """Whether anything below y = 0 has changed."""
        return any(cell[1] < 0 for cell in self._world.cells)

    def block(self, position: Position) -> Block:
        """What is in a cell. The turtle itself counts as air."""
        cell = self._frame.to_world(position)
        return _to_block(AIR if cell == self._body.cell else self._world[cell], self._frame.turns)

    def blocks(self) -> dict[Position, Block]:
        """Every block but the ground, the turtle and its chest."""
        positions = (self._frame.to_site(cell) for cell in self._world.cells if cell[1] >= 0)
        found = {at: self.block(at) for at in positions if at != _CHEST or not self.chest.slots}
        return {position: block for position, block in found.items() if not block.is_air}

    def structure(self, size: Position) -> Structure:
        """The box of this size whose low corner is home."""
        inside = {
            position: block
            for position, block in self.blocks().items()
            if all(0 <= position[axis] < size[axis] for axis in range(3))
        }
        return Structure.from_blocks(inside, size)

    def set_block(self, position: Position, block: Block | str) -> None:
        """Change a cell, as a player would. What depended on it falls or pops off."""
        cell = self._frame.to_world(position)
        if cell == self._body.cell:
            raise BridgeError(f"the emulated turtle is in cell {position}; choose another")
        block = Block.parse(block) if isinstance(block, str) else block
        self._world.change({cell: _to_state(block, self._frame.turns)})

    def set_blocks(self, structure: Structure) -> None:
        """Paste a structure's blocks with its low corner at home. Nothing falls or pops off."""
        for position, block in structure.blocks():
            if (cell := self._frame.to_world(position)) != self._body.cell:
                self._world[cell] = _to_state(block, self._frame.turns)


@cache
def _to_block(block: State, turns: int) -> Block:
    return Block.of(block.name, turned(block.properties, -turns))


@cache
def _to_state(block: Block, turns: int) -> State:
    return AIR if block.is_air else state(block.name, turned(block.state, turns))
