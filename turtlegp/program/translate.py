"""From a tree to a linear program.

Intermediate values and loop counters live on a stack of registers that the tree never names, so
nothing a program stores can corrupt them. A value that no parent uses is not computed. Subroutines
follow the main program, after a `Return`.
"""

from turtlegp.errors import ProgramError
from turtlegp.program import linear, tree
from turtlegp.program.operations import (
    COMPARE,
    REGISTER_COUNT,
    RESULT,
    BinaryOp,
    Constant,
    Register,
    Source,
    UnaryOp,
)
from turtlegp.world.commands import Command

STACK_START = 100

_COMMANDS = [linear.Turtle(command) for command in Command]


def translate(root: tree.Node) -> list[linear.Instruction]:
    """Lower a tree.

    Raises:
        ProgramError: If it nests too deeply, or names so many registers that too few are left.
    """
    translator = _Translator(_unnamed_registers(root))
    main, _ = translator.routine(root)
    return [*main, linear.Return(), *translator.subroutine_code] if translator.subroutines else main


def _unnamed_registers(root: tree.Node) -> list[Register]:
    named = {RESULT, COMPARE}
    for node, depth in tree.walk(root):
        if depth > tree.MAX_DEPTH:
            raise ProgramError(f"the program nests more than {tree.MAX_DEPTH} levels deep")
        if isinstance(node, tree.Val | tree.Store):
            operand = node.source if isinstance(node, tree.Val) else node.register
            if isinstance(operand, Register):
                named.add(operand.index)
    order = [*range(STACK_START, REGISTER_COUNT), *range(STACK_START)]
    return [Register(index) for index in order if index not in named]


class _Translator:
    """Hands out labels, and translates each subroutine once."""

    def __init__(self, stack: list[Register]) -> None:
        self.stack = stack
        self.labels = 0
        # By the node's identity: its label, and how much of the stack it may overwrite.
        self.subroutines: dict[int, tuple[int, int]] = {}
        self.subroutine_code: list[linear.Instruction] = []

    def new_label(self) -> int:
        self.labels += 1
        return self.labels - 1

    def routine(self, body: tree.Node) -> tuple[list[linear.Instruction], int]:
        """Translate a body on the stack above whatever its subroutines use."""
        base = 0
        pending = [body]
        while pending:
            node = pending.pop()
            if isinstance(node, tree.Subroutine):
                base = max(base, self.subroutine(node)[1])
            else:
                pending.extend(reversed(tree.children(node)))
        routine = _Routine(self, base)
        routine.lower(body, None, base)
        return routine.code, routine.top

    def subroutine(self, node: tree.Subroutine) -> tuple[int, int]:
        if id(node) not in self.subroutines:
            code, top = self.routine(node.body)
            label = self.new_label()
            self.subroutine_code += [linear.Label(label), *code, linear.Return()]
            self.subroutines[id(node)] = label, top
        return self.subroutines[id(node)]


class _Routine:
    """The code of the main program or of one subroutine.

    Each method leaves a node's value in `into`, if that is a register, and may overwrite the stack
    from `level` upwards.
    """

    def __init__(self, translator: _Translator, base: int) -> None:
        self.translator = translator
        self.code: list[linear.Instruction] = []
        self.top = base

    def lower(self, node: tree.Node, into: Register | None, level: int) -> None:
        match node:
            case tree.Turtle(command):
                self.code.append(_COMMANDS[command])
                if into:
                    self._copy(into, Register(RESULT))
            case tree.Select(item):
                self.code.append(linear.Select(item))
                self._copy(into, Constant(0))
            case tree.Subroutine():
                self.code.append(linear.Call(self.translator.subroutine(node)[0]))
                self._copy(into, Constant(0))
            case tree.Null() | tree.Then(()):
                self._copy(into, Constant(0))
            case tree.Val(source):
                self._copy(into, source)
            case tree.Then(steps):
                for step in steps[:-1]:
                    self.lower(step, None, level)
                self.lower(steps[-1], into, level)
            case tree.If():
                self._branch(node, into, level)
            case tree.While():
                self._while(node, into, level)
            case tree.Repeat():
                self._repeat(node, into, level)
            case _ if into is None:
                self._expression(node, self._scratch(level), level + 1)
            case _:
                self._expression(node, into, level)

    def _expression(self, node: tree.Node, into: Register, level: int) -> None:
        self.lower(tree.children(node)[0], into, level)
        match node:
            case tree.Unary(op):
                self.code.append(linear.Unary(into, op))
            case tree.Binary(op, _, right):
                self.code.append(linear.Binary(into, self._operand(right, level), op))
            case tree.Compare(_, right):
                self.code.append(linear.Compare(into, self._operand(right, level)))
                self._copy(into, Register(COMPARE))
            case tree.Store(register):
                self._copy(register, into)
            case tree.Print():
                self.code.append(linear.Print(into))

    def _branch(self, node: tree.If, into: Register | None, level: int) -> None:
        otherwise, end = self.translator.new_label(), self.translator.new_label()
        self._jump_if_zero(node.condition, otherwise, level)
        self.lower(node.if_not_zero, into, level)
        self.code += [linear.Jump(end), linear.Label(otherwise)]
        self.lower(node.if_zero, into, level)
        self.code.append(linear.Label(end))

    def _while(self, node: tree.While, into: Register | None, level: int) -> None:
        start, end = self.translator.new_label(), self.translator.new_label()
        self._copy(into, Constant(0))
        self.code.append(linear.Label(start))
        self._jump_if_zero(node.condition, end, level)
        self.lower(node.body, into, level)
        self.code += [linear.Jump(start), linear.Label(end)]

    def _repeat(self, node: tree.Repeat, into: Register | None, level: int) -> None:
        start, end = self.translator.new_label(), self.translator.new_label()
        counter = self._scratch(level)
        self._copy(into, Constant(0))
        self.lower(node.count, counter, level + 1)
        self.code += [linear.Label(start), linear.Jump(end, linear.Zero(counter))]
        self.lower(node.body, into, level + 1)
        self.code += [linear.Unary(counter, UnaryOp.DECREMENT), linear.Jump(start)]
        self.code.append(linear.Label(end))

    def _jump_if_zero(self, condition: tree.Node, label: int, level: int) -> None:
        value = self._scratch(level)
        self.lower(condition, value, level + 1)
        self.code.append(linear.Jump(label, linear.Zero(value)))

    def _operand(self, node: tree.Node, level: int) -> Source:
        if isinstance(node, tree.Val):
            return node.source
        value = self._scratch(level)
        self.lower(node, value, level + 1)
        return value

    def _copy(self, into: Register | None, source: Source) -> None:
        if into:
            self.code.append(linear.Binary(into, source, BinaryOp.SET))

    def _scratch(self, level: int) -> Register:
        if level >= len(self.translator.stack):
            raise ProgramError("the program names too many registers to leave room for its stack")
        self.top = max(self.top, level + 1)
        return self.translator.stack[level]
