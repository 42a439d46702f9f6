import gzip
import io
import random
import struct
import zipfile

import nbtlib
import pytest

from support import schematics as files
from support.shared import ROOT
from turtlegp.errors import SchematicError
from turtlegp.plan.shopping import Requirements
from turtlegp.schematic import container, guard, read_schematic
from turtlegp.schematic.formats import decode
from turtlegp.schematic.limits import MAX_DEPTH
from turtlegp.world.site import Target

COTTAGE = (ROOT / "examples" / "cottage.schem").read_bytes()
SAMPLE = files.row("chest[facing=east]", "oak_door[half=lower]", "air", "wool[color=red]", "mod:x")
FILLED = {"x": 0, "y": 0, "z": 0, "id": "chest", "Items": [{"id": "apple"}], "Rot": 3, "Item": 6}
SAMPLES = {
    "sponge 2": files.nbt(files.sponge(SAMPLE, 2, [FILLED])),
    "sponge 3": files.nbt(files.sponge(SAMPLE, 3, [{"Pos": [0, 0, 0], "Data": FILLED}])),
    "litematic": files.nbt(files.litematic(files.region(SAMPLE, entities=[FILLED]))),
    "structure": files.nbt(files.vanilla(SAMPLE)),
    "mcedit": files.nbt(
        files.mcedit(
            [140, 64, (144, 1), (64, 8)],
            (2, 2, 1),
            AddBlocks=b"\0\1",
            TileEntities=[FILLED],
            BlockIDs={"320": "mod:x"},
        )
    ),
    "bedrock": files.nbt(
        files.bedrock(
            [("skull", {"facing_direction": 1}), ("log", {"pillar_axis": "x"})],
            entities={0: {"Rotation": 90.0, "SkullType": 2}},
        ),
        "little",
    ),
}


def zipped(data):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        archive.writestr("house.schem", data)
    return stream.getvalue()


def declaring(kind, header):
    return b"\x0a\0\0" + bytes([kind]) + b"\0\1a" + header + b"\0"


BAD = {
    "is empty": b"",
    "empty once decompressed": gzip.compress(b""),
    "cut short": COTTAGE[:-20],
    "compressed data is corrupt": COTTAGE[:-8] + bytes(4) + COTTAGE[-4:],
    "a zip archive": zipped(COTTAGE),
    "a web page": b"\n<!DOCTYPE html><title>Download</title>",
    "Git LFS pointer": b"version https://git-lfs.github.com/spec/v1\n",
    "text, not a schematic": b'{"blocks": []}',
    "a Structurize blueprint": files.nbt({"size_x": 1, "blocks": [0], "version": 1}),
    "a Building Gadgets template": '{"name": "Tür", "statePosArrayList": "{}"}'.encode(),
    "a function": "\ufeff# A wall\r\n\r\nsetblock ~ ~ ~ stone\r\n".encode(),
    "a structure as text": b"{\n    DataVersion: 3465,\n    size: [1, 1, 1]}",
    "it is not NBT": bytes(range(128, 256)),
    "NBT, but not a schematic": files.nbt({"Data": {"LevelName": "World"}}),
    "declares more than it holds": declaring(12, struct.pack(">i", 2**31 - 1)),
    "cut short, or declares": declaring(9, struct.pack(">bi", 10, 2_000_000)),
    "negative length": declaring(7, struct.pack(">i", -5)),
    "unknown type 99": declaring(99, b""),
    "nested deeper": b"\x0a\0\0" * 5_000,
    "deeper than the limit": declaring(9, b"\x09\0\0\0\1" * 5_000),
    "30,000 x 1 x 30,000, is over": files.nbt(
        files.sponge(SAMPLE) | {"Width": 30_000, "Length": 30_000}
    ),
}


@pytest.mark.parametrize("cause", BAD)
def test_the_cause_and_the_file_are_named_in_one_line(tmp_path, cause):
    (tmp_path / "bad.schem").write_bytes(BAD[cause])
    with pytest.raises(SchematicError, match=rf"^.*bad\.schem.*{cause}.*; .*$"):
        read_schematic(tmp_path / "bad.schem")


def test_a_bomb_is_stopped_at_the_limit(monkeypatch):
    monkeypatch.setattr(container, "MAX_BYTES", 100_000)
    with pytest.raises(SchematicError, match="decompresses to more than the limit"):
        decode(gzip.compress(bytes(200_000)))


def test_tags_are_counted_but_the_blocks_of_a_structure_are_not(monkeypatch):
    monkeypatch.setattr(guard, "MAX_TAGS", 100)
    root = files.vanilla(files.row(*["stone"] * 500))
    assert files.read(root).structure.block_count == 500
    with pytest.raises(SchematicError, match="limit of 100 tags"):
        files.read(root | {"entities": [{}] * 100})


def test_nesting_within_the_limit_is_read():
    depth = MAX_DEPTH - 8
    nested = b"\x09\0\5Items" + b"\x09\0\0\0\1" * depth + b"\x08\0\0\0\1\0\1x"
    root = files.sponge(files.row("chest"), 2, [{"Pos": [0, 0, 0], "Items": nbtlib.Byte(0)}])
    data = files.nbt(root).replace(b"\x01\0\5Items\0", nested)
    assert decode(data).structure.block_entities == {(0, 0, 0)}


@pytest.mark.parametrize("name", SAMPLES)
def test_every_cut_is_refused(name):
    assert decode(SAMPLES[name]).structure.block_count
    for length in range(len(SAMPLES[name])):
        with pytest.raises(SchematicError):
            decode(SAMPLES[name][:length])


def mutated(data, chance):
    data = bytearray(data)
    for _ in range(chance.choice([1, 1, 2, 4])):
        at, other = chance.randrange(len(data)), chance.randrange(len(data))
        byte = bytes(
            [chance.choice([*range(13), 127, 128, 255, *b"[]=,:*{", chance.randrange(256)])]
        )
        removed, added = chance.choice(
            [(1, byte)] * 6 + [(0, byte), (3, b""), (0, data[other:][:9])]
        )
        data[at : at + removed] = added
    return bytes(data)


@pytest.mark.parametrize("name", [*SAMPLES, "cottage"])
def test_a_mutated_file_is_read_or_refused_but_never_crashes(name):
    original, chance = SAMPLES.get(name) or gzip.decompress(COTTAGE), random.Random(name)
    attempts, refused = 100 if name == "cottage" else 800, 0
    for _ in range(attempts):
        try:
            structure = decode(mutated(original, chance)).structure
            # A mutation may declare an enormous but valid box of air.
            if structure.cells.size < 10_000:
                assert (
                    Requirements.of(Target.on_site(name, structure)).blocks == structure.block_count
                )
        except SchematicError:
            refused += 1
    assert 0 < refused < attempts
