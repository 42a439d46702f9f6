"""plain.lua, run on the emulator."""

import re

import numpy as np
import pytest

import turtlegp
from support.building import program_plan, shown
from support.pieces import ITEMS, genome, noise, on_site
from support.shared import ROOT
from turtlegp import Block, Budget, Structure, Target, gp
from turtlegp.bridge.emulator import Turtle
from turtlegp.codegen.plain import emit_plain
from turtlegp.errors import PlanError
from turtlegp.gp.grid import Residual
from turtlegp.gp.partial import decode
from turtlegp.plan.make import make_plan
from turtlegp.program import tree
from turtlegp.program.operations import BinaryOp, Constant, Register
from turtlegp.rules.comparison import differences
from turtlegp.search import Solution
from turtlegp.world.commands import Command

STONE = "minecraft:stone"
UP, DOWN, BACK = (tree.Turtle(Command[name]) for name in ("UP", "DOWN", "BACK"))
BOUNCE = tree.Then((UP, DOWN))


def target_of(cells, name="shape"):
    palette = [Block("minecraft:air"), *(Block(item.name) for item in ITEMS)]
    return Target(name, Structure.of(palette, cells))


def pyramid_plan(name="pyramid", text="n=9 5( U n( R F L n( F d ) n-1( B ) B ) F L n-2 )"):
    x, y, z = np.indices((9, 5, 9))
    cells = on_site(np.maximum(abs(x - 4), abs(z - 4)) <= 4 - y)
    program = decode(Residual.start(cells, ITEMS), genome(text))
    return make_plan(target_of(cells, name), Solution(program, 0), method="gp")


def loaded(materials, fuel=5000):
    turtle = Turtle()
    turtle.fuel = fuel
    for name, count in materials.items():
        turtle.inventory.add(name, count)
    return turtle


def is_exact(turtle, plan):
    return not differences(plan.target.area, turtle.structure(plan.target.area.size))


def test_a_pyramid_takes_few_lines_three_stacks_and_the_fuel_that_it_names():
    plan = pyramid_plan("a\nerror() --]]")
    lua = emit_plain(plan)
    turtle = loaded({STONE: 165}, fuel=int(re.search(r"fuel for (\d+)", lua)[1]))
    assert turtle.run_lua(lua).kind == "finished"
    assert is_exact(turtle, plan)
    assert turtle.fuel == 0
    assert len(lua.splitlines()) < 40
    assert "  n = n - 2\n" in lua
    assert "for _ = 1, n - 1 do assert(turtle.back()) end" in lua


@pytest.mark.parametrize("seed", range(3))
def test_an_evolved_program_in_several_materials_is_built_exactly(seed):
    plan = turtlegp.evolve(
        target_of(noise(seed)),
        method="gp",
        budget=Budget(evaluations=10**6, seed=seed, workers=1),
        settings=gp.Settings(plain=True, patience=0),
    )
    turtle = loaded(plan.materials)
    assert turtle.run_lua(emit_plain(plan)).kind == "finished"
    assert is_exact(turtle, plan)


def test_it_waits_for_more_blocks():
    plan = pyramid_plan()
    turtle = loaded({"minecraft:dirt": 1, STONE: 100})
    assert turtle.run_lua(emit_plain(plan), patience=5).kind != "finished"
    turtle.inventory.add(STONE, 65)
    assert turtle.resume().kind == "finished"
    assert is_exact(turtle, plan)


def test_it_does_not_start_without_enough_fuel():
    turtle = loaded({STONE: 165}, fuel=100)
    turtle.run_lua(emit_plain(pyramid_plan()))
    assert "This needs fuel for" in shown(turtle)
    assert turtle.fuel == 100


def test_it_stops_at_an_obstacle_before_it_can_misplace_a_block():
    turtle = loaded({STONE: 165})
    turtle.set_block((3, 1, 1), "minecraft:dirt")
    turtle.run_lua(emit_plain(pyramid_plan()))
    assert "Movement obstructed" in shown(turtle)
    assert turtle.counters.places == 2


@pytest.mark.parametrize(
    ("program", "reason"),
    [
        (BACK, "refused"),
        (tree.Turtle(Command.DETECT_DOWN), "looks"),
        (tree.Subroutine(UP), "subroutines"),
        (tree.If(UP, DOWN, UP), "branches"),
        (tree.repeated(200, BOUNCE), "wraps round"),
        (
            tree.Repeat(tree.Binary(BinaryOp.OR, tree.Val(Register(0)), tree.Val(Constant(2))), UP),
            "arithmetic",
        ),
    ],
)
def test_any_other_program_is_refused(program, reason):
    with pytest.raises(PlanError, match=reason):
        emit_plain(program_plan(program, (3, 3, 3)))


def test_the_manuals_pyramid_is_one():
    shown_lua = re.search(r"```lua\n(.*?)```", (ROOT / "docs/gp.md").read_text("utf-8"), re.DOTALL)
    plan = pyramid_plan(text="n=9 5( U n( F L n( B d ) n( F ) R ) R F n-2 )")
    assert emit_plain(plan).endswith(shown_lua[1])
    assert plan.dice == 1
