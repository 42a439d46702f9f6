import random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from support.huts import plan_of
from support.interpreter import SIZE
from support.lua_programs import VERSIONS, run_lua
from support.programs import actions_of, do, number
from turtlegp.bridge.emulator import stocked_turtle
from turtlegp.codegen import emit
from turtlegp.codegen.bundle import bundle
from turtlegp.codegen.program import render_program
from turtlegp.codegen.templating import long_string
from turtlegp.errors import ProgramError
from turtlegp.program import linear, tree, vm
from turtlegp.program.translate import translate
from turtlegp.world.commands import Command, Item

ITEMS = [Item("minecraft:stone")] * 30_000

steps = st.one_of(
    st.sampled_from(Command).map(linear.Turtle),
    st.sampled_from([0, 1, 65, 66, 905, 906, 29_999]).map(linear.Select),
)


def assert_packs(program):
    source = render_program(program, packed=True)
    assert source.isascii()
    expected = actions_of(vm.run(program, SIZE, ITEMS))
    for version in VERSIONS:
        assert run_lua(source, version)[0].actions == expected


@given(st.lists(st.tuples(st.lists(steps, max_size=5), st.integers(1, 30)), max_size=6))
def test_a_packed_program_acts_like_the_vm(runs):
    assert_packs([step for phrase, times in runs for step in phrase * times])


def test_words_beyond_two_digits_survive():
    rng = random.Random(0)
    place = linear.Turtle(Command.PLACE)
    assert_packs(
        [step for _ in range(3_000) for step in (linear.Select(rng.randrange(1_500)), place)]
    )


def test_loops_and_subroutines_are_packed_too():
    row = tree.Subroutine(tree.repeated(200, do("place_up", "forward", "inspect")))
    assert_packs(translate(tree.repeated(3, tree.Then((row, tree.Select(2), do("up"), row)))))


@pytest.mark.parametrize("text", ["]]", "a]=]b]==]", "[[=[[", "x" * 95 + "]=]", "]="])
def test_no_text_ends_its_long_string(text):
    check = f"function(t) assert(({long_string(text)}):gsub('%s', '') == '{text}') end"
    assert all(run_lua(check, version)[1] for version in VERSIONS)


@pytest.mark.parametrize(
    "root",
    [
        tree.If(do("detect"), do("up"), do("down")),
        tree.Print(number(1)),
        tree.While(number(1), tree.Null()),
    ],
)
def test_a_program_that_asks_prints_or_never_ends_is_not_packed(root):
    program = translate(tree.Then((root, do(*["up"] * 3_001))))
    assert "ROUTE" not in render_program(program)
    with pytest.raises(ProgramError, match="can be packed"):
        render_program(program, packed=True)


def test_only_long_programs_without_short_loops_are_packed_unasked():
    rng = random.Random(0)
    scribble = [linear.Turtle(rng.choice(list(Command))) for _ in range(3_001)]
    assert "ROUTE" in render_program(scribble)
    assert "ROUTE" not in render_program(scribble, packed=False)
    assert "ROUTE" not in render_program(scribble[:-1])
    loops = tree.repeated(200, tree.repeated(200, do(*["up"] * 100)))
    assert "ROUTE" not in render_program(translate(loops))


def test_a_ragged_build_of_many_materials_takes_under_three_bytes_a_block_and_is_exact():
    names = "stone", "dirt", "glass", "bricks", "oak_planks", "white_wool", "clay", "obsidian"
    cells = np.random.default_rng(0).integers(-3, len(names), (17, 15, 17))
    blocks = {at: names[cell] for at, cell in np.ndenumerate(cells) if cell >= 0}
    plan = plan_of(blocks)
    assert len(blocks) > 3_000
    assert len(emit(plan)) - len(bundle("runtime.build")) < 3 * len(blocks)
    turtle = stocked_turtle(plan)
    assert turtle.run_lua(emit(plan)).kind == "finished"
    assert turtle.structure(plan.target.area.size) == plan.target.area
