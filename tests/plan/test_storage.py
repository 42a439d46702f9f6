import json
import zlib
from dataclasses import replace
from functools import partial
from pathlib import Path

import pytest

from support.huts import STONE, doorway_plan
from turtlegp import Target, TurtleGPError, emit, load_plan, save_plan
from turtlegp.plan.model import Groundwork, Member
from turtlegp.plan.storage import looks_like_plan, plan_id
from turtlegp.world.finish import HOE, Finish
from turtlegp.world.rule_options import RuleOptions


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
        (lambda text: json.dumps(json.loads(text) | {"version": 99}), "upgrade"),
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


def test_a_plan_without_new_features_is_written_as_version_1(saved):
    plain = replace(doorway_plan(), warnings=(), finishes={}, avoided=frozenset())
    save_plan(replace(plain, target=Target("hut", plain.target.area)), saved)
    assert json.loads(saved.read_text())["version"] == 1


def test_every_new_field_comes_back_and_raises_the_version(saved):
    plan = doorway_plan()
    area = replace(plan.target.area, texts={(1, 0, 1): "Home\n\n\n"})
    options = {"depth": 1, "land": area.cells == 0, "level": True, "foundation": STONE}
    target = Target("hut", area, minecraft="1.20.1", rules=RuleOptions(data_pack=True), **options)
    additions = {
        "target": target,
        "groundwork": Groundwork(12, frozenset({(1, -1, 1)}), {0: 3}, 9),
        "finishes": {(1, 0, 1): Finish("minecraft:dirt", tool=HOE, goal="name=farmland")},
        "warnings": ("The piston at 1 0 1 extends.",),
        "avoided": frozenset({(1, 1, 1)}),
        "crew": (Member(program=plan.program, loads=plan.loads, commands=5, waits=((1, 1, 2),)),),
    }
    for name, value in additions.items():
        save_plan(replace(plan, **{name: value}), saved)
        assert json.loads(saved.read_text())["version"] == 2
        loaded = getattr(load_plan(saved), name)
        if name == "crew":
            loaded = (replace(loaded[0], program=plan.program),)
        assert loaded == value


def test_a_stored_plan_keeps_its_id_however_it_was_compressed(saved, monkeypatch):
    stored = json.loads(saved.read_text())["id"]
    monkeypatch.setattr(zlib, "compress", partial(zlib.compress, level=0))
    loaded = load_plan(saved)
    save_plan(loaded, saved)
    assert plan_id(loaded) == plan_id(load_plan(saved)) == stored
    assert plan_id(replace(loaded, clear=True)) != stored
