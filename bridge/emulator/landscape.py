"""Seeded land to build on: rolling hills with trees, flowers, sand, gravel and ponds."""

import math
import random
from collections.abc import Iterator
from itertools import product

from turtlegp.bridge.emulator.site import EmulatedSite
from turtlegp.bridge.emulator.supply import supply_positions
from turtlegp.world.blocks import AIR, Block
from turtlegp.world.geometry import Position

Column = tuple[int, int]

# The land goes on this far round the area, and eases to flat over half as much.
_MARGIN = 8
_SOIL_DEPTH, _ROCK_DEPTH = 3, 6
# The top layer of a pond, which is below the flat land round it.
_WATER_LEVEL = -2
_PLANTS = ("short_grass",) * 5 + ("poppy", "dandelion", "cornflower", "tall_grass", "peony")
_ROCKS = ("stone",) * 40 + ("andesite", "granite", "coal_ore", "iron_ore", "gravel")


def add_landscape(
    site: EmulatedSite,
    seed: int,
    size: Position,
    *,
    relief: float = 4,
    dips: bool = True,
    water: bool = False,
    trees: float = 0.01,
    plants: float = 0.15,
    loose: float = 0.15,
) -> None:
    """Cover a work area of this size, and the land round it, with hills. Home stays at y = 0.

    Args:
        relief: About how many cells the hills rise and the dips sink.
        water: Whether the deeper dips are ponds.
        trees: The share of the columns that have a tree.
        plants: The share that have grass or a flower.
        loose: About the share that are sand or gravel, several cells deep.
    """
    rng = random.Random(seed)
    turtles = len(site.game.computers)
    modems, containers = supply_positions(site.settings, turtles)
    kept = {(x, z) for x, _, z in modems + containers} | {(0, z) for z in range(turtles)}
    xs, zs = range(-_MARGIN, size[0] + _MARGIN), range(-_MARGIN, max(size[2], turtles) + _MARGIN)
    hills, patches = _Waves(rng, 14, 40), _Waves(rng, 7, 16)

    blocks: dict[Position, str] = {}
    meadow: dict[Column, int] = {}
    for x, z in product(xs, zs):
        to_edge = min(x - xs[0], xs[-1] - x, z - zs[0], zs[-1] - z)
        to_home = min(math.dist((x, z), column) for column in kept)
        height = round(relief * hills.at(x, z) * min(1, min(to_edge, to_home) / (_MARGIN / 2)))
        height = height if dips else abs(height)
        patch, is_pond = patches.at(x, z), water and height <= _WATER_LEVEL
        soil = "dirt" if abs(patch) < 1.3 * (1 - loose) else "sand" if patch > 0 else "gravel"
        for y in range(min(height, 0) - _ROCK_DEPTH, max(height, 0)):
            if y >= height:
                blocks[x, y, z] = "water[level=0]" if is_pond and y <= _WATER_LEVEL else "air"
            else:
                blocks[x, y, z] = soil if y >= height - _SOIL_DEPTH else rng.choice(_ROCKS)
        if soil == "dirt" and not is_pond:
            blocks[x, height - 1, z] = "grass_block"
            if to_home > 0:
                meadow[x, z] = height

    for (x, z), height in meadow.items():
        roll = rng.random()
        if roll < trees and min(math.dist((x, z), column) for column in kept) > 3:
            blocks[x, height - 1, z] = "dirt"
            grown = _tree(rng, (x, height, z))
        else:
            grown = _plant(rng, (x, height, z)) if roll > 1 - plants else iter(())
        for position, text in grown:
            if "_log" in text or blocks.get(position, "air") == "air":
                blocks[position] = text
    _paste(site, blocks, kept)


def _paste(site: EmulatedSite, blocks: dict[Position, str], kept: set[Column]) -> None:
    parsed = {text: Block.parse(text) for text in set(blocks.values())}
    for (x, y, z), text in blocks.items():
        # A crown may have taken the place of a tall plant's top.
        is_cut = "half=lower" in text and "half=upper" not in blocks[x, y + 1, z]
        is_cut |= "half=upper" in text and "half=lower" not in blocks[x, y - 1, z]
        if y < 0 or (x, z) not in kept:
            site.paste((x, y, z), AIR if is_cut else parsed[text])


class _Waves:
    """A smooth random surface, mostly between -1 and 1."""

    def __init__(self, rng: random.Random, shortest: float, longest: float) -> None:
        self._waves = [
            (math.tau / rng.uniform(shortest, longest), *(rng.uniform(0, math.tau) for _ in "ab"))
            for _ in range(4)
        ]

    def at(self, x: int, z: int) -> float:
        return 0.6 * sum(
            math.sin(rate * (x * math.cos(angle) + z * math.sin(angle)) + phase)
            for rate, angle, phase in self._waves
        )


def _plant(rng: random.Random, position: Position) -> Iterator[tuple[Position, str]]:
    (x, y, z), name = position, rng.choice(_PLANTS)
    if name in ("tall_grass", "peony"):
        yield from ((position, f"{name}[half=lower]"), ((x, y + 1, z), f"{name}[half=upper]"))
    else:
        yield position, name


def _tree(rng: random.Random, root: Position) -> Iterator[tuple[Position, str]]:
    (x, y, z), wood, height = root, rng.choice(("oak", "birch")), rng.randint(4, 6)
    for level in range(height):
        yield (x, y + level, z), f"{wood}_log[axis=y]"
    for level, radius in ((height - 3, 2), (height - 2, 2), (height - 1, 1), (height, 1)):
        for dx, dz in product(range(-radius, radius + 1), repeat=2):
            if abs(dx) + abs(dz) < 2 * radius or rng.random() < 0.5:
                yield (x + dx, y + level, z + dz), f"{wood}_leaves[persistent=false]"
