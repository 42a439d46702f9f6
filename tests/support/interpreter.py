"""Trees and the turtle by their definitions, in plain Python, to check the fast ones against."""

from collections import defaultdict

from turtlegp.program import tree
from turtlegp.program.operations import COMPARE, RESULT, BinaryOp, Constant, UnaryOp
from turtlegp.world.commands import Command, Item

SIZE = (3, 3, 3)
ITEMS = (Item("minecraft:stone"), Item("minecraft:dirt"), Item("minecraft:glass"))


class OutOfStepsError(Exception):
    pass


class PlainTurtle:
    """A turtle in a walled box that notes (command, answer, item held) and what it prints."""

    def __init__(self, size=SIZE):
        self.size, self.at, self.facing, self.item = size, (0, 0, 0), (1, 0), 0
        self.blocks, self.actions, self.printed = {}, [], []

    def do(self, command):
        answer = self._answer(command.name)
        self.actions.append((command, answer, self.item))
        return answer

    def _answer(self, name):
        (x, y, z), (dx, dz) = self.at, self.facing
        if name.startswith("TURN"):
            self.facing = (-dz, dx) if name == "TURN_RIGHT" else (dz, -dx)
            return True
        ways = {"UP": (x, y + 1, z), "DOWN": (x, y - 1, z), "BACK": (x - dx, y, z - dz)}
        cell = ways.get(name.split("_")[-1], (x + dx, y, z + dz))
        inside = all(0 <= part < limit for part, limit in zip(cell, self.size, strict=True))
        free = inside and cell not in self.blocks
        if name.startswith(("DETECT", "INSPECT")):
            return not free
        if name.startswith("DIG"):
            return self.blocks.pop(cell, None) is not None
        if free and name.startswith("PLACE"):
            self.blocks[cell] = self.item
        elif free:
            self.at = cell
        return free


def signed(number):
    return int.from_bytes(bytes([number % 256]), signed=True)


def unary(op, value):
    """The result, and the bit that a shift loses (None for other operators)."""
    bits = f"{value % 256:08b}"
    result, lost = {
        UnaryOp.NOT: (~value, None),
        UnaryOp.SHIFT_LEFT: (int(bits[1:] + "0", 2), -128 * int(bits[0])),
        UnaryOp.SHIFT_RIGHT: (int(bits[0] + bits[:-1], 2), int(bits[-1])),
        UnaryOp.ROTATE_LEFT: (int(bits[1:] + bits[0], 2), None),
        UnaryOp.ROTATE_RIGHT: (int(bits[-1] + bits[:-1], 2), None),
        UnaryOp.INCREMENT: (value + 1, None),
        UnaryOp.DECREMENT: (value - 1, None),
    }[op]
    return signed(result), lost


def binary(op, left, right):
    quotient = abs(left) // abs(right) * (1 if left * right > 0 else -1) if right else 1
    results = {
        BinaryOp.SET: right,
        BinaryOp.ADD: left + right,
        BinaryOp.SUBTRACT: left - right,
        BinaryOp.MULTIPLY: left * right,
        BinaryOp.DIVIDE: quotient,
        BinaryOp.MODULO: left - quotient * right if right else 1,
        BinaryOp.AND: left & right,
        BinaryOp.OR: left | right,
    }
    return signed(results[op])


def interpret(root, steps=3_000, size=SIZE):
    """The turtle after running a tree, and whether the tree ended within that many nodes."""
    interpreter = _Interpreter(PlainTurtle(size), steps)
    try:
        interpreter.value(root)
    except OutOfStepsError:
        return interpreter.turtle, False
    return interpreter.turtle, True


class _Interpreter:
    def __init__(self, turtle, steps):
        self.turtle, self.steps, self.registers = turtle, steps, defaultdict(int)

    def value(self, node):
        self.steps -= 1
        if self.steps < 0:
            raise OutOfStepsError
        last = 0
        match node:
            case tree.Val(Constant(value)):
                return value
            case tree.Val(register):
                return self.registers[register.index]
            case tree.Unary(op, child):
                last, lost = unary(op, self.value(child))
                if lost is not None:
                    self.registers[RESULT] = lost
            case tree.Binary(op, left, right):
                return binary(op, self.value(left), self.value(right))
            case tree.Compare(left, right):
                difference = self.value(left) - self.value(right)
                last = self.registers[COMPARE] = max(-1, min(1, difference))
            case tree.Store(register, child):
                last = self.registers[register.index] = self.value(child)
            case tree.Print(child):
                self.turtle.printed.append(last := self.value(child))
            case tree.Then(steps):
                for step in steps:
                    last = self.value(step)
            case tree.If(condition, if_not_zero, if_zero):
                return self.value(if_not_zero if self.value(condition) else if_zero)
            case tree.While(condition, body):
                while self.value(condition):
                    last = self.value(body)
            case tree.Repeat(count, body):
                for _ in range(self.value(count) % 256):
                    last = self.value(body)
            case tree.Turtle(command):
                answer = self.turtle.do(command)
                if command not in (Command.TURN_LEFT, Command.TURN_RIGHT):
                    self.registers[RESULT] = int(answer)
                return self.registers[RESULT]
            case tree.Select(item):
                self.turtle.item = item
            case tree.Subroutine(body):
                self.value(body)
        return last
