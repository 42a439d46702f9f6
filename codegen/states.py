"""Any jumps at all, as a state machine: each state is a straight run of instructions."""

from dataclasses import dataclass
from itertools import chain, pairwise

from turtlegp.codegen.simplify import Live, simplify
from turtlegp.codegen.statements import Body, Expression, Valued, as_test, lower, terms
from turtlegp.errors import ProgramError
from turtlegp.program import linear
from turtlegp.program.operations import Register

# One Lua function holds at most 262,143 others.
MAX_STATES = 250_000


@dataclass(frozen=True)
class BasicBlock:
    """Statements, and the way on from them. States count from 1, and 0 ends the program.

    Attributes:
        exit: The jump, call or return that ends it, if any.
        test: When a conditional jump is taken.
        target: The state that a jump or a call goes to.
        following: The next state in the program's order.
    """

    body: Body
    exit: linear.Jump | linear.Call | linear.Return | None
    test: Expression | None
    target: int
    following: int


def split_into_states(program: linear.Program) -> list[BasicBlock]:
    """Cut a program before each label and after each jump, call and return.

    Raises:
        ProgramError: If that gives more than `MAX_STATES`.
    """
    labels = linear.label_positions(program)
    exits = {
        position + 1: step
        for position, step in enumerate(program)
        if isinstance(step, linear.Jump | linear.Call | linear.Return)
    }
    cuts = sorted({0, len(program), *labels.values(), *exits})
    if len(cuts) > MAX_STATES:
        raise ProgramError(f"the program has over {MAX_STATES:,} labels and jumps; split it up")
    numbers = {cut: number for number, cut in enumerate(cuts[:-1], 1)}
    read = _registers_read(program)
    states = []
    for start, stop in pairwise(cuts):
        way_on = exits.get(stop)
        body = tuple(chain.from_iterable(map(lower, program[start : stop - bool(way_on)])))
        condition = way_on.condition if isinstance(way_on, linear.Jump) else None
        landing = labels[way_on.label] if isinstance(way_on, linear.Jump | linear.Call) else None
        states.append(
            BasicBlock(
                body=simplify({None: body}, read)[None],
                exit=way_on,
                test=as_test(condition) if condition else None,
                target=0 if landing is None else numbers[landing],
                following=numbers.get(stop, 0),
            )
        )
    return states


def _registers_read(program: linear.Program) -> Live:
    values: list[Expression] = []
    for step in set(program):
        values += [statement.value for statement in lower(step) if isinstance(statement, Valued)]
        if isinstance(step, linear.Jump) and step.condition:
            values.append(as_test(step.condition))
    return frozenset(t for value in values for t in terms(value) if isinstance(t, Register))
