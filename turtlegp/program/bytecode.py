"""Linear programs as arrays for the compiled VM: one row an instruction.

A row is `opcode, register, operand, extra`. An operand below 256 names a register, and
`CONSTANT_BASE + value` is a constant.
"""

from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

from turtlegp.program import linear
from turtlegp.program.operations import COMPARE, Register, Source

Bytecode = NDArray[np.int32]

CONSTANT_BASE = 512


class Opcode(IntEnum):
    """The first column, with the meaning of the others."""

    TURTLE = 0  # extra: the command
    SELECT = 1  # extra: the item
    UNARY = 2  # register; extra: the operator
    BINARY = 3  # register, operand; extra: the operator
    COMPARE = 4  # register, operand
    PRINT = 5  # operand
    JUMP = 6  # extra: the row
    JUMP_IF_EQUAL = 7  # register, operand; extra: the row
    JUMP_UNLESS_EQUAL = 8  # register, operand; extra: the row
    CALL = 9  # extra: the row
    RETURN = 10
    PASS = 11


def assemble(program: linear.Program) -> Bytecode:
    """Encode a program, resolving its labels."""
    labels = linear.label_positions(program)
    rows = (_encode(instruction, labels) for instruction in program)
    return np.fromiter(rows, np.dtype((np.int32, 4)), len(program))


def _encode(instruction: linear.Instruction, labels: dict[int, int]) -> tuple[int, int, int, int]:
    match instruction:
        case linear.Turtle(command):
            return Opcode.TURTLE, 0, 0, command
        case linear.Select(item):
            return Opcode.SELECT, 0, 0, item
        case linear.Call(label):
            return Opcode.CALL, 0, 0, labels[label]
        case linear.Unary(register, unary):
            return Opcode.UNARY, register.index, 0, unary
        case linear.Binary(register, source, binary):
            return Opcode.BINARY, register.index, _operand(source), binary
        case linear.Compare(register, source):
            return Opcode.COMPARE, register.index, _operand(source), 0
        case linear.Print(source):
            return Opcode.PRINT, 0, _operand(source), 0
        case linear.Jump(label, condition):
            return *_jump(condition), labels[label]
        case linear.Return():
            return Opcode.RETURN, 0, 0, 0
        case linear.Label() | linear.Pass():
            return Opcode.PASS, 0, 0, 0


def _jump(condition: linear.Condition | None) -> tuple[int, int, int]:
    match condition:
        case None:
            return Opcode.JUMP, 0, 0
        case linear.Zero(register):
            return Opcode.JUMP_IF_EQUAL, register.index, CONSTANT_BASE
        case linear.NotZero(register):
            return Opcode.JUMP_UNLESS_EQUAL, register.index, CONSTANT_BASE
        case linear.Compared(ordering):
            return Opcode.JUMP_IF_EQUAL, COMPARE, CONSTANT_BASE + ordering
        case linear.NotCompared(ordering):
            return Opcode.JUMP_UNLESS_EQUAL, COMPARE, CONSTANT_BASE + ordering


def _operand(source: Source) -> int:
    return source.index if isinstance(source, Register) else CONSTANT_BASE + source.value
