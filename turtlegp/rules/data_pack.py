"""A data pack that lets turtles click the blocks whose state a click changes."""

import io
import json
import zipfile

from turtlegp.rules.catalogue import Version

NAME = "turtlegp-data-pack.zip"

_CLICKABLE = (
    "#minecraft:trapdoors",
    "#minecraft:doors",
    "#minecraft:fence_gates",
    "minecraft:lever",
    "minecraft:repeater",
    "minecraft:comparator",
    "minecraft:note_block",
    "minecraft:daylight_detector",
    "minecraft:flower_pot",
    "minecraft:cake",
)
# The game's number for its format of data packs, by the first version that has it.
_FORMATS: dict[Version, int] = {
    (1, 19, 4): 12,
    (1, 20): 15,
    (1, 20, 2): 18,
    (1, 20, 3): 26,
    (1, 21): 48,
    (1, 21, 2): 57,
    (1, 21, 4): 61,
    (1, 21, 5): 71,
    (1, 21, 6): 80,
    (1, 21, 7): 81,
}
_LATEST_FORMAT = 1_000


def data_pack(version: Version) -> bytes:
    """The zip file for a version in which the pack works."""
    number = _FORMATS[max(known for known in _FORMATS if known <= version)]
    description = {
        "description": "Lets turtles open trapdoors, doors and gates",
        "pack_format": number,
        # Later versions go by a range, and have spelt it in two ways.
        "supported_formats": [number, _LATEST_FORMAT],
        "min_format": number,
        "max_format": _LATEST_FORMAT,
    }
    tag = {"replace": False, "values": _CLICKABLE}
    # The folder lost its plural in 1.21. Each version ignores the other.
    files = {f"data/computercraft/tags/{f}/turtle_can_use.json": tag for f in ("blocks", "block")}
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, content in {"pack.mcmeta": {"pack": description}, **files}.items():
            archive.writestr(zipfile.ZipInfo(name), json.dumps(content, indent=2))
    return stream.getvalue()
