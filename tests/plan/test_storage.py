import json
from pathlib import Path

import pytest

from support.huts import doorway_plan
from turtlegp import TurtleGPError, emit, load_plan, save_plan
from turtlegp.plan.storage import looks_like_plan, plan_id


@pytest.fixture
def saved(tmp_path):
    save_plan(doorway_plan(), tmp_path / "plan.json")
    return tmp_path / "plan.json"


def test_a_plan_comes_back_whole(saved):
    plan, loaded = doorway_plan(), load_plan(saved.parent)
    assert (loaded.cost, loaded.loads, loaded.history) == (plan.cost, plan.loads, plan.history)
    assert loaded.shortfalls == plan.shortfalls
    assert (plan_id(loaded), emit(loaded)) == (plan_id(plan), emit(plan))


def test_a_plan_of_version_1_still_opens():
    plan = load_plan(Path(__file__).with_name("version-1.json"))
    assert plan.materials == {"minecraft:red_bed": 1, "minecraft:oak_door": 1, "minecraft:stone": 1}
    assert plan_id(plan) in Path(__file__).with_name("version-1.json").read_text()


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_plan_survives_a_windows_editor(saved, encoding):
    saved.write_bytes(saved.read_text().replace("\n", "\r\n").encode(encoding))
    assert plan_id(load_plan(saved)) == plan_id(doorway_plan())


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda text: "", "empty"),
        (lambda text: text[:200], "cut short"),
        (lambda text: "[" * 100_000, "not a plan"),
        (lambda text: '{"name": "package"}', "not a plan"),
        (lambda text: text.replace("red_bed", "red_bad"), "checksum"),
        (lambda text: json.dumps(json.loads(text) | {"version": 2}), "upgrade"),
    ],
)
def test_a_bad_plan_is_refused_with_the_cause(saved, change, cause):
    saved.write_text(change(saved.read_text()))
    with pytest.raises(TurtleGPError, match=cause):
        load_plan(saved)


def test_a_plan_is_known_by_its_content(saved):
    assert looks_like_plan(saved.parent)
    assert looks_like_plan(saved.rename(saved.with_name("house.txt")))
    assert not looks_like_plan(Path("x" * 300))
