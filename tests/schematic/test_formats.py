import gzip
import hashlib
import json
import runpy
from collections import Counter

import nbtlib
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from litemapy import Region
from mcschematic import MCSchematic

from support import schematics as files
from support.shared import ROOT, SCHEMATICS, needs_schematics
from turtlegp.errors import SchematicError
from turtlegp.rules.buildability import limitations
from turtlegp.schematic import legacy, load_target, read_schematic, write_schematic
from turtlegp.schematic.formats import decode
from turtlegp.world.blocks import AIR, Block
from turtlegp.world.structure import Structure

COTTAGE = ROOT / "examples" / "cottage.schem"
MANIFEST = SCHEMATICS / "manifest.json"
REAL_FILES = json.loads(MANIFEST.read_text("utf-8")) if MANIFEST.exists() else []


def scattered(size, kinds, seed=0):
    palette = [
        AIR,
        *(Block.of(f"mod:b{i // 2}", {"n": str(i)} if i % 2 else {}) for i in range(kinds)),
    ]
    return Structure.of(palette, np.random.default_rng(seed).integers(0, kinds + 1, size))


# The palettes end on both sides of where an index needs another bit or byte.
structures = st.builds(
    scattered,
    st.tuples(*[st.integers(1, 7)] * 3),
    st.sampled_from([1, 3, 4, 7, 8, 31, 32, 127, 128, 300]),
    st.integers(0, 99),
)
ENCODERS = {
    "sponge-1": lambda structure: files.sponge(structure, 1),
    "sponge-2": files.sponge,
    "sponge-3": lambda structure: files.sponge(structure, 3),
    "litematic-6": lambda structure: files.litematic(files.region(structure)),
    "structure": files.vanilla,
}


@pytest.mark.parametrize("name", ENCODERS)
@settings(max_examples=20)
@given(structure=structures, pack=st.sampled_from([bytes, gzip.compress]))
def test_any_structure_is_read_from_any_format_gzipped_or_not(name, structure, pack):
    contents = decode(pack(files.nbt(ENCODERS[name](structure))))
    assert (contents.format, contents.structure) == (name, structure)


@pytest.mark.parametrize("name", ["out.schem", "OUT.NBT"])
@settings(max_examples=20)
@given(structure=structures)
def test_what_is_written_is_read_back(tmp_path, name, structure):
    write_schematic(structure, tmp_path / name)
    assert read_schematic(tmp_path / name) == structure


@pytest.mark.parametrize("name", ["large.schem", "large.nbt"])
def test_a_structure_of_several_chunks_is_read_back(tmp_path, name):
    structure = scattered((70, 60, 70), 200)
    write_schematic(structure, tmp_path / name)
    assert read_schematic(tmp_path / name) == structure


@pytest.mark.parametrize("structure", [read_schematic(COTTAGE), scattered((9, 5, 7), 300)])
class TestIndependentReaders:
    def test_mcschematic_reads_our_schem(self, tmp_path, structure):
        write_schematic(structure, tmp_path / "ours.schem")
        theirs = MCSchematic(str(tmp_path / "ours.schem"))
        for at in np.ndindex(structure.size):
            assert theirs.getBlockDataAt(at) == str(structure[at])

    def test_litemapy_reads_our_nbt(self, tmp_path, structure):
        write_schematic(structure, tmp_path / "ours.nbt", minecraft="1.20.1")
        theirs, data_version = Region.from_structure_nbt(nbtlib.load(tmp_path / "ours.nbt"))
        assert data_version == 3465
        for at in np.ndindex(structure.size):
            assert Block.parse(theirs[at].to_block_state_identifier()) == structure[at]


def test_the_content_tells_the_format(tmp_path):
    (tmp_path / "really sponge.litematic").write_bytes(COTTAGE.read_bytes())
    assert read_schematic(tmp_path / "really sponge.litematic") == read_schematic(COTTAGE)


def test_a_download_that_was_gzipped_twice_is_read():
    assert decode(gzip.compress(COTTAGE.read_bytes())).structure == read_schematic(COTTAGE)


def test_only_two_formats_are_written(tmp_path):
    with pytest.raises(SchematicError, match=r"end its name in \.schem or \.nbt"):
        write_schematic(files.row("stone"), tmp_path / "out.litematic")


def test_the_example_is_what_its_script_draws_and_a_turtle_can_build_all_of_it():
    drawn = runpy.run_path(str(ROOT / "examples" / "make_cottage.py"))["cottage"]()
    assert read_schematic(COTTAGE) == drawn
    assert limitations(load_target(COTTAGE)) == []


def name_counts(structure):
    totals = Counter()
    for block, count in structure.counts().items():
        totals[block.name] += count
    return totals


@needs_schematics
@pytest.mark.parametrize("entry", REAL_FILES, ids=lambda entry: entry["file"])
def test_real_files_match_their_manifest(entry):
    contents = decode((SCHEMATICS / entry["file"]).read_bytes())
    structure, tight = contents.structure, contents.structure.cropped()
    assert contents.format == entry["format"]
    assert [list(structure.size), list(tight.size)] == [entry["size"], entry["tight_size"]]
    assert structure.block_count == entry["blocks"]
    occupancy = (tight.cells > 0).astype(np.uint8).tobytes()
    assert hashlib.sha256(occupancy).hexdigest() == entry["occupancy_sha256"]
    expected = Counter()
    for key, count in entry["counts"].items():
        if entry["format"] == "mcedit":
            number, data = map(int, key.split(":"))
            key = legacy.from_data(
                legacy.vanilla_ids().get(number, f"unknown:id_{number}"), data
            ).name
        expected[key] += count
    if entry["format"] == "mcstructure" or entry["file"] in ("long_bridge.schem", "windmill.nbt"):
        # The manifest has their names untranslated.
        assert sum(expected.values()) == structure.block_count
        assert contents.notes == ()
    else:
        assert name_counts(structure) == expected
