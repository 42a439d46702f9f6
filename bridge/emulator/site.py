"""The emulated world as a player meets it: a site to look at and to meddle with."""

import json
import time
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache, partial
from itertools import product
from pathlib import Path
from typing import NamedTuple

from turtlegp.bridge.emulator.body import Body
from turtlegp.bridge.emulator.game import SETTLING_TICKS, Game
from turtlegp.bridge.emulator.geometry import COMPASS, Cell, turned
from turtlegp.bridge.emulator.minecraft.fluids import left_by
from turtlegp.bridge.emulator.minecraft.items import item_for
from turtlegp.bridge.emulator.minecraft.mods import ModBlock
from turtlegp.bridge.emulator.minecraft.states import AIR, TURTLE, State, default_state, state
from turtlegp.bridge.emulator.snapshots import Snapshot, restore, take_snapshot
from turtlegp.bridge.emulator.supply import supply_positions
from turtlegp.errors import BridgeError
from turtlegp.world.blocks import Block
from turtlegp.world.geometry import Pose, Position, contains
from turtlegp.world.structure import Structure

_ACTIONS = ("forward", "back", "up", "down", "turn", "place", "dig")


class Action(NamedTuple):
    """A move, turn, place or dig that succeeded.

    Attributes:
        turtle: Its place in the row, from 0.
        at: Its position afterwards.
        item: What was placed, or the tool that dug.
    """

    tick: int
    turtle: int
    call: str
    at: Position
    heading: int
    item: str | None = None


class EmulatedSite:
    """What a `Turtle` and a `Crew` have in common.

    Positions and block states are the site's here. Lua sees the states by the compass.
    """

    def __init__(self, game: Game) -> None:
        self.game, self.settings = game, game.settings
        self._world, self._frame = game.world, game.world.frame

    def stop(self) -> None:
        """Make the run return, with the power off. This alone is safe from another thread."""
        self.game.stop()

    def pause(self, seconds: float) -> None:
        """Pause the game for some real time. Sockets stay open, but no tick passes."""
        time.sleep(seconds)

    @property
    def clock(self) -> int:
        """The ticks since the game was made."""
        return self.game.clock.now

    # Crashes

    def snapshot(self) -> Snapshot:
        """Save the blocks, the items, and every turtle's pose and fuel, as the game does."""
        return take_snapshot(self.game)

    def roll_back(self, snapshot: Snapshot, *others: Snapshot, seed: int = 0) -> None:
        """Crash: the power goes and the world is as it was saved, but the disks are not.

        With `others`, each chunk of 16 x 16 columns that has no turtle in `snapshot` comes from
        one of all the snapshots, which the seed chooses.
        """
        self.game.cut_power()
        restore(self.game, (snapshot, *others), seed)

    # The world's own record

    def on_action(self, listener: Callable[[Action], None] | None) -> None:
        """Have a function called after every move, turn, place and dig of any turtle."""

        def report(turtle: int, body: Body, call: str, item: str) -> None:
            if listener and call.startswith(_ACTIONS):
                pose = self._pose_of(body)
                listener(Action(self.clock, turtle, call, pose.position, pose[3], item or None))

        for turtle, computer in enumerate(self.game.computers):
            computer.scheduler.on_success = listener and partial(report, turtle, computer.body)

    @contextmanager
    def tracing(self, path: Path) -> Iterator[None]:
        """Write a line of JSON to a file for each `Action`, as it happens."""

        def write(action: Action) -> None:
            fields = {key: value for key, value in action._asdict().items() if value is not None}
            file.write(json.dumps(fields) + "\n")

        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            file = path.open("w", encoding="utf-8", newline="\n")
        except OSError as cause:
            raise BridgeError(f"cannot write {path}: {cause.strerror}") from None
        with file:
            self.on_action(write)
            try:
                yield
            finally:
                self.on_action(None)

    # Blocks and items

    @property
    def litter(self) -> Counter[str]:
        """The items that lie about in the world."""
        return sum(self._world.litter.values(), Counter())

    @property
    def incidents(self) -> Counter[str]:
        """How often an `observer`, a `piston`, `tnt` or a `golem` has been set off."""
        return self._world.incidents

    def supplies(self) -> dict[str, int]:
        """How many of each item the chest or the store holds."""
        return dict(sum((Counter(one.counts()) for one in self.game.supply), Counter[str]()))

    @property
    def touched_ground(self) -> bool:
        """Whether anything below y = 0 differs from flat ground."""
        return any(cell[1] < 0 for cell in self._world.cells)

    def block(self, position: Position) -> Block:
        """What is in a cell. A turtle counts as air."""
        cell = self._frame.to_world(position)
        return _to_block(AIR if cell in self._world.turtles else self._world[cell], self._turns)

    def sign_text(self, position: Position) -> tuple[str, ...]:
        """The four lines on the front of a sign."""
        return self._world.texts.get(self._frame.to_world(position), ("",) * 4)

    def landscape(self) -> dict[Position, Block]:
        """Every cell that differs from flat ground, but those of the turtles and their supply."""
        modems, containers = supply_positions(self.settings, len(self.game.computers))
        supply = {*modems, *containers}
        cells = (cell for cell in self._world.cells if cell not in self._world.turtles)
        positions = map(self._frame.to_site, cells)
        return {position: self.block(position) for position in positions if position not in supply}

    def blocks(self) -> dict[Position, Block]:
        """Every block from y = 0 up, but the turtles and their supply."""
        return {at: block for at, block in self.landscape().items() if at[1] >= 0}

    def structure(self, size: Position, origin: Position = (0, 0, 0)) -> Structure:
        """The box of this size whose low corner is `origin`, with any ground that is in it."""
        blocks = self.blocks()
        ranges = (range(low, low + extent) for low, extent in zip(origin, size, strict=True))
        xs, ys, zs = ranges
        for x, y, z in product(xs, range(ys.start, min(ys.stop, 0)), zs):
            blocks[x, y, z] = self.block((x, y, z))
        moved = {_minus(position, origin): block for position, block in blocks.items()}
        return Structure.from_blocks({at: moved[at] for at in moved if contains(size, at)}, size)

    def changes_since(self, snapshot: Snapshot) -> dict[Position, tuple[Block, Block]]:
        """Each cell that differs from a snapshot, with its block then and now. Turtles are air."""

        def block_in(cells: dict[Cell, State], cell: Cell) -> Block:
            found = cells.get(cell) or (AIR if cell[1] >= 0 else self._world.underground(cell[1]))
            return _to_block(left_by(found) if found.name == TURTLE.name else found, self._turns)

        then, now = snapshot.cells, self._world.cells
        differing = {cell for cell, _ in then.items() ^ now.items()}
        pairs = {cell: (block_in(then, cell), block_in(now, cell)) for cell in differing}
        return {self._frame.to_site(at): pair for at, pair in pairs.items() if pair[0] != pair[1]}

    def set_block(self, position: Position, block: Block | str) -> None:
        """Change a cell, as a player would. What depended on it falls or pops off."""
        cell = self._frame.to_world(position)
        if cell in self._world.turtles:
            raise BridgeError(f"the emulated turtle is in cell {position}; choose another")
        block = Block.parse(block) if isinstance(block, str) else block
        self._world.change({cell: _to_state(block, self._turns)})
        self._world.pass_ticks(SETTLING_TICKS)

    def set_blocks(self, structure: Structure, origin: Position = (0, 0, 0)) -> None:
        """Paste a structure's blocks with its low corner at `origin`. Nothing falls or pops off."""
        for (x, y, z), block in structure.blocks():
            self.paste((x + origin[0], y + origin[1], z + origin[2]), block)

    def define_mod_block(
        self,
        block: Block | str,
        *,
        item: str | None = None,
        facing: str = "furnace",
        axis: str = "log",
    ) -> None:
        """Tell the game of a mod's block: its properties, its item, and how it turns.

        The conventions for `facing` and `axis` have the names that they have in a rules file.
        """
        block = Block.parse(block) if isinstance(block, str) else block
        sample = _to_state(block, self._turns)
        if sample.kind.like:
            usual = default_state(block.name).properties
            sample = sample.having(**{key: usual[key] for key in usual.keys() & block.state})
        self._world.define(ModBlock(sample, item or item_for(block.name), facing, axis))

    def paste(self, position: Position, block: Block) -> None:
        """Change a cell without its neighbours noticing. A turtle stays where it is."""
        if (cell := self._frame.to_world(position)) not in self._world.turtles:
            self._world[cell] = _to_state(block, self._turns)

    @property
    def _turns(self) -> int:
        return self._frame.turns

    def _pose_of(self, body: Body) -> Pose:
        heading = (COMPASS.index(body.heading) - self._turns) % 4
        return Pose(*self._frame.to_site(body.cell), heading)


def _minus(position: Position, origin: Position) -> Position:
    return position[0] - origin[0], position[1] - origin[1], position[2] - origin[2]


@cache
def _to_block(block: State, turns: int) -> Block:
    return Block.of(block.name, turned(block.properties, -turns))


@cache
def _to_state(block: Block, turns: int) -> State:
    return AIR if block.is_air else state(block.name, turned(block.state, turns))
