"""One right click by a player who holds a block."""

from dataclasses import dataclass

from turtlegp.bridge.emulator.geometry import AXIS, OPPOSITE, STEPS, Cell, beside, clockwise
from turtlegp.bridge.emulator.minecraft.grid import Grid
from turtlegp.bridge.emulator.minecraft.states import State


@dataclass
class Click:
    """A click on the `face` of the block in `clicked`. Side faces are hit in their lower half.

    Attributes:
        yaw: The compass direction that the player faces, even when he looks up or down.
        replacing: Whether the new block takes the place of the clicked one.
        cell: Where the new block goes.
    """

    grid: Grid
    item: str
    clicked: Cell
    face: str
    yaw: str

    def __post_init__(self) -> None:
        # The game asks the clicked block before it knows the answer, and assumes a yes meanwhile.
        self.replacing, self.cell = True, self.clicked
        self.replacing = self.can_replace(self.grid[self.clicked])
        self.cell = self.clicked if self.replacing else beside(self.clicked, self.face)

    @property
    def look(self) -> str:
        """The way that the player looks, which is straight at the face."""
        return OPPOSITE[self.face]

    @property
    def gaze(self) -> str:
        """The same, but where the game clamps the mod's pitch for up, so that it is down."""
        return "down" if self.look == "up" and self.grid.settings.clamps_pitch else self.look

    @property
    def is_high(self) -> bool:
        """Whether the game takes the click to be in the upper half of the new block's cell."""
        if AXIS[self.face] == "y":
            return self.face == "down"
        return (
            self.grid.release.clicks_near_world_origin and self.grid.coordinates(self.cell)[1] < 0
        )

    @property
    def is_to_the_right(self) -> bool:
        """Whether the game takes the click to be right of the middle, which it never really is."""
        x, _, z = self.grid.coordinates(self.cell)
        right_x, _, right_z = STEPS[clockwise(self.yaw)]
        return self.grid.release.clicks_near_world_origin and x * right_x + z * right_z < 0

    def nearest_directions(self) -> list[str]:
        """All six directions, from the one nearest to the player's gaze to the farthest."""
        # Ties are broken by rounding in the game's table of sines, so the compass matters.
        right = clockwise(self.yaw)
        if AXIS[self.look] == "y":
            nearest = [self.look, self.yaw, right]
        elif self.yaw in ("north", "east"):
            nearest = [self.yaw, right, "down"]
        else:
            nearest = [self.yaw, "down", right]
        return nearest + [OPPOSITE[direction] for direction in reversed(nearest)]

    def can_replace(self, block: State) -> bool:
        """Whether the held item may go into a cell that holds this block."""
        kind = block.kind
        if self.grid.item_for(block.name) != self.item:
            return (kind.replaceable or kind.response == "lichen") and block["layers"] in ("", "1")
        if kind.response == "slab" and block["type"] != "double":
            onto_open_half = (self.face == "up") == (block["type"] == "bottom")
            if AXIS[self.face] != "y":
                onto_open_half = self.is_high == (block["type"] == "bottom")
            return onto_open_half or not self.replacing
        if kind.stacks and int(block[kind.stacks[0]] or 1) < kind.stacks[1]:
            return block.name != "minecraft:snow" or self.face == "up" or not self.replacing
        return kind.support in ("vine", "scaffolding")
