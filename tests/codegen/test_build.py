"""A plan as one file of Lua, or as several."""

from dataclasses import replace
from functools import cache

import pytest
from lupa import lua51

from support.building import COAL, COLOURS, STONE, assert_built, program_plan, shown, site
from support.huts import doorway_plan, hut_plan, plan_of
from support.programs import do, number
from turtlegp import Target
from turtlegp.bridge.emulator import Moment
from turtlegp.codegen import emit, emit_parts
from turtlegp.errors import PlanError
from turtlegp.program import tree

KINDS = ("wool", "concrete", "terracotta")
HOSTILE = '"]]\n error("ran") --\\\r\u00e9{{ 1 }}'


@cache
def mosaic_plan():
    """So many materials that the turtle is often at home."""
    kinds = [f"{colour}_{kind}" for colour in COLOURS.split() for kind in ("wool", "concrete")]
    kinds += [f"{colour}_terracotta" for colour in COLOURS.split()]
    cells = [(x, y, z) for x in range(6) for y in range(4) for z in range(6)]
    return plan_of({cell: kinds[index * 11 % len(kinds)] for index, cell in enumerate(cells)})


def smallest_parts(plan):
    parts = emit_parts(plan, max_bytes=len(emit(plan)) - 1)
    while len(parts) < 3:
        parts = emit_parts(plan, max_bytes=max(map(len, parts)) - 1)
    return parts


def test_it_is_plain_ascii_that_lua_5_1_accepts():
    lua = emit(doorway_plan())
    assert lua.isascii()
    assert lua51.LuaRuntime().compile(lua)


def test_names_stay_text():
    plan = program_plan(do("forward"), (3, 2, 3), [STONE, HOSTILE])
    plan = replace(plan, target=Target(HOSTILE, plan.target.area))
    turtle = site(plan)
    assert_built(turtle, plan, turtle.run("build"))
    assert 'error("ran")' in shown(turtle)


def test_a_program_that_only_computes_yields():
    idle = tree.Repeat(number(-1), do("detect", "turn_left"))
    plan = program_plan(tree.Repeat(number(-1), idle), (3, 2, 3))
    turtle = site(plan, yield_seconds=0.1)
    assert_built(turtle, plan, turtle.run("build"))


def test_a_stray_argument_is_refused():
    turtle = site(hut_plan())
    assert "no arguments" in turtle.run("build fast").error
    assert turtle.counters.commands == 0


def test_many_loads_are_packed_and_loaded_alike():
    row = [tree.Then((tree.Select(n % 42), do("place_down", "forward"))) for n in range(120)]
    items = [f"minecraft:{colour}_{kind}" for colour in COLOURS.split() for kind in KINDS]
    plan = program_plan(tree.Then((do("up", "forward"), *row)), (122, 3, 1), items)
    turtle = site(plan)
    assert "fuel = " not in emit(plan).partition("local program")[0]
    assert_built(turtle, plan, turtle.run("build"))
    assert turtle.counters.ticks == plan.cost.ticks


def test_a_plan_that_fits_is_one_part():
    assert emit_parts(hut_plan()) == [emit(hut_plan())]


def test_parts_keep_within_their_size_and_build_the_whole():
    plan = mosaic_plan()
    limit = max(map(len, smallest_parts(plan)))
    parts = emit_parts(plan, max_bytes=limit)
    assert len(parts) > 1
    assert all(len(part) <= limit for part in parts)
    turtle = site(plan)
    for part in parts:
        turtle.disk.write("build.lua", part)
        ending = turtle.run("build")
    assert_built(turtle, plan, ending)
    assert turtle.counters.moves == plan.cost.moves


@pytest.mark.parametrize("unlimited", [False, True])
def test_a_part_resumes_and_restocks_without_digging_what_earlier_parts_built(unlimited):
    plan = replace(mosaic_plan(), clear=True)
    turtle = site(plan, unlimited_fuel=unlimited)
    turtle.chest.add(COAL, 10)

    def mishap():
        for name, count in turtle.inventory.counts().items():
            turtle.chest.add(name, count)
        turtle.inventory.clear()
        turtle.cut_power()

    for part in smallest_parts(plan):
        turtle.disk.write("build.lua", part)
        turtle.at(Moment.AFTER, turtle.counters.commands + 90, mishap)
        ending = turtle.run("build", restart=True)
    assert_built(turtle, plan, ending)
    assert turtle.counters.digs == 0
    assert turtle.counters.boots > 2


def test_a_program_that_cannot_be_cut_small_enough_is_refused():
    with pytest.raises(PlanError, match="cannot be cut into parts of 1,000 bytes"):
        emit_parts(hut_plan(), max_bytes=1000)
