"""Which way of setting a schematic into the land suits it."""

import numpy as np

from turtlegp.ground.site import has_groundwork, on_land
from turtlegp.ground.soil import EARTHS, GROUNDS, ground_cells
from turtlegp.rules.buildability import hindered_by_ground, limitations
from turtlegp.world.site import Target

# The shares of the footprint that make a layer the ground's surface.
_GROUND_SHARE, _FILLED_SHARE = 0.25, 0.6
# The share of the lowest layer that is worth raising a build for.
_RAISING_SHARE = 0.2
_GRASS = frozenset({"minecraft:grass_block"})
_EARTHS = EARTHS | {"minecraft:dirt_path", "minecraft:farmland"}


def suggested_sink(target: Target) -> int:
    """How many layers to bury, up to the schematic's own surface, or -1 to raise it."""
    return _ground_layers(target) or -(_gained_by_raising(target) > 0)


def suggestions(target: Target) -> list[str]:
    """Sentences that name the flags worth trying for a target that stands on flat ground."""
    if has_groundwork(target):
        return []
    lines = []
    if layers := _ground_layers(target):
        what = "layer is" if layers == 1 else f"{layers} layers are"
        lines.append(
            f"Its lowest {what} ground, and would stand as a mound."
            f" To set it into the land, add --sink {layers} --clear."
        )
    elif gained := _gained_by_raising(target):
        lines.append(
            f"A turtle cannot make {gained:,} of its lowest blocks on the ground."
            " To build it one block higher, add --sink -1."
        )
    return [
        *lines,
        "On uneven land, --level --clear digs hills and trees out of the box,"
        " and --foundation cobblestone fills the dips under it.",
    ]


def _ground_layers(target: Target) -> int:
    """The layers up to the schematic's own surface."""
    box = target.area.cropped()
    grass, earth, ground = (
        ground_cells(box, names).mean(axis=(0, 2)) >= _GROUND_SHARE
        for names in (_GRASS, _EARTHS, GROUNDS | _EARTHS)
    )
    # A cellar may leave the layers under the surface largely hollow.
    is_ground = np.logical_and.accumulate(ground)
    is_full = (box.cells > 0).mean(axis=(0, 2)) >= _FILLED_SHARE
    surfaces = np.flatnonzero(is_ground & (grass | earth & is_full))
    layers = int(surfaces.max(initial=-1)) + 1
    # What is earth to its top, such as a wall of sand, is a building and not its ground.
    return layers if layers < box.size[1] or grass.any() else 0


def _gained_by_raising(target: Target) -> int:
    """How many more blocks come out right one block higher, if that is much of the floor."""
    least = _RAISING_SHARE * np.count_nonzero(target.area.cells[:, 0])
    if not 0 < least <= hindered_by_ground(target):
        return 0
    flat = limitations(target)
    gained = len(flat) - len(limitations(on_land(target, sink=-1)))
    return gained if gained >= least else 0
