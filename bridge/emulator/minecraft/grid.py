"""Which block is in which cell. Cells lie by the compass, and are counted from home."""

from turtlegp.bridge.emulator.geometry import STEPS, Cell
from turtlegp.bridge.emulator.minecraft.items import block_for, item_for
from turtlegp.bridge.emulator.minecraft.mods import AXES, FACINGS, ModBlock
from turtlegp.bridge.emulator.minecraft.states import AIR, State, default_state, state
from turtlegp.bridge.emulator.settings import Settings
from turtlegp.errors import BridgeError

_BEDROCK = state("minecraft:bedrock")


class Grid:
    """Flat ground below y = 0 and air above it, without end, but for the `cells` that differ.

    Attributes:
        heights: The y of every layer that can hold a block.
        mods: The blocks of mods that it has been told of, by name.
        has_power: Whether there has ever been a source of redstone power. Most worlds have none.
    """

    def __init__(self, settings: Settings) -> None:
        self.settings, self.release = settings, settings.version
        self.ground = state(settings.ground)
        self.cells: dict[Cell, State] = {}
        self.mods: dict[str, ModBlock] = {}
        self.comparator_outputs: dict[Cell, int] = {}
        self.has_power = False
        heights, home = self.release.heights, settings.home[1]
        self.heights = range(heights.start - home, heights.stop - home)

    def __getitem__(self, cell: Cell) -> State:
        return self.cells.get(cell) or (AIR if cell[1] >= 0 else self.underground(cell[1]))

    def __setitem__(self, cell: Cell, block: State) -> None:
        if block is AIR and cell[1] >= 0:
            self.cells.pop(cell, None)
        else:
            self.cells[cell] = block
            self.has_power |= block.gives_power

    def underground(self, y: int) -> State:
        """What the flat world has in a layer below home."""
        lowest = self.heights.start
        return self.ground if y > lowest else _BEDROCK if y == lowest else AIR

    def beside(self, cell: Cell, direction: str) -> State:
        """The block in the neighbouring cell."""
        x, y, z = STEPS[direction]
        return self[cell[0] + x, cell[1] + y, cell[2] + z]

    def define(self, mod: ModBlock) -> None:
        """Learn of a mod's block."""
        if mod.facing not in FACINGS or mod.axis not in AXES:
            raise BridgeError(f"the emulator knows facings {[*FACINGS]} and axes {[*AXES]}")
        self.mods[mod.sample.name] = mod

    def block_for(self, item: str) -> str | None:
        """The block that an item makes when it stands."""
        told = (name for name, mod in self.mods.items() if mod.item == item != name)
        return block_for(item) if item in self.mods else next(told, None) or block_for(item)

    def item_for(self, name: str) -> str:
        """The item that makes a block."""
        return self.mods[name].item if name in self.mods else item_for(name)

    def default_state(self, name: str) -> State:
        """A block before a click has had its say."""
        return self.mods[name].sample if name in self.mods else default_state(name)

    def coordinates(self, cell: Cell) -> Cell:
        """Where a cell is in the game's own coordinates."""
        x, y, z = self.settings.home
        return cell[0] + x, cell[1] + y, cell[2] + z
