"""The files that `reading.py` times: a real one stacked tenfold, and bad ones at the limits.

python benchmarks/reading_files.py FOLDER [LEGACY_SCHEMATIC]
"""

import gzip
import struct
import sys
from collections.abc import Iterator
from pathlib import Path

import nbtlib
import numpy as np

from turtlegp.schematic.limits import (
    MAX_BYTES,
    MAX_CELLS,
    MAX_ENTITIES,
    MAX_FIELDS,
    MAX_REGIONS,
    MAX_STATES,
    MAX_TAGS,
)

STACK = 10
SIDE = round(MAX_CELLS ** (1 / 3))


def stacked(path: Path) -> nbtlib.File:
    """A legacy schematic with copies of itself on top, block entities included."""
    root = nbtlib.load(path)
    height = int(root["Height"])
    for name in ("Blocks", "Data"):
        root[name] = nbtlib.ByteArray(np.tile(np.asarray(root[name]), STACK))
    root["TileEntities"] = nbtlib.List[nbtlib.Compound](
        {**entity, "y": nbtlib.Int(entity["y"] + floor * height)}
        for floor in range(STACK)
        for entity in root["TileEntities"]
    )
    root["Height"] = nbtlib.Short(height * STACK)
    return root


def text(value: str) -> bytes:
    return struct.pack(">H", len(value)) + value.encode()


def tag(kind: int, name: str, payload: bytes) -> bytes:
    return bytes([kind]) + text(name) + payload


def compound(name: str, *fields: bytes) -> bytes:
    return tag(10, name, b"".join(fields) + b"\0")


def integer(name: str, value: int) -> bytes:
    return tag(3, name, struct.pack(">i", value))


def sequence(name: str, kind: int, count: int, payload: bytes) -> bytes:
    return tag(9, name, struct.pack(">bi", kind, count) + payload)


def octets(name: str, data: bytes) -> bytes:
    return tag(7, name, struct.pack(">i", len(data)) + data)


def box(*size: int) -> bytes:
    return b"".join(map(integer, ("Width", "Height", "Length"), size))


def triple(name: str, *values: int) -> bytes:
    return sequence(name, 3, 3, struct.pack(">3i", *values))


def palette(name: str, count: int, last: str = "stone") -> bytes:
    names = [*(f"block_{i}" for i in range(count - 1)), last]
    return sequence(name, 10, count, b"".join(tag(8, "Name", text(n)) + b"\0" for n in names))


def sponge(size: tuple[int, int, int], data: bytes, *more: bytes) -> bytes:
    states = compound("Palette", integer("minecraft:stone", 0))
    return compound("", box(*size), states, octets("BlockData", data), *more)


def region(name: str, side: int, states: int, longs: bytes) -> bytes:
    cells = tag(12, "BlockStates", struct.pack(">i", len(longs) // 8) + longs)
    corners = triple("Position", 0, 0, 0), triple("Size", side, side, side)
    return compound(name, *corners, palette("BlockStatePalette", states), cells)


def structure(blocks: int, record: bytes, last: bytes, states: bytes) -> bytes:
    listing = sequence("blocks", 10, blocks, record * (blocks - 1) + last)
    return compound("", triple("size", SIDE, SIDE, SIDE), states, listing)


def bad_files() -> Iterator[tuple[str, bytes]]:
    """Each is as large as the limits allow, with its fault at the very end."""
    cube, volume = (SIDE, SIDE, SIDE), SIDE**3
    yield "bomb", compound("", octets("a", bytes(2 * MAX_BYTES)))
    yield "huge size", sponge((30_000, 30_000, 30_000), b"")
    yield "huge array", compound("", tag(12, "a", struct.pack(">i", 2**31 - 1)))
    yield "deep nesting", b"\x0a\0\0" * 1_000_000
    yield "too many tags", compound("", sequence("a", 10, 10**8, bytes(10**8)))
    yield "many tags, cut", compound("", sequence("a", 10, MAX_TAGS - 9, bytes(MAX_TAGS - 9)))[:-1]
    yield "many fields", compound("", *(integer(f"{i}", 0) for i in range(MAX_FIELDS)))
    yield "sponge index", sponge(cube, bytes(volume - 1) + b"\1")
    yield "sponge long indices", sponge(cube, b"\x80\0" * (volume - 1) + b"\1")
    yield (
        "legacy data",
        compound("", box(*cube), octets("Blocks", bytes(volume)), octets("Data", b"")),
    )
    longs = bytes(volume * 15 // 8 - 8)
    yield "litematic, short", compound("", compound("Regions", region("a", SIDE, 20_000, longs)))
    regions = [
        region(f"{i}", 1, MAX_STATES // MAX_REGIONS, bytes(8)) for i in range(MAX_REGIONS - 1)
    ]
    yield (
        "many regions",
        compound("", compound("Regions", *regions, region("z", 1, 1, b""))),
    )
    good, bad = (triple("pos", x, 0, 0) + integer("state", 0) for x in (0, 10**6))
    one = palette("palette", 1)
    yield "structure position", structure(MAX_BYTES // 37, good + b"\0", bad + b"\0", one)
    yield "nothing but air", structure(1, b"", good + b"\0", palette("palette", 1, "air"))
    entity = compound("nbt") + b"\0"
    yield "structure entities", structure(MAX_ENTITIES, good + entity, bad + entity, one)
    yield "structure palette", structure(1, b"", good + b"\0", palette("palette", MAX_STATES, "["))


def main(folder: Path, legacy: Path | None = None) -> None:
    if legacy:
        stacked(legacy).save(folder / "stacked.schematic")
    for name, data in bad_files():
        (folder / f"{name}.bad").write_bytes(gzip.compress(data, compresslevel=1))


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
