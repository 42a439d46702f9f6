"""A plan as plain.lua: the turtle's own calls in counted loops, with no runtime."""

from collections import Counter

from turtlegp.codegen.bundle import quote
from turtlegp.codegen.simplify import simplify
from turtlegp.codegen.spelling import command_name
from turtlegp.codegen.statements import Apply, Assign, Body, Expression, For, walk
from turtlegp.codegen.structure import recover
from turtlegp.codegen.templating import render
from turtlegp.errors import PlanError
from turtlegp.plan.model import Plan
from turtlegp.program import linear
from turtlegp.program.operations import Constant, Register
from turtlegp.program.tree import MAX_REPEAT
from turtlegp.text import for_screen
from turtlegp.world.commands import Command

_SIGNS = {"increment": 1, "decrement": -1, "add": 1, "subtract": -1}


def emit_plain(plan: Plan) -> str:
    """Lua that builds a plan with a turtle that is loaded and fuelled. It cannot resume.

    Raises:
        PlanError: Unless the plan only moves, turns and places, in counted loops, and none of its
            commands is refused. `gp.Settings(plain=True)` asks for such a program.
    """
    if plan.existing or plan.groundwork or plan.crew or plan.finishes:
        raise PlanError("plain.lua can only place blocks, and this plan does more; use build.lua")
    commands = plan.trace["command"]
    if not plan.trace["ok"].all() or (commands > Command.PLACE_DOWN).any():
        raise _not_plain("it digs, looks, or gives commands that are refused")
    routines = recover(plan.linear)
    if routines is None or len(routines) > 1:
        raise _not_plain("it has subroutines, or nests too deeply")
    body = simplify(routines)[None]
    registers = dict.fromkeys(part for part in walk(body) if isinstance(part, Register))
    names = {register: f"n{number or ''}" for number, register in enumerate(registers)}
    _check_counts(body, Counter())
    return render(
        "plain.lua.j2",
        title=for_screen(plan.target.name),
        moves=int((commands <= Command.DOWN).sum()),
        blocks=[quote(item.name) for item in plan.items],
        variables=list(names.values()),
        body=body,
        spelled=lambda value: _spelled(value, names),
        command_name=command_name,
    )


def _not_plain(reason: str) -> PlanError:
    return PlanError(f"this program is not plain, as {reason}; evolve one with --method gp --plain")


def _sum(value: Expression) -> tuple[Register | None, int]:
    """A value as a register, if it has one, plus a constant."""
    match value:
        case Constant(number):
            return None, number
        case Register():
            return value, 0
        case Apply("increment" | "decrement" as operator, (operand,)):
            amount = 1
        case Apply("add" | "subtract" as operator, (operand, Constant(amount))):
            pass
        case _:
            raise _not_plain("it does more arithmetic than counting")
    register, constant = _sum(operand)
    return register, constant + _SIGNS[operator] * amount


def _spelled(value: Expression, names: dict[Register, str]) -> str:
    register, constant = _sum(value)
    if register is None:
        return str(constant)
    return names[register] + (
        f" {'+' if constant > 0 else '-'} {abs(constant)}" if constant else ""
    )


def _check_counts(body: Body, values: Counter[Register | None]) -> None:
    """Run the loops in Lua's arithmetic, which does not wrap round as the machine's does."""
    for statement in body:
        if isinstance(statement, Assign | For):
            register, constant = _sum(statement.value)
            value = values[register] + constant
            if isinstance(statement, Assign):
                values[statement.register] = value
            elif not 0 <= value <= MAX_REPEAT:
                raise _not_plain("a loop's count wraps round")
            else:
                for _ in range(value):
                    _check_counts(statement.body, values)
        elif not isinstance(statement, linear.Turtle | linear.Select):
            raise _not_plain("it branches or prints")
