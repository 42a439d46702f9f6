"""The colour of a block, from the words in its name."""

import colorsys
import tomllib
import zlib
from collections.abc import Iterable
from functools import cache
from importlib.resources import files
from typing import Any

from turtlegp.world.blocks import Block

# Red, green, blue and opacity, from 0 to 255.
Colour = tuple[int, ...]

_BARK = "log", "wood", "stem", "hyphae"


@cache
def data(name: str) -> dict[str, Any]:
    """The content of `data/<name>.toml`."""
    return tomllib.loads((files(__package__) / "data" / f"{name}.toml").read_text("utf-8"))


def colours_of(block: Block) -> tuple[Colour, Colour]:
    """The colours of a block's sides and of its top. An unknown block gets a muted one by name."""
    table = data("colours")
    # Plurals fit too: `bricks` is `brick`.
    words = f"_{block.name.rpartition(':')[2]}_"
    words += words.replace("s_", "_")

    def first(keys: Iterable[str]) -> str:
        return next((key for key in keys if f"_{key}_" in words), "")

    if key := first(table["before"]):
        return _parsed(table["before"][key])
    if key := first(table["dyes"]):
        dye = _parsed(table["dyes"][key])[0]
        if kind := table["dyed"].get(first(table["dyed"])):
            dye = _mixed(_parsed(kind["base"])[0], dye, kind["share"])
        return dye, dye
    if key := first(table["woods"]):
        planks, bark, leaves = table["woods"][key]
        if first(["leaves"]):
            return _parsed(leaves)
        if first(_BARK) and not first(["stripped"]):
            shows_rings = first(["log", "stem"]) and block.state.get("axis", "y") == "y"
            return _parsed(f"{bark} {planks}" if shows_rings else bark)
        return _parsed(planks)
    if key := first(table["after"]):
        return _parsed(table["after"][key])
    hue = zlib.crc32(block.name.encode("utf-8", "replace")) / 2**32
    muted = (*(round(255 * part) for part in colorsys.hsv_to_rgb(hue, 0.22, 0.62)), 255)
    return muted, muted


def _parsed(text: str) -> tuple[Colour, Colour]:
    colours = [tuple(bytes.fromhex(word.ljust(8, "f"))) for word in text.split()]
    return colours[0], colours[-1]


def _mixed(base: Colour, dye: Colour, share: float) -> Colour:
    mixed = (round(old + share * (new - old)) for old, new in zip(base[:3], dye[:3], strict=True))
    return (*mixed, base[3])
