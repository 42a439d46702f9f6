"""The machine's signed-byte arithmetic, compiled."""

import numpy as np
from numpy.typing import NDArray

from turtlegp.compiled import inlined
from turtlegp.program.operations import RESULT, BinaryOp, UnaryOp

Registers = NDArray[np.int8]


@inlined
def wrap(value: int) -> int:
    """Keep the low eight bits, as a signed number."""
    return ((value + 128) & 255) - 128


@inlined
def apply_unary(op: int, value: int, registers: Registers) -> int:
    """The result of a unary operator. Shifts leave the bit they lose in `RESULT`."""
    bits = value & 255
    if op == UnaryOp.NOT:
        return -1 - value
    if op == UnaryOp.SHIFT_LEFT:
        registers[RESULT] = wrap(bits & 128)
        return wrap(bits << 1)
    if op == UnaryOp.SHIFT_RIGHT:
        registers[RESULT] = bits & 1
        return value >> 1
    if op == UnaryOp.ROTATE_LEFT:
        return wrap(bits << 1 | bits >> 7)
    if op == UnaryOp.ROTATE_RIGHT:
        return wrap(bits >> 1 | bits << 7)
    return wrap(value + 1 if op == UnaryOp.INCREMENT else value - 1)


@inlined
def apply_binary(op: int, left: int, right: int) -> int:
    """The result of a binary operator."""
    if op == BinaryOp.SET:
        return right
    if op == BinaryOp.ADD:
        return wrap(left + right)
    if op == BinaryOp.SUBTRACT:
        return wrap(left - right)
    if op == BinaryOp.MULTIPLY:
        return wrap(left * right)
    if op == BinaryOp.AND:
        return left & right
    if op == BinaryOp.OR:
        return left | right
    if right == 0:
        return 1
    quotient = int(left / right)
    return wrap(quotient if op == BinaryOp.DIVIDE else left - quotient * right)
