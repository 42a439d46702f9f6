import itertools
import random
import shutil
import subprocess
import textwrap

import pytest

from support.interpreter import ITEMS, SIZE, binary, unary
from support.lua_programs import VERSIONS, run_lua
from support.programs import actions_of, do, number, random_linear, random_tree
from turtlegp.codegen import states
from turtlegp.codegen.program import render_program
from turtlegp.codegen.structure import MAX_JUMP, MAX_NESTING
from turtlegp.errors import ProgramError
from turtlegp.program import linear, tree, vm
from turtlegp.program.operations import RESULT, BinaryOp, Constant, Register, UnaryOp
from turtlegp.program.translate import translate


def body_of(root):
    lines = render_program(translate(root)).splitlines()
    assert (lines[0], lines[-1]) == ("function(t)", "end")
    return textwrap.dedent("\n".join(lines[1:-1]))


def checked_lua(program):
    """A program's readable Lua, once it has acted like the VM on both versions."""
    run, source = vm.run(program, SIZE, ITEMS), render_program(program, packed=False)
    for version in VERSIONS:
        turtle, ended = run_lua(source, version, calls=2 * run.steps + 1)
        assert ended
        assert (turtle.actions, turtle.printed) == (actions_of(run), run.printed)
    return source


def test_a_tree_reads_as_a_person_would_write_it():
    row = tree.Subroutine(tree.repeated(200, do("place_down", "forward")))
    choice = tree.If(do("detect"), do("up"), tree.If(do("detect_down"), tree.Null(), row))
    root = tree.Then((tree.Select(1), row, tree.While(do("back"), choice)))
    assert body_of(root) == textwrap.dedent("""\
        local function part1()
          for _ = 1, 200 do
            t.placeDown()
            t.forward()
          end
        end

        t.select(1)
        part1()
        while t.back() do
          if t.detect() then
            t.up()
          elseif not t.detectDown() then
            part1()
          end
        end""")


def test_values_that_nobody_reads_leave_only_their_commands():
    unread = tree.Binary(BinaryOp.ADD, do("up"), tree.Unary(UnaryOp.SHIFT_LEFT, do("dig")))
    idle = tree.If(do("detect"), number(1), tree.repeated(3, number(2)))
    root = tree.Then((tree.Store(Register(7), unread), idle))
    assert body_of(root) == "t.up()\nt.dig()\nt.detect()"


def test_commands_keep_their_order_when_written_into_an_expression():
    first, second = Register(1), Register(2)
    keep = [linear.Binary(into, Register(RESULT), BinaryOp.SET) for into in (first, second)]
    up, down = translate(do("up", "down"))
    subtract = linear.Binary(second, first, BinaryOp.SUBTRACT)
    checked_lua([up, keep[0], down, keep[1], subtract, linear.Print(second)])


def test_every_operator_gives_the_machines_result():
    values = [-128, -127, -86, -7, -2, -1, 0, 1, 2, 7, 85, 127]
    prints, expected = [], []
    for op, left, right in itertools.product(BinaryOp, values, values):
        prints.append(tree.Print(tree.Binary(op, number(left), number(right))))
        expected.append(binary(op, left, right))
    for op, value in itertools.product(UnaryOp, values):
        prints.append(tree.Print(tree.Unary(op, number(value))))
        expected.append(unary(op, value)[0])
    source = checked_lua(translate(tree.Then(tuple(prints))))
    assert run_lua(source)[0].printed == expected


def test_a_loop_whose_body_reads_its_counter_is_no_for():
    counter = Register(5)
    program = [
        linear.Binary(counter, Constant(3), BinaryOp.SET),
        *(linear.Label(0), linear.Jump(1, linear.Zero(counter)), linear.Call(2)),
        *(linear.Unary(counter, UnaryOp.DECREMENT), linear.Jump(0), linear.Label(1)),
        *(linear.Return(), linear.Label(2), linear.Print(counter), linear.Return()),
    ]
    assert "while r5 ~= 0 do" in checked_lua(program)


def doubled(node, times):
    for _ in range(times):
        node = tree.Subroutine(tree.Then((node, node)))
    return node


@pytest.mark.parametrize(
    "program",
    [
        translate(tree.While(number(1), tree.Null())),
        translate(tree.While(number(1), tree.If(number(0), do("up"), tree.Select(1)))),
        translate(tree.While(number(1), tree.repeated(0, do("up")))),
        translate(doubled(tree.Null(), 40)),
        [linear.Label(0), linear.Jump(0)],
    ],
)
def test_a_program_that_gives_no_command_still_yields(program):
    assert not run_lua(render_program(program), calls=100)[1]


def test_the_sandbox_notices_a_program_that_does_not_yield():
    with pytest.raises(Exception, match="Too long without yielding"):
        run_lua("function(t) while true do end end")


def nested(depth, node):
    for _ in range(depth):
        node = tree.repeated(1, tree.Then((do("turn_left"), node)))
    return node


@pytest.mark.parametrize(("registers", "functions"), [(15, 0), (5, 38), (90, 44), (90, 300)])
def test_many_registers_and_functions_stay_within_the_limits_on_locals(registers, functions):
    stores = [tree.Store(Register(index), do("up")) for index in range(registers)]
    reads = [tree.Print(tree.Val(Register(index))) for index in range(registers)]
    sums = [tree.Print(tree.Binary(op, do("up"), number(3))) for op in BinaryOp]
    sums += [tree.Print(tree.Unary(op, tree.Compare(do("up"), number(3)))) for op in UnaryOp]
    calls = [tree.Subroutine(do("place")) for _ in range(functions)]
    work = tree.Then((*stores, *calls, *reads, *sums))
    root = tree.Then((tree.Subroutine(work), nested(MAX_NESTING, work)))
    assert "states" not in checked_lua(translate(root))


def test_the_deepest_tree_runs():
    assert "states" in checked_lua(translate(nested(tree.MAX_DEPTH // 2 - 1, do("up"))))
    chain = do("up")
    for _ in range(tree.MAX_DEPTH - 2):
        chain = tree.Binary(BinaryOp.ADD, do("detect"), chain)
    checked_lua(translate(tree.Print(chain)))


def test_a_loop_too_long_to_jump_over_becomes_states():
    assert "states" in checked_lua(translate(tree.repeated(2, do(*["turn_left"] * MAX_JUMP))))


@pytest.mark.parametrize("version", VERSIONS)
def test_endless_recursion_stops_at_the_machines_depth(version):
    with pytest.raises(Exception, match="nests more than 200 calls"):
        run_lua(render_program([linear.Label(0), linear.Call(0)]), version)


def test_running_past_the_end_inside_a_call_ends_the_program():
    up, down = translate(do("up", "down"))
    checked_lua([linear.Call(0), down, linear.Return(), linear.Label(0), up])


def test_an_empty_program_is_an_empty_function():
    assert render_program([]) == "function(t)\nend"


def test_bad_labels_and_too_many_states_are_named(monkeypatch):
    with pytest.raises(ProgramError, match="label 3 is used but never defined"):
        render_program([linear.Jump(3)])
    monkeypatch.setattr(states, "MAX_STATES", 5)
    with pytest.raises(ProgramError, match="over 5 labels and jumps"):
        render_program([linear.Label(0), *[linear.Jump(0)] * 6])


@pytest.mark.skipif(not shutil.which("luacheck"), reason="luacheck is not installed")
def test_every_form_is_plain_lua_without_stray_globals(tmp_path):
    rng = random.Random(1)
    sources = [render_program(translate(random_tree(rng))) for _ in range(10)]
    sources += [render_program(random_linear(rng)) for _ in range(10)]
    sources.append(render_program(translate(do("up", "place")), packed=True))
    path = tmp_path / "forms.lua"
    path.write_text("return {\n" + ",\n".join(sources) + "\n}\n", "ascii")
    # Codes from 100 concern globals, and those from 400 names that hide others.
    command = ["luacheck", "--no-config", "--std", "min", path, "--only", "0..", "1..", "4.."]
    result = subprocess.run(command, capture_output=True, text=True, check=False)
    assert result.returncode == 0, result.stdout
