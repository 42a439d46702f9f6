"""Schematic files of every format, written from their specifications and not by our writers."""

import gzip
import io

import nbtlib
import numpy as np

from turtlegp.schematic.formats import decode
from turtlegp.world.blocks import Block
from turtlegp.world.structure import Structure


def tag(value):
    """Plain Python as NBT: a whole number is an Int, and bytes are a ByteArray."""
    if isinstance(value, nbtlib.Base):
        return value
    if isinstance(value, dict):
        return nbtlib.Compound({key: tag(item) for key, item in value.items() if item is not None})
    if isinstance(value, list | tuple):
        return nbtlib.List([tag(item) for item in value])
    if isinstance(value, bytes):
        return nbtlib.ByteArray(np.frombuffer(value, np.int8))
    return {int: nbtlib.Int, float: nbtlib.Float, str: nbtlib.String}[type(value)](value)


def nbt(root, byteorder="big"):
    """Uncompressed NBT. A field whose value is None is left out."""
    stream = io.BytesIO()
    nbtlib.File(tag(root)).write(stream, byteorder)
    return stream.getvalue()


def row(*states):
    """Blocks side by side, from west to east."""
    return Structure.from_blocks({(x, 0, 0): Block.parse(text) for x, text in enumerate(states)})


def spelt(structure):
    """The blocks in the order of `[x, y, z]`, air included, as text without `minecraft:`."""
    blocks = (structure.palette[number] for number in structure.cells.ravel())
    return [str(block).removeprefix("minecraft:") for block in blocks]


def read(root, byteorder="big"):
    return decode(gzip.compress(nbt(root, byteorder)))


def _layers(structure):
    return structure.cells.transpose(1, 2, 0).ravel().tolist()


def _box(size):
    sides = zip(("Width", "Height", "Length"), size, strict=True)
    return {name: nbtlib.Short.from_unsigned(side) for name, side in sides}


def _varint(value):
    return bytes([value]) if value < 128 else bytes([value & 127 | 128]) + _varint(value >> 7)


def _entries(structure):
    return [{"Name": block.name, "Properties": block.state or None} for block in structure.palette]


def sponge(structure, version=2, entities=None):
    # Backwards, so that air is not index 0.
    last = len(structure.palette) - 1
    palette = {str(block): last - index for index, block in enumerate(structure.palette)}
    data = b"".join(_varint(last - index) for index in _layers(structure))
    head = {"Version": version, **_box(structure.size)}
    if version == 3:
        blocks = {"Palette": palette, "Data": data, "BlockEntities": entities}
        return {"Schematic": head | {"Blocks": blocks}}
    return head | {"Palette": palette, "BlockData": data, "BlockEntities": entities}


def region(structure, position=(0, 0, 0), size=None, entities=None):
    bits = max(2, (len(structure.palette) - 1).bit_length())
    cells = _layers(structure)
    number = sum(index << bits * place for place, index in enumerate(cells))
    longs = np.frombuffer(number.to_bytes(-(-len(cells) * bits // 64) * 8, "little"), "<i8")
    return {
        "Position": dict(zip("xyz", position, strict=True)),
        "Size": dict(zip("xyz", size or structure.size, strict=True)),
        "BlockStatePalette": _entries(structure),
        "BlockStates": nbtlib.LongArray(longs),
        "TileEntities": entities,
    }


def litematic(*regions, version=6):
    return {"Version": version, "Regions": {f"part {i}": part for i, part in enumerate(regions)}}


def vanilla(structure):
    blocks = [{"pos": at, "state": int(structure.cells[at])} for at, _ in structure.blocks()]
    return {"size": structure.size, "palette": _entries(structure), "blocks": blocks}


def mcedit(cells, size=None, **more):
    """`cells` are ids, or pairs of id and data value. They stand in a row unless `size` says."""
    pairs = [cell if isinstance(cell, tuple) else (cell, 0) for cell in cells]
    return {
        **_box(size or (len(pairs), 1, 1)),
        "Materials": "Alpha",
        "Blocks": bytes(number & 255 for number, _ in pairs),
        "Data": bytes(data for _, data in pairs),
        **more,
    }


def bedrock(palette, indices=None, size=None, entities=None):
    """`palette` has pairs of name and states. By default each stands once, in a row."""
    indices = list(range(len(palette))) if indices is None else indices
    default = {
        "block_palette": [{"name": name, "states": states} for name, states in palette],
        "block_position_data": {
            str(index): {"block_entity_data": entity} for index, entity in (entities or {}).items()
        },
    }
    return {
        "format_version": 1,
        "size": size or (len(indices), 1, 1),
        "structure": {
            "block_indices": [indices, [-1] * len(indices)],
            "palette": {"default": default},
        },
    }
