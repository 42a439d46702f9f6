import json
import pickle
import zipfile

import numpy as np
import pytest

from support.problems import rng
from turtlegp.errors import TurtleGPError
from turtlegp.evolution.storage import read_state, write_state

HEADER = {"format": "turtlegp checkpoint", "version": 1}


@pytest.fixture
def path(tmp_path):
    return tmp_path / "state.zip"


def write_zip(path, document, compression=zipfile.ZIP_STORED):
    with zipfile.ZipFile(path, "w", compression) as archive:
        archive.writestr("state.json", document)
        archive.writestr("arrays/0", bytes(8))


def test_values_and_arrays_come_back(path):
    arrays = [
        np.arange(6, dtype=np.uint64).reshape(2, 3).T,
        np.array([True, False]),
        np.empty((0, 4), np.float32),
        np.array(7, np.int8),
    ]
    plain = {"low": -np.inf, "text": "é\n", "none": None, "large": 2**70, "exact": 0.1 + 0.2}
    write_state(path, "checkpoint", {"nested": {"arrays": arrays}, "n": np.int16(3), **plain})
    state = dict(read_state(path, "checkpoint"))
    for found, array in zip(state.pop("nested")["arrays"], arrays, strict=True):
        np.testing.assert_array_equal(found, array, strict=True)
        assert found.flags.writeable
    assert state == {"n": 3, **plain}


@pytest.mark.parametrize("value", [{1, 2}, np.array([None])])
def test_what_would_need_pickle_is_refused(path, value):
    with pytest.raises(TurtleGPError, match="cannot hold"):
        write_state(path, "checkpoint", {"value": value})
    assert not path.exists()


def test_an_unknown_version_is_named(path):
    write_zip(path, json.dumps({**HEADER, "version": 2, "state": {"$array": "new"}}))
    with pytest.raises(TurtleGPError, match="version 2, and this release reads up to 1"):
        read_state(path, "checkpoint")


def array(dtype, shape):
    state = {"a": {"$array": "arrays/0", "dtype": dtype, "shape": shape}}
    return json.dumps({**HEADER, "state": state})


@pytest.mark.parametrize(
    "document",
    [
        "[]",
        "[" * 100_000,
        json.dumps(HEADER),
        json.dumps({**HEADER, "format": "turtlegp population", "state": {}}),
        array("O", [1]),
        array("<f8", [10**12]),
        array("(((", [1]),
        array("f8,,", [1]),
    ],
    ids=lambda document: document[-30:],
)
def test_malformed_documents_are_refused(path, document):
    write_zip(path, document)
    with pytest.raises(TurtleGPError, match="is damaged, or is not a checkpoint"):
        read_state(path, "checkpoint")


def test_nothing_is_inflated_or_unpickled(path):
    write_zip(path, array("<f8", [1]), zipfile.ZIP_DEFLATED)
    for content in (path.read_bytes(), pickle.dumps(HEADER)):
        path.write_bytes(content)
        with pytest.raises(TurtleGPError, match="is damaged"):
            read_state(path, "checkpoint")


def test_damage_is_never_misread(path):
    write_state(path, "checkpoint", {"array": np.arange(4), "count": 12})
    whole, random, refused = path.read_bytes(), rng(), 0
    for at in range(len(whole)):
        flipped = bytearray(whole)
        flipped[at] ^= int(random.integers(1, 256))
        for content in (flipped, whole[:at]):
            path.write_bytes(content)
            try:
                state = read_state(path, "checkpoint")
            except TurtleGPError:
                refused += 1
            else:
                assert (state["array"].tolist(), state["count"]) == ([0, 1, 2, 3], 12)
    assert refused > len(whole)
