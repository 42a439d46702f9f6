"""How names and expressions are written in Lua."""

from collections.abc import Iterable

from turtlegp.codegen.statements import (
    Apply,
    Body,
    Expression,
    For,
    Routines,
    Statement,
    Valued,
    terms,
    walk,
)
from turtlegp.program import linear
from turtlegp.program.operations import COMPARE, RESULT, Constant, Register
from turtlegp.world.commands import Command

# Cobalt allows a function 60 upvalues. `t`, the helpers and the tables take at most 13.
_MOST_LOCAL_REGISTERS = 16
_MOST_LOCAL_NAMES = 46

_SPECIAL_REGISTERS = {RESULT: "result", COMPARE: "order"}

# Each operator's Lua, and the functions from memory.lua.j2 that it needs.
_OPERATORS = {
    "not": ("wrap(-1 - {})", "wrap"),
    "shift_left": ("wrap({} * 2)", "wrap"),
    "shift_right": ("math.floor({} / 2)", ""),
    "high_bit": ("highBit({})", "highBit"),
    "low_bit": ("({} % 2)", ""),
    "rotate_left": ("rotate({}, 1)", "wrap rotate"),
    "rotate_right": ("rotate({}, 7)", "wrap rotate"),
    "increment": ("wrap({} + 1)", "wrap"),
    "decrement": ("wrap({} - 1)", "wrap"),
    "add": ("wrap({} + {})", "wrap"),
    "subtract": ("wrap({} - {})", "wrap"),
    "multiply": ("wrap({} * {})", "wrap"),
    "divide": ("divide({}, {})", "wrap divide"),
    "modulo": ("remainder({}, {})", "wrap remainder"),
    "and": ("bitAnd({}, {})", "wrap bitAnd"),
    "or": ("bitOr({}, {})", "wrap bitAnd bitOr"),
    "compare": ("compare({}, {})", "compare"),
    "equal": ("{} == {}", ""),
    "unequal": ("{} ~= {}", ""),
}


def command_name(command: Command) -> str:
    """The turtle API's name for a command: `turnLeft`."""
    first, *rest = command.name.lower().split("_")
    return first + "".join(map(str.capitalize, rest))


class Spelling:
    """The names of one program. Where there are too many for locals, they go into tables.

    Attributes:
        registers: Those that the program uses, in order.
        helpers: The arithmetic functions that it needs.
    """

    def __init__(self, routines: Routines, tests: Iterable[Expression] = ()) -> None:
        parts = [part for block in routines.values() for part in walk(block)]
        values = [part.value for part in parts if isinstance(part, Valued)] + list(tests)
        parts += [term for value in values for term in terms(value)]
        used = {part for part in parts if isinstance(part, Register)}
        self.registers = sorted(used, key=lambda register: register.index)
        self.registers_in_table = len(used) > _MOST_LOCAL_REGISTERS
        locals_taken = 0 if self.registers_in_table else len(used)
        self.functions_in_table = locals_taken + len(routines) > _MOST_LOCAL_NAMES
        self.helpers: set[str] = set()
        for value in values:
            self.expression(value)
        self._numbers = {name: number for number, name in enumerate(routines, 1)}
        self._acting: set[int | None] = set()
        for name, block in routines.items():
            if self.always_acts(block):
                self._acting.add(name)

    def function(self, label: int) -> str:
        """A subroutine's name."""
        number = self._numbers[label]
        return f"parts[{number}]" if self.functions_in_table else f"part{number}"

    def expression(self, expression: Expression) -> str:
        """A number, or for a test a boolean."""
        match expression:
            case Constant(value):
                return str(value)
            case Register(index) if self.registers_in_table:
                return f"r[{index}]"
            case Register(index):
                return _SPECIAL_REGISTERS.get(index, f"r{index}")
            case linear.Turtle(command):
                self.helpers.add("number")
                return f"number(t.{command_name(command)}())"
            case Apply("equal" | "unequal" as test, (linear.Turtle(command), Constant(0))):
                return f"{'not ' if test == 'equal' else ''}t.{command_name(command)}()"
            case Apply("equal" | "unequal" as test, (Apply("compare", operands), Constant(0))):
                return self.expression(Apply(test, operands))
            case Apply(operator, operands):
                form, helpers = _OPERATORS[operator]
                self.helpers.update(helpers.split())
                return form.format(*map(self.expression, operands))

    def count(self, expression: Expression) -> str:
        """How often a `for` runs."""
        if isinstance(expression, Constant):
            return str(expression.value % 256)
        return f"{self.expression(expression)} % 256"

    def always_acts(self, block: Body) -> bool:
        """Whether a block is sure to give a command, during which the runtime yields."""
        return any(map(self._acts, block))

    def _acts(self, statement: Statement) -> bool:
        match statement:
            case linear.Turtle():
                return True
            case linear.Call(label):
                return label in self._acting
            case For(Constant(times), body):
                return times != 0 and self.always_acts(body)
        parts = terms(statement.value) if isinstance(statement, Valued) else ()
        return any(isinstance(part, linear.Turtle) for part in parts)
