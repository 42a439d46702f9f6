"""Which block is in which cell."""

from turtlegp.bridge.emulator.geometry import Cell, beside
from turtlegp.bridge.emulator.states import AIR, State

# Home is at the game's y = 64, in a world that runs from -64 to 319.
LOWEST, HIGHEST = -128, 255


class Grid:
    """Flat ground below y = 0 and air above it, without end, but for the `cells` that differ."""

    def __init__(self, ground: State) -> None:
        self.ground = ground
        self.cells: dict[Cell, State] = {}

    def __getitem__(self, cell: Cell) -> State:
        return self.cells.get(cell) or (self.ground if LOWEST <= cell[1] < 0 else AIR)

    def __setitem__(self, cell: Cell, block: State) -> None:
        if block is AIR and cell[1] >= 0:
            self.cells.pop(cell, None)
        else:
            self.cells[cell] = block

    def beside(self, cell: Cell, direction: str) -> State:
        """The block in the neighbouring cell."""
        return self[beside(cell, direction)]
