import json

import pytest

from turtlegp.errors import PlanError
from turtlegp.formats import Format

LIST = Format(
    "list",
    "sample-list",
    "write it again",
    PlanError,
    migrations=(
        lambda document: document | {"items": [document["item"]]},
        lambda document: document | {"count": len(document["items"])},
    ),
)


def read(tmp_path, **fields):
    path = tmp_path / "list.json"
    path.write_text(json.dumps(LIST.header() | fields))
    return LIST.read(path, limit=1000)


@pytest.mark.parametrize(
    "stored",
    [{"version": 1, "item": "a"}, {"version": 2, "items": ["a"]}, {"items": ["a"], "count": 1}],
)
def test_every_version_is_read_as_the_newest(tmp_path, stored):
    document = read(tmp_path, **stored)
    assert (document["version"], document["items"], document["count"]) == (3, ["a"], 1)


@pytest.mark.parametrize(
    ("stored", "message"),
    [
        ({"version": 4}, "version 4, and this release reads up to 3; upgrade"),
        ({"version": 0}, "no valid version; write it again"),
        ({"version": True}, "no valid version"),
        ({"version": 1}, r"is damaged \('item'\)"),
        ({"format": "another"}, "is not a list file"),
    ],
)
def test_what_cannot_be_read_gets_its_own_advice(tmp_path, stored, message):
    with pytest.raises(PlanError, match=message):
        read(tmp_path, **stored)
