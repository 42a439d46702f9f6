"""How bright a cell is, for crops and mushrooms. They go by full daylight, even at night."""

from turtlegp.bridge.emulator.geometry import OPPOSITE, STEPS, Cell, beside
from turtlegp.bridge.emulator.minecraft.grid import Grid
from turtlegp.bridge.emulator.minecraft.shapes import FULL, is_see_through
from turtlegp.bridge.emulator.minecraft.states import AIR, State, matches

BRIGHTEST = 15
_HIGHEST_ROOF = 64
_LAMPS = (
    (15, ("glowstone", "sea_lantern", "lantern", "*copper_lantern", "jack_o_lantern", "beacon")),
    (15, ("shroomlight", "*_froglight", "campfire", "redstone_lamp", "lava", "fire", "conduit")),
    (14, ("torch", "wall_torch", "copper_*torch", "end_rod")),
    (10, ("soul_*torch", "soul_lantern", "soul_campfire", "crying_obsidian")),
)


def sees_sky(grid: Grid, cell: Cell) -> bool:
    """Whether daylight falls straight on a cell."""
    x, y, z = cell
    for height in range(y + 1, y + _HIGHEST_ROOF):
        block = grid[x, height, z]
        if block is not AIR and (
            block.kind.liquid
            or block.kind.like == "oak_leaves"
            or _blocks(block, "up")
            or _blocks(block, "down")
        ):
            return False
    return True


def is_lit(grid: Grid, cell: Cell, level: int) -> bool:
    """Whether the light in a cell is at least this bright. It fades by one with each step."""
    seen, ring = {cell}, [cell]
    for needed in range(level, BRIGHTEST + 1):
        following = []
        for here in ring:
            block = grid[here]
            if _glow(block) >= needed or (not _blocks(block, "up") and sees_sky(grid, here)):
                return True
            for direction in STEPS:
                there = beside(here, direction)
                if there in seen or _blocks(block, direction):
                    continue
                if _glow(grid[there]) or not _blocks(grid[there], OPPOSITE[direction]):
                    seen.add(there)
                    following.append(there)
        ring = following
    return False


def _blocks(block: State, side: str) -> bool:
    return bool(block.shape & FULL[side]) and not is_see_through(block)


def _glow(block: State) -> int:
    if block is AIR or block["lit"] == "false":
        return 0
    return next((level for level, names in _LAMPS if matches(block.name, names)), 0)
