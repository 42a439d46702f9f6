"""The statements that lie between a linear program and its Lua."""

from collections.abc import Iterator
from dataclasses import dataclass

from turtlegp.program import linear
from turtlegp.program.operations import COMPARE, RESULT, BinaryOp, Constant, Register, UnaryOp
from turtlegp.world.commands import Command

_TURNS = Command.TURN_LEFT, Command.TURN_RIGHT
_LOST_BIT = {UnaryOp.SHIFT_LEFT: "high_bit", UnaryOp.SHIFT_RIGHT: "low_bit"}


@dataclass(frozen=True, slots=True)
class Apply:
    """A function of its operands alone, which are evaluated left to right."""

    operator: str
    operands: tuple["Expression", ...]


# A command runs where it stands, and is worth 1 or 0. No expression writes a register.
Expression = Constant | Register | linear.Turtle | Apply


@dataclass(frozen=True, slots=True)
class Assign:
    """Keeps a value in a register."""

    register: Register
    value: Expression


@dataclass(frozen=True, slots=True)
class Output:
    """Prints a value."""

    value: Expression


@dataclass(frozen=True, slots=True)
class Branch:
    """Runs one of two blocks, by a test."""

    value: Expression
    then: "Body"
    otherwise: "Body"


@dataclass(frozen=True, slots=True)
class For:
    """Runs its body as often as the value says, read as an unsigned byte."""

    value: Expression
    body: "Body"


@dataclass(frozen=True, slots=True)
class Loop:
    """Runs its body again and again, until a `Leave` that stands directly in it."""

    body: "Body"


@dataclass(frozen=True, slots=True)
class Leave:
    """Ends its loop if a test holds."""

    value: Expression


Valued = Assign | Output | Branch | For | Leave
Statement = Valued | Loop | linear.Turtle | linear.Select | linear.Call
Body = tuple[Statement, ...]

# By label, each before those that call it. The main program comes last, under `None`.
Routines = dict[int | None, Body]


def lower(instruction: linear.Instruction) -> Body:
    """The statements for one instruction. Jumps, labels and returns have none."""
    match instruction:
        case linear.Turtle(command) if command not in _TURNS:
            return (Assign(Register(RESULT), instruction),)
        case linear.Turtle() | linear.Select() | linear.Call():
            return (instruction,)
        case linear.Unary(register, op):
            return _unary(register, op)
        case linear.Binary(register, source, BinaryOp.SET):
            return (Assign(register, source),)
        case linear.Binary(register, source, op):
            return (Assign(register, Apply(op.name.lower(), (register, source))),)
        case linear.Compare(register, source):
            return (Assign(Register(COMPARE), Apply("compare", (register, source))),)
        case linear.Print(source):
            return (Output(source),)
    return ()


def _unary(register: Register, op: UnaryOp) -> Body:
    change = Assign(register, Apply(op.name.lower(), (register,)))
    if op not in _LOST_BIT or register.index == RESULT:
        return (change,)
    return Assign(Register(RESULT), Apply(_LOST_BIT[op], (register,))), change


def as_test(condition: linear.Condition) -> Apply:
    """The test that holds when a jump is taken."""
    operator = "equal" if isinstance(condition, linear.Zero | linear.Compared) else "unequal"
    if isinstance(condition, linear.Zero | linear.NotZero):
        return Apply(operator, (condition.register, Constant(0)))
    return Apply(operator, (Register(COMPARE), Constant(int(condition.ordering))))


def negated(test: Expression) -> Apply:
    """The opposite test."""
    assert isinstance(test, Apply)
    return Apply("unequal" if test.operator == "equal" else "equal", test.operands)


def terms(expression: Expression) -> Iterator[Expression]:
    """Every part of an expression, in the order of evaluation."""
    if isinstance(expression, Apply):
        for operand in expression.operands:
            yield from terms(operand)
    yield expression


def walk(block: Body) -> Iterator[Statement | Expression]:
    """Every statement, register and term in a block, however deep."""
    for statement in block:
        yield statement
        if isinstance(statement, Assign):
            yield statement.register
        if isinstance(statement, Valued):
            yield from terms(statement.value)
        if isinstance(statement, Branch):
            yield from walk(statement.then + statement.otherwise)
        elif isinstance(statement, For | Loop):
            yield from walk(statement.body)
