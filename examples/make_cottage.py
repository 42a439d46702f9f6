"""Draw the example cottage, and save it as `cottage.schem` beside this script.

The house is 11 blocks from west to east (x) and 7 from north to south (z). Its porch faces south.
"""

from itertools import product
from pathlib import Path

from turtlegp.schematic import write_schematic
from turtlegp.world.blocks import Block
from turtlegp.world.geometry import Position
from turtlegp.world.structure import Structure

WEST, EAST, NORTH, SOUTH = 1, 11, 1, 7
MIDDLE, RIDGE = 6, 4
EAVES = 5
WINDOW = (2, 3)
PORCH = SOUTH + 2

PLASTER, LOG, TILE = "white_concrete", "spruce_log", "brick"

Span = int | tuple[int, int]


class Drawing:
    """Blocks by position. What is drawn later covers what was drawn before."""

    def __init__(self) -> None:
        self.blocks: dict[Position, Block] = {}

    def fill(self, x: Span, y: Span, z: Span, block: str) -> None:
        """Fill a box. Each side is one coordinate, or the first and the last."""
        xs, ys, zs = (range(s[0], s[1] + 1) if isinstance(s, tuple) else [s] for s in (x, y, z))
        self.blocks |= dict.fromkeys(product(xs, ys, zs), Block.parse(block))


def stairs(material: str, facing: str, shape: str = "straight") -> str:
    return f"{material}_stairs[facing={facing},half=bottom,shape={shape}]"


def draw_walls(house: Drawing) -> None:
    house.fill((WEST, EAST), 0, (NORTH, SOUTH), "cobblestone")
    house.fill((WEST + 1, EAST - 1), 0, (NORTH + 1, SOUTH - 1), "spruce_planks")
    for z in (NORTH, SOUTH):
        house.fill((WEST, EAST), (1, EAVES), z, PLASTER)
        house.fill((WEST, EAST), EAVES, z, f"{LOG}[axis=x]")
        for x in (WEST + 1, EAST - 2):
            house.fill((x, x + 1), WINDOW, z, "glass")
    house.fill((MIDDLE - 1, MIDDLE + 1), WINDOW, NORTH, "glass")
    for x in (WEST, EAST):
        house.fill(x, (1, EAVES), (NORTH + 1, SOUTH - 1), PLASTER)
        house.fill(x, EAVES, (NORTH + 1, SOUTH - 1), f"{LOG}[axis=z]")
        house.fill(x, WINDOW, (RIDGE - 1, RIDGE + 1), "glass")
        for rise in (1, 2, 3):
            house.fill(x, EAVES + rise, (NORTH + rise, SOUTH - rise), PLASTER)
        house.fill(x, EAVES + 1, RIDGE, "glass")
    for x, z in product((WEST, MIDDLE - 2, MIDDLE + 2, EAST), (NORTH, SOUTH)):
        house.fill(x, (0, EAVES), z, f"{LOG}[axis=y]")


def draw_roof(house: Drawing) -> None:
    length = (WEST - 1, EAST + 1)
    for rise in range(4):
        house.fill(length, EAVES + rise, NORTH - 1 + rise, stairs(TILE, "south"))
        house.fill(length, EAVES + rise, SOUTH + 1 - rise, stairs(TILE, "north"))
    house.fill(length, EAVES + 3, RIDGE, f"{LOG}[axis=x]")
    house.fill(length, EAVES + 4, RIDGE, f"{TILE}_slab[type=bottom]")


def draw_front_gable(house: Drawing) -> None:
    house.fill((MIDDLE - 2, MIDDLE + 2), EAVES, SOUTH + 1, "air")
    house.fill((MIDDLE - 1, MIDDLE + 1), (EAVES + 1, EAVES + 2), SOUTH, PLASTER)
    house.fill(MIDDLE, EAVES + 1, SOUTH, "glass")
    for rise in range(3):
        y, valley = EAVES + rise, SOUTH + 1 - rise
        for x, facing, corner in (
            (MIDDLE - 3 + rise, "east", "inner_left"),
            (MIDDLE + 3 - rise, "west", "inner_right"),
        ):
            house.fill(x, y, (valley, SOUTH + 1), stairs(TILE, facing))
            house.fill(x, y, valley, stairs(TILE, facing, corner))
    house.fill(MIDDLE, EAVES + 2, (SOUTH - 1, SOUTH + 1), f"{LOG}[axis=z]")
    house.fill(MIDDLE, EAVES + 3, (SOUTH - 1, SOUTH + 1), f"{TILE}_slab[type=bottom]")


def draw_porch(house: Drawing) -> None:
    house.fill((MIDDLE - 2, MIDDLE + 2), 0, (SOUTH + 1, PORCH), "cobblestone")
    house.fill((MIDDLE - 1, MIDDLE + 1), 0, SOUTH + 1, "spruce_planks")
    house.fill((MIDDLE - 1, MIDDLE + 1), 0, PORCH, stairs("cobblestone", "north"))
    for x in (MIDDLE - 2, MIDDLE + 2):
        house.fill(x, 1, PORCH, "lantern[hanging=false]")
    house.fill(MIDDLE, 1, SOUTH, "oak_door[facing=north,half=lower]")
    house.fill(MIDDLE, 2, SOUTH, "oak_door[facing=north,half=upper]")


def draw_chimney_and_hedge(house: Drawing) -> None:
    house.fill(EAST - 1, (1, EAVES + 5), RIDGE - 2, "stone_bricks")
    house.fill(EAST - 1, 1, RIDGE - 1, "furnace[facing=west]")
    for x in (WEST, MIDDLE + 3):
        house.fill((x, x + 2), 0, SOUTH + 1, "oak_leaves[persistent=true]")
    for x in (WEST - 1, EAST + 1):
        house.fill(x, 0, (RIDGE - 1, RIDGE + 1), "oak_leaves[persistent=true]")


def cottage() -> Structure:
    house = Drawing()
    for draw in (draw_walls, draw_roof, draw_front_gable, draw_porch, draw_chimney_and_hedge):
        draw(house)
    return Structure.from_blocks(house.blocks)


if __name__ == "__main__":
    write_schematic(cottage(), Path(__file__).with_name("cottage.schem"))
