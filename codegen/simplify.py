"""Dropping values that nobody reads, and writing the others where they are used.

This turns `result = detect; r100 = result; if r100 ~= 0` into `if t.detect()`. A register is
*live* where its content may still be read.
"""

from dataclasses import replace

from turtlegp.codegen.statements import (
    Apply,
    Assign,
    Body,
    Branch,
    Expression,
    For,
    Leave,
    Loop,
    Routines,
    Statement,
    Valued,
    negated,
    terms,
)
from turtlegp.program import linear
from turtlegp.program.operations import Register

Live = frozenset[Register]

_NOTHING: Live = frozenset()
# Keeps a line readable, and far from Lua's limit on the depth of an expression.
_MOST_TERMS = 12
# Dropping one value can leave another unread, but later rounds find little.
_ROUNDS = 3


def simplify(routines: Routines, live_at_end: Live = _NOTHING) -> Routines:
    """Routines that give the same commands and prints, and leave `live_at_end` the same."""
    for _ in range(_ROUNDS):
        simplifier = _Simplifier(routines, live_at_end)
        # Callers go first, as they decide what is live when a function returns.
        simpler = {name: simplifier.routine(name) for name in reversed(routines)}
        routines = {name: simpler[name] for name in routines}
    return routines


def _reads(expression: Expression) -> Live:
    return frozenset(term for term in terms(expression) if isinstance(term, Register))


def _commands(expression: Expression) -> list[linear.Turtle]:
    return [term for term in terms(expression) if isinstance(term, linear.Turtle)]


def _substituted(expression: Expression, assign: Assign) -> Expression:
    if isinstance(expression, Apply):
        operands = tuple(_substituted(operand, assign) for operand in expression.operands)
        return Apply(expression.operator, operands)
    return assign.value if expression == assign.register else expression


def _merged(assign: Assign, reader: Statement) -> Valued | None:
    """The next statement with the assigned value in place of its register, if that is the same."""
    parts = list(terms(reader.value)) if isinstance(reader, Valued) else []
    if not isinstance(reader, Valued) or parts.count(assign.register) != 1:
        return None
    earlier = parts[: parts.index(assign.register)]
    if _commands(assign.value) and any(isinstance(part, linear.Turtle) for part in earlier):
        return None
    if len(parts) + len(list(terms(assign.value))) > _MOST_TERMS:
        return None
    return replace(reader, value=_substituted(reader.value, assign))


class _Simplifier:
    def __init__(self, routines: Routines, live_at_end: Live) -> None:
        self.routines = routines
        self.live_at_return = dict.fromkeys(routines, _NOTHING) | {None: live_at_end}
        self.inputs: dict[int | None, Live] = {}
        for name, block in routines.items():
            self.inputs[name] = self._live_before(block, _NOTHING, _NOTHING)

    def routine(self, name: int | None) -> Body:
        return self._block(self.routines[name], self.live_at_return[name], _NOTHING)

    def _block(self, block: Body, live: Live, on_leaving: Live) -> Body:
        """Simplify from the last statement to the first."""
        backwards: list[Statement] = []
        beyond = live  # What is live once the latest statement has worked out its value.
        for original in reversed(block):
            if isinstance(original, Assign) and backwards and original.register not in beyond:
                merged = _merged(original, backwards[-1])
                if merged:
                    backwards[-1], live = merged, beyond | _reads(merged.value)
                    continue
            for statement in reversed(self._statement(original, live, on_leaving)):
                backwards.append(statement)
                beyond = self._live_beyond_value(statement, live, on_leaving)
                live = beyond | _reads(statement.value) if isinstance(statement, Valued) else beyond
        return tuple(reversed(backwards))

    def _statement(self, statement: Statement, live: Live, on_leaving: Live) -> Body:
        match statement:
            case Assign(register, value) if register not in live or value == register:
                return tuple(_commands(value))
            case Branch(test, then, otherwise):
                then, otherwise = (self._block(arm, live, on_leaving) for arm in (then, otherwise))
                if then:
                    return (Branch(test, then, otherwise),)
                return (
                    (Branch(negated(test), otherwise, ()),) if otherwise else tuple(_commands(test))
                )
            case For(count, body):
                body = self._block(body, self._live_beyond_value(statement, live, live), live)
                return (For(count, body),) if body else tuple(_commands(count))
            case Loop(body):
                at_top = self._live_beyond_value(statement, live, live)
                return (Loop(self._block(body, at_top, live)),)
            case linear.Call(label):
                self.live_at_return[label] |= live
        return (statement,)

    def _live_before(self, block: Body, live: Live, on_leaving: Live) -> Live:
        for statement in reversed(block):
            live = self._live_beyond_value(statement, live, on_leaving)
            if isinstance(statement, Valued):
                live |= _reads(statement.value)
        return live

    def _live_beyond_value(self, statement: Statement, live: Live, on_leaving: Live) -> Live:
        """What is live before a statement, leaving out what its own value reads."""
        match statement:
            case Assign(register):
                return live - {register}
            case Branch(_, then, otherwise):
                if_so = self._live_before(then, live, on_leaving)
                return if_so | self._live_before(otherwise, live, on_leaving)
            case For(_, body):
                return live | self._live_before(body, _NOTHING, live)
            case Loop(body):
                return self._live_before(body, _NOTHING, live)
            case Leave():
                return live | on_leaving
            case linear.Call(label):
                return live | self.inputs[label]
        return live
