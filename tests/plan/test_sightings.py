import json

import pytest

from turtlegp.errors import PlanError
from turtlegp.plan.sightings import load_sightings, save_sightings
from turtlegp.world.blocks import AIR, Block

PLACED = {(1, 0, 1): Block.parse("oak_log[axis=x]"), (2, 0, 1): Block.parse("oak_log[axis=x]")}
NOW = {(1, 0, 1): AIR}


@pytest.fixture
def path(tmp_path):
    save_sightings(tmp_path / "sightings.json", "abc", PLACED, NOW)
    return tmp_path / "sightings.json"


def test_both_kinds_come_back_apart(path):
    assert load_sightings(path, "abc") == (PLACED, NOW)


def test_nothing_is_known_without_a_file_about_this_plan(path):
    assert load_sightings(path, "another") == ({}, {})
    assert load_sightings(path.with_name("absent.json"), "abc") == ({}, {})


@pytest.mark.parametrize(
    ("change", "complaint"),
    [
        ({"version": 2}, "version 2, and this release reads up to 1; upgrade"),
        ({"format": "other"}, "is damaged"),
        ({"now": {"stone": [1, 2]}}, "is damaged"),
        ({"now": {"stone": [1, 2, "3"]}}, "is damaged"),
        ({"now": {"stone[": [1, 2, 3]}}, "is damaged"),
        ({"now": []}, "is damaged"),
    ],
)
def test_a_bad_file_is_named(path, change, complaint):
    path.write_text(json.dumps(json.loads(path.read_text()) | change))
    with pytest.raises(PlanError, match=complaint):
        load_sightings(path, "abc")
