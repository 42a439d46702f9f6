"""Finding the functions, loops and branches in a linear program's jumps."""

from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

from turtlegp.codegen.statements import (
    Assign,
    Body,
    Branch,
    For,
    Leave,
    Loop,
    Routines,
    Statement,
    as_test,
    lower,
    negated,
    walk,
)
from turtlegp.program import linear
from turtlegp.program.operations import Constant, Register, UnaryOp

# A `for` takes four of a function's 200 locals, and registers and functions need some too.
MAX_NESTING = 32
# Lua jumps over at most 131,071 of its own instructions, and ours take up to 20 each.
MAX_JUMP = 6_000


class _TangledError(Exception):
    """The jumps have no shape that Lua 5.1 can spell."""


def recover(program: linear.Program) -> Routines | None:
    """The program as nested blocks, or None if its jumps do not nest within Lua's limits."""
    try:
        return _Parser(program).routines()
    except (_TangledError, CycleError):
        return None


class _Parser:
    def __init__(self, program: linear.Program) -> None:
        self.program = program
        self.labels = linear.label_positions(program)
        self.users: dict[int, list[int]] = {label: [] for label in self.labels}
        for position, instruction in enumerate(program):
            if isinstance(instruction, linear.Jump | linear.Call):
                self.users[instruction.label].append(position)
        self.registers_of: dict[int | None, set[Register]] = {}

    def routines(self) -> Routines:
        spans = self._spans()
        callees: dict[int | None, list[int]] = {}
        pending: list[int | None] = [None]
        while pending:
            if (name := pending.pop()) not in spans:
                raise _TangledError
            if name not in callees:
                body = self.program[slice(*spans[name])]
                callees[name] = [step.label for step in body if isinstance(step, linear.Call)]
                pending += callees[name]
        routines: Routines = {}
        depths: dict[int | None, int] = {}
        for name in TopologicalSorter(callees).static_order():
            depths[name] = max((depths[callee] + 1 for callee in callees[name]), default=0)
            if depths[name] > linear.MAX_CALL_DEPTH:
                raise _TangledError
            routines[name] = self._block(*spans[name], 0)
            self.registers_of[name] = self._registers(routines[name])
        return routines

    def _spans(self) -> dict[int | None, tuple[int, int]]:
        """The main program, and each stretch from a label after one `Return` to the next."""
        returns = [at for at, step in enumerate(self.program) if isinstance(step, linear.Return)]
        spans: dict[int | None, tuple[int, int]] = {None: (0, min([*returns, len(self.program)]))}
        for previous, stop in pairwise(returns):
            if isinstance(entry := self.program[previous + 1], linear.Label):
                spans[entry.label] = previous + 2, stop
        return spans

    def _block(self, start: int, stop: int, depth: int) -> Body:
        if depth > MAX_NESTING:
            raise _TangledError
        statements: list[Statement] = []
        while start < stop:
            instruction = self.program[start]
            if isinstance(instruction, linear.Jump):
                found, last = self._branch(start, stop, depth + 1)
            elif isinstance(instruction, linear.Label) and self.users[instruction.label]:
                found, last = self._loop(start, stop, depth + 1)
            else:
                found, last = lower(instruction), start
            if last - start > MAX_JUMP:
                raise _TangledError
            statements += found
            start = last + 1
        return tuple(statements)

    def _branch(self, start: int, stop: int, depth: int) -> tuple[Body, int]:
        """Read `jump-if A, then, A` or `jump-if A, then, jump B, A, otherwise, B`."""
        test = negated(as_test(self._condition(start)))
        middle = self._landing(start, stop)
        skip = self.program[middle - 1]
        if not isinstance(skip, linear.Jump) or skip.condition:
            return (Branch(test, self._block(start + 1, middle, depth), ()),), middle
        last = self._landing(middle - 1, stop)
        then = self._block(start + 1, middle - 1, depth)
        return (Branch(test, then, self._block(middle + 1, last, depth)),), last

    def _loop(self, start: int, stop: int, depth: int) -> tuple[Body, int]:
        """Read `A, head, jump-if B, body, jump A, B`."""
        back = self._jump_to(start, start, stop - 1)
        if not isinstance(jump := self.program[back], linear.Jump) or jump.condition:
            raise _TangledError
        leave = self._jump_to(back + 1, start, back)
        condition = self._condition(leave)
        head, body = self._block(start + 1, leave, depth), self._block(leave + 1, back, depth)
        if not head and isinstance(condition, linear.Zero):
            counter = condition.register
            counts_down = body[-1:] == lower(linear.Unary(counter, UnaryOp.DECREMENT))
            if counts_down and counter not in self._registers(body[:-1]):
                return (For(counter, body[:-1]), Assign(counter, Constant(0))), back + 1
        return (Loop((*head, Leave(as_test(condition)), *body)),), back + 1

    def _condition(self, position: int) -> linear.Condition:
        jump = self.program[position]
        if not isinstance(jump, linear.Jump) or jump.condition is None:
            raise _TangledError
        return jump.condition

    def _landing(self, position: int, stop: int) -> int:
        """Where a jump lands, if that is ahead, before `stop`, and its label has no other user."""
        jump = self.program[position]
        assert isinstance(jump, linear.Jump)
        landing = self.labels[jump.label]
        if self.users[jump.label] != [position] or not position < landing < stop:
            raise _TangledError
        return landing

    def _jump_to(self, position: int, after: int, before: int) -> int:
        """The one user of the label at a position, if it lies between the bounds."""
        label = self.program[position]
        users = self.users[label.label] if isinstance(label, linear.Label) else []
        if len(users) != 1 or not after < users[0] < before:
            raise _TangledError
        return users[0]

    def _registers(self, block: Body) -> set[Register]:
        """The registers that a block, or a function it calls, reads or writes."""
        registers: set[Register] = set()
        for part in walk(block):
            if isinstance(part, Register):
                registers.add(part)
            elif isinstance(part, linear.Call):
                registers |= self.registers_of[part.label]
        return registers
