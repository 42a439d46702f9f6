"""The blocks, and what follows when one changes: others pop off or fall."""

from collections import Counter, defaultdict

from turtlegp.bridge.emulator.geometry import STEPS, Cell, beside
from turtlegp.bridge.emulator.grid import Grid
from turtlegp.bridge.emulator.holders import is_held, other_half
from turtlegp.bridge.emulator.inventory import Inventory
from turtlegp.bridge.emulator.items import item_for, loot
from turtlegp.bridge.emulator.shapes import stair_shape
from turtlegp.bridge.emulator.states import AIR, WATER, State, matches

_CONTAINERS = ("chest", "trapped_chest", "barrel", "*shulker_box")
_CONTAINER_SLOTS = 27


class World(Grid):
    """A grid that obeys the game. Assigning to a cell does not, like pasting a schematic.

    Attributes:
        litter: The items that lie about, by cell.
    """

    def __init__(self, ground: State) -> None:
        super().__init__(ground)
        self.containers: dict[Cell, Inventory] = {}
        self.litter: defaultdict[Cell, Counter[str]] = defaultdict(Counter)

    def container(self, cell: Cell) -> Inventory | None:
        """The slots of the chest in a cell, if there is one."""
        if cell not in self.containers and matches(self[cell].name, _CONTAINERS):
            self.containers[cell] = Inventory(_CONTAINER_SLOTS)
        return self.containers.get(cell)

    def observe(self, cell: Cell) -> State:
        """A block, with the shape that its neighbours give it."""
        block = self[cell]
        return (
            block.having(shape=stair_shape(self, cell)) if block.kind.shape == "stairs" else block
        )

    def change(self, changes: dict[Cell, State]) -> None:
        """Set blocks, then let them and their neighbours react."""
        for cell, block in changes.items():
            self[cell] = block
            if (container := self.containers.get(cell)) and not matches(block.name, _CONTAINERS):
                self.litter[cell].update(container.counts())
                del self.containers[cell]
        disturbed = list(changes)
        while disturbed:
            x, y, z = disturbed.pop()
            for dx, dy, dz in ((0, 0, 0), *STEPS.values()):
                cell = (x + dx, y + dy, z + dz)
                found = self.cells.get(cell)
                if found and (found.kind.holder or found.kind.falls):
                    disturbed += self._react(cell, found)

    def _react(self, cell: Cell, block: State) -> list[Cell]:
        """Let one block fall or pop off if it must. Returns the cells that changed."""
        if block.kind.falls:
            return self._fall(cell, block)
        partner = other_half(cell, block)
        is_whole = partner is None or self[partner].name == block.name
        if is_whole and is_held(self, cell, block):
            return []
        self[cell] = left_by(block)
        if is_whole:
            item, count = loot(block)
            self.litter[cell][item] += count
        return [cell]

    def _fall(self, cell: Cell, block: State) -> list[Cell]:
        rest = cell
        while self.beside(rest, "down").kind.replaceable:
            rest = beside(rest, "down")
        if rest == cell:
            return []
        self[cell] = AIR
        below = self.beside(rest, "down")
        if below["type"] == "bottom" or not below.kind.solid:
            self.litter[rest][item_for(block.name)] += 1
        else:
            self[rest] = block
        return [cell, rest]


def left_by(block: State) -> State:
    """What remains in a cell when a block goes."""
    return WATER if block["waterlogged"] == "true" else AIR


def is_source(block: State, fluid: State) -> bool:
    """Whether a block is a still source of that fluid."""
    return block.name == fluid.name and block["level"] in ("", "0")


def waterlogged_in(block: State, present: State) -> State:
    """A block as it comes out in a cell that holds `present`."""
    if not block.kind.wet or present is AIR:
        return block
    is_wet = is_source(present, WATER) or present["waterlogged"] == "true"
    return block.having(waterlogged=str(is_wet and block["type"] != "double").lower())
