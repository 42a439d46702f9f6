import numpy as np
import pytest

from support.interpreter import ITEMS, SIZE
from support.programs import do
from turtlegp.errors import ProgramError
from turtlegp.program import linear, vm
from turtlegp.program.linear import Call, Jump, Label, Ordering, Print, Return
from turtlegp.program.operations import COMPARE, RESULT, BinaryOp, Constant, Register, UnaryOp
from turtlegp.program.translate import translate
from turtlegp.world.commands import Command

A = Register(255)


def assign(register, value):
    return linear.Binary(register, Constant(value), BinaryOp.SET)


def say(value):
    return Print(Constant(value))


@pytest.mark.parametrize(
    ("condition", "taken_for"),
    [
        (None, {-5, 0, 5}),
        (linear.Zero(A), {0}),
        (linear.NotZero(A), {-5, 5}),
        (linear.Compared(Ordering.LESS), {-5}),
        (linear.Compared(Ordering.EQUAL), {0}),
        (linear.Compared(Ordering.GREATER), {5}),
        (linear.NotCompared(Ordering.LESS), {0, 5}),
    ],
)
def test_jump_conditions(condition, taken_for):
    def is_taken(value):
        test = assign(A, value), linear.Compare(A, Constant(0)), Jump(0, condition)
        return not vm.run([*test, say(1), Label(0), linear.Pass()], SIZE).printed

    assert set(filter(is_taken, (-5, 0, 5))) == taken_for


def test_comparison_is_signed_and_does_not_overflow():
    run = vm.run([assign(A, -128), linear.Compare(A, Constant(127))], SIZE)
    assert run.registers[COMPARE] == -1


def test_commands_answer_in_result_and_turns_leave_it():
    program = []
    for command in translate(do("up", "turn_left", "forward", "turn_right", "detect_up")):
        program += [command, Print(Register(RESULT))]
    assert vm.run(program, SIZE).printed == [1, 1, 0, 0, 0]


def test_shifting_result_itself_keeps_the_shifted_value():
    program = [assign(Register(RESULT), 6), linear.Unary(Register(RESULT), UnaryOp.SHIFT_RIGHT)]
    assert vm.run(program, SIZE).registers[RESULT] == 3


def test_the_trace_has_each_command_with_its_answer_item_and_pose():
    program = [
        *translate(do("turn_right", "forward")),
        linear.Select(2),
        linear.Turtle(Command.DIG),
    ]
    assert vm.run(program, SIZE, ITEMS).trace.tolist() == [
        (Command.TURN_RIGHT, True, 0, 0, 0, 0, 1),
        (Command.FORWARD, True, 0, 0, 0, 1, 1),
        (Command.DIG, False, 2, 0, 0, 1, 1),
    ]


def test_calls_return_and_a_bare_return_ends_the_program():
    program = [Call(0), say(2), Return(), say(9), Label(0), say(1), Return()]
    assert vm.run(program, SIZE).printed == [1, 2]


def test_the_step_budget_is_exact():
    assert vm.run([say(1)] * 3, SIZE, step_budget=3).halted
    run = vm.run([Label(0), say(1), Jump(0)], SIZE, step_budget=30)
    assert (run.halted, run.steps, len(run.printed)) == (False, 30, 10)


def test_a_run_starts_from_given_cells_and_leaves_them_alone():
    start = np.ones(SIZE, np.uint16)
    run = vm.run(translate(do("dig", "forward")), SIZE, start=start)
    assert run.trace["ok"].all()
    assert (run.cells.sum(), start.sum()) == (26, 27)


@pytest.mark.parametrize(
    ("program", "message"),
    [
        ([Label(0), Call(0)], "nests more than 200 calls"),
        ([linear.Select(1)], "not among its 1"),
        ([linear.Select(-1)], "not among its 1"),
        ([Label(4), Label(4)], "label 4 is defined twice"),
        ([Call(7)], "label 7 is used but never defined"),
    ],
)
def test_malformed_programs_are_refused(program, message):
    with pytest.raises(ProgramError, match=message):
        vm.run(program, SIZE)


@pytest.mark.parametrize(
    ("kind", "number"), [(Constant, 128), (Constant, -129), (Register, 256), (Register, -1)]
)
def test_operands_out_of_range_are_refused(kind, number):
    with pytest.raises(ProgramError, match=str(number)):
        kind(number)
