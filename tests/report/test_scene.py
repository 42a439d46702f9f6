import base64
import zlib

import numpy as np

from support.huts import doorway_plan, hut_blocks, hut_plan, plan_of
from support.programs import do
from support.routes import crew_plan
from turtlegp.plan.make import make_plan
from turtlegp.plan.verification import compare
from turtlegp.report.scene import plan_scene, structure_scene
from turtlegp.search import Solution
from turtlegp.world.blocks import Block
from turtlegp.world.site import Target
from turtlegp.world.structure import Structure


def changes(scene):
    """Each change as its time, its position and its block's name."""
    when, cells, shown = (
        np.frombuffer(zlib.decompress(base64.b64decode(scene[key])), "<i4")
        for key in ("when", "cells", "shown")
    )
    positions = np.column_stack(np.unravel_index(cells.cumsum(), scene["size"])).tolist()
    names = [scene["looks"][number]["name"] for number in shown]
    return list(zip(when.cumsum().tolist(), map(tuple, positions), names, strict=True))


def final(scene):
    return {at: name for _, at, name in changes(scene)}


def named(structure):
    return {at: str(block) for at, block in structure.blocks()}


def test_a_structure_stands_from_the_start():
    target = hut_plan().target
    assert changes(structure_scene(target)) == [(0, *cell) for cell in named(target.area).items()]


def test_both_halves_of_a_door_or_a_bed_come_at_once():
    plan = doorway_plan()
    scene = plan_scene(plan, None)
    times = {at: when for when, at, _ in changes(scene)}
    assert final(scene) == named(plan.expected)
    assert 0 < times[1, 0, 1] == times[1, 1, 1] != times[3, 0, 1] == times[3, 0, 2]


def test_what_stood_before_and_what_is_dug_again_come_and_go():
    target = Target.thesis("thesis:1")
    existing = Structure.from_blocks({(1, 0, 0): Block.of("dirt")}, target.area.size)
    program = do("place", "dig", "place", "dig", "place_up")
    plan = make_plan(target, Solution(program, 1), method="gp", existing=existing)
    assert [(when, name.split(":")[1]) for when, _, name in changes(plan_scene(plan, None))] == [
        (0, "dirt"),
        (2, "air"),
        (3, "stone"),
        (4, "air"),
        (5, "stone"),
    ]


def test_a_verified_build_ends_as_it_was_found():
    plan = hut_plan()
    scene = plan_scene(plan, compare(plan, now={(1, 0, 1): Block.of("dirt")}))
    assert final(scene) == named(plan.expected) | {(1, 0, 1): "minecraft:dirt"}


def test_each_turtle_of_a_crew_has_its_route_and_its_share_of_the_changes():
    plan = crew_plan(hut_blocks(), 3)
    scene = plan_scene(plan, None)
    lengths = [
        len(zlib.decompress(base64.b64decode(route["commands"]))) for route in scene["routes"]
    ]
    assert lengths == [member.commands for member in plan.crew]
    assert len(set(zlib.decompress(base64.b64decode(scene["who"])))) > 1
    assert final(scene) == named(plan.expected)


def test_a_sunk_build_starts_as_ground_and_is_marked_where_the_turtle_saw_it():
    plan = plan_of(hut_blocks() | {(0, 0, 0): "air"}, sink=2, clear=True)
    scene = plan_scene(plan, compare(plan, now={(3, -2, 3): Block.of("sand")}))
    assert scene["origin"] == (0, -2, 0)
    assert (0, (2, 1, 2), "minecraft:grass_block") in changes(scene)
    blocks = {at: name for at, name in final(scene).items() if name != "minecraft:air"}
    assert blocks == named(plan.expected) | {(3, 0, 3): "minecraft:sand"}
