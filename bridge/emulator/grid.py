"""Which block is in which cell. Cells lie by the compass, and are counted from home."""

from turtlegp.bridge.emulator.geometry import STEPS, Cell
from turtlegp.bridge.emulator.settings import Settings
from turtlegp.bridge.emulator.states import AIR, State, state

_BEDROCK = state("minecraft:bedrock")


class Grid:
    """Flat ground below y = 0 and air above it, without end, but for the `cells` that differ.

    Attributes:
        heights: The y of every layer that can hold a block.
    """

    def __init__(self, settings: Settings) -> None:
        self.settings, self.release = settings, settings.version
        self.ground = state(settings.ground)
        self.cells: dict[Cell, State] = {}
        heights, home = self.release.heights, settings.home[1]
        self.heights = range(heights.start - home, heights.stop - home)

    def __getitem__(self, cell: Cell) -> State:
        return self.cells.get(cell) or (AIR if cell[1] >= 0 else self.underground(cell[1]))

    def __setitem__(self, cell: Cell, block: State) -> None:
        if block is AIR and cell[1] >= 0:
            self.cells.pop(cell, None)
        else:
            self.cells[cell] = block

    def underground(self, y: int) -> State:
        """What the flat world has in a layer below home."""
        lowest = self.heights.start
        return self.ground if y > lowest else _BEDROCK if y == lowest else AIR

    def beside(self, cell: Cell, direction: str) -> State:
        """The block in the neighbouring cell."""
        x, y, z = STEPS[direction]
        return self[cell[0] + x, cell[1] + y, cell[2] + z]

    def coordinates(self, cell: Cell) -> Cell:
        """Where a cell is in the game's own coordinates."""
        x, y, z = self.settings.home
        return cell[0] + x, cell[1] + y, cell[2] + z
