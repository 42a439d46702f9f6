"""What the game saves with its chunks, and going back to it after a crash. Disks are not in it."""

import random
from collections import Counter, deque
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

from turtlegp.bridge.emulator.body import Body
from turtlegp.bridge.emulator.game import Game
from turtlegp.bridge.emulator.geometry import Cell
from turtlegp.bridge.emulator.inventory import Inventory, Stack
from turtlegp.bridge.emulator.minecraft.fluids import left_by
from turtlegp.bridge.emulator.minecraft.states import State
from turtlegp.bridge.emulator.minecraft.wiring import Port
from turtlegp.bridge.emulator.minecraft.world import Update

_CHUNK = 16
_Value = TypeVar("_Value")


class _SavedTurtle(NamedTuple):
    cell: Cell
    is_placed: bool
    heading: str
    fuel: int
    selected: int
    upgrades: dict[str, str]
    slots: list[Stack | None]


@dataclass(frozen=True, eq=False)
class Snapshot:
    """The world at one instant, with the turtles in it and what the player still carried.

    Attributes:
        tick: When it was taken.
    """

    tick: int
    cells: dict[Cell, State]
    containers: dict[Cell, tuple[Inventory, list[Stack | None]]]
    litter: dict[Cell, Counter[str]]
    texts: dict[Cell, tuple[str, ...]]
    names: dict[Port, str]
    updates: list[tuple[int, Update, Cell]]
    turtles: list[_SavedTurtle]
    deliveries: list[Counter[str]]


def take_snapshot(game: Game) -> Snapshot:
    """Save the world."""
    world = game.world
    return Snapshot(
        game.clock.now,
        world.cells.copy(),
        {cell: (chest, chest.slots.copy()) for cell, chest in world.containers.items()},
        {cell: items.copy() for cell, items in world.litter.items()},
        world.texts.copy(),
        world.wiring.names.copy(),
        world.pending(),
        [_saved(computer.body) for computer in game.computers],
        [items.copy() for items in game.deliveries],
    )


def restore(game: Game, snapshots: Sequence[Snapshot], seed: int) -> None:
    """Load each chunk from one of the snapshots. Those that hold a turtle come from the first."""
    world, first = game.world, snapshots[0]

    def chunk_of(cell: Cell) -> tuple[int, int]:
        x, _, z = world.coordinates(cell)
        return x // _CHUNK, z // _CHUNK

    sources = {chunk_of(turtle.cell): first for turtle in first.turtles}

    def source_of(cell: Cell) -> Snapshot:
        if (chunk := chunk_of(cell)) not in sources:
            sources[chunk] = random.Random(f"{seed} {chunk}").choice(snapshots)
        return sources[chunk]

    def merged(part: Callable[[Snapshot], Mapping[Cell, _Value]]) -> dict[Cell, _Value]:
        return {
            cell: value
            for snapshot in snapshots
            for cell, value in part(snapshot).items()
            if len(snapshots) == 1 or source_of(cell) is snapshot
        }

    world.cells, world.texts = merged(lambda saved: saved.cells), merged(lambda saved: saved.texts)
    world.litter.clear()
    for cell, items in merged(lambda saved: saved.litter).items():
        world.litter[cell] = items.copy()
    world.containers.clear()
    for cell, (chest, slots) in merged(lambda saved: saved.containers).items():
        world.containers[cell], chest.slots = chest, slots.copy()
    world.turtles.clear()
    for computer, saved in zip(game.computers, first.turtles, strict=True):
        _restore_turtle(computer.body, saved)
    # The game would now have two of a turtle that was saved in two chunks. We keep the first.
    for snapshot in snapshots[1:]:
        for cell in (turtle.cell for turtle in snapshot.turtles if turtle.is_placed):
            if source_of(cell) is snapshot and cell not in world.turtles:
                world[cell] = left_by(snapshot.cells[cell])
    world.cancel_updates()
    for snapshot in snapshots:
        for ticks, update, cell in snapshot.updates:
            if source_of(cell) is snapshot:
                world.schedule(ticks, update, cell)
    world.wiring.restore(first.names)
    supplied = source_of(world.frame.to_world((-1, 0, 0)))
    game.deliveries = deque(items.copy() for items in supplied.deliveries)


def _saved(body: Body) -> _SavedTurtle:
    upgrades, slots = body.upgrades.copy(), body.inventory.slots.copy()
    return _SavedTurtle(
        body.cell, body.is_placed, body.heading, body.fuel, body.selected, upgrades, slots
    )


def _restore_turtle(body: Body, saved: _SavedTurtle) -> None:
    body.cell, body.heading = saved.cell, saved.heading
    body.fuel, body.selected = saved.fuel, saved.selected
    body.upgrades, body.inventory.slots = saved.upgrades.copy(), saved.slots.copy()
    if saved.is_placed:
        body.world.turtles[saved.cell] = body
