"""Random programs with every kind of node and instruction, and short ways to write small ones."""

import numpy as np

from support.interpreter import ITEMS
from turtlegp.program import linear, tree
from turtlegp.program.operations import COMPARE, RESULT, BinaryOp, Constant, Register, UnaryOp
from turtlegp.world.commands import Command

# Few, so that what is stored is often read; 100 and 101 are where the stack would begin.
_REGISTERS = [Register(index) for index in (0, 1, 100, 101, RESULT, COMPARE)]
_CONSTANTS = [Constant(value) for value in (-128, -7, -1, 0, 0, 1, 2, 2, 3, 5, 127)]


def do(*names):
    """`do("forward", "place_up")` is those commands in a row."""
    steps = tuple(tree.Turtle(Command[name.upper()]) for name in names)
    return steps[0] if len(steps) == 1 else tree.Then(steps)


def number(value):
    return tree.Val(Constant(value))


def random_tree(rng, depth=5):
    """A tree from a `random.Random`; its subroutines are often used twice."""
    subroutines = []

    def subroutine(below):
        if not subroutines or rng.random() < 0.5:
            subroutines.append(tree.Subroutine(below()))
        return rng.choice(subroutines)

    def grow(levels):
        def below():
            return grow(levels - 1)

        leaves = [
            tree.Null,
            lambda: tree.Select(rng.randrange(len(ITEMS))),
            *[lambda: tree.Val(rng.choice(_REGISTERS + _CONSTANTS))] * 4,
            *[lambda: tree.Turtle(rng.choice(list(Command)))] * 6,
        ]
        branches = [
            lambda: tree.Unary(rng.choice(list(UnaryOp)), below()),
            lambda: tree.Binary(rng.choice(list(BinaryOp)), below(), below()),
            lambda: tree.Then(tuple(below() for _ in range(rng.randrange(5)))),
            lambda: tree.Print(below()),
            lambda: tree.Store(rng.choice(_REGISTERS), below()),
            lambda: tree.If(below(), below(), below()),
            lambda: tree.While(rng.choice([do("forward"), do("up"), below()]), below()),
            lambda: tree.Repeat(rng.choice([number(2), number(3), below()]), below()),
            lambda: tree.Compare(below(), below()),
            lambda: subroutine(below),
        ]
        return rng.choice(leaves if levels <= 1 or rng.random() < 0.2 else branches)()

    return tree.Then(tuple(grow(depth) for _ in range(3)))


def random_linear(rng, length=30, labels=4):
    """Instructions with jumps and calls anywhere."""

    def register():
        return rng.choice(_REGISTERS)

    def source():
        return rng.choice(_REGISTERS + _CONSTANTS)

    def condition():
        ordering = rng.choice(list(linear.Ordering))
        tests = linear.Zero(register()), linear.NotZero(register())
        return rng.choice([None, *tests, linear.Compared(ordering), linear.NotCompared(ordering)])

    makers = [
        lambda: linear.Unary(register(), rng.choice(list(UnaryOp))),
        lambda: linear.Binary(register(), source(), rng.choice(list(BinaryOp))),
        lambda: linear.Compare(register(), source()),
        lambda: linear.Print(source()),
        lambda: linear.Turtle(rng.choice(list(Command))),
    ] * 3 + [lambda: linear.Select(rng.randrange(len(ITEMS))), linear.Pass]
    program = [rng.choice(makers)() for _ in range(length)]
    for label in range(labels):
        user = linear.Call(label) if rng.random() < 0.25 else linear.Jump(label, condition())
        extras = [linear.Return()] if isinstance(user, linear.Call) else []
        for instruction in (linear.Label(label), user, *extras):
            program.insert(rng.randrange(len(program) + 1), instruction)
    return program


def actions_of(run):
    """A VM run's commands, as a `PlainTurtle` notes them."""
    return run.trace[["command", "ok", "item"]].tolist()


def blocks_of(run):
    """A VM run's world, as a `PlainTurtle` keeps it."""
    return {tuple(at): int(run.cells[tuple(at)]) - 1 for at in np.argwhere(run.cells).tolist()}
