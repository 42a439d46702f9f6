import itertools

import numpy as np
import pytest

from support.interpreter import binary, unary
from turtlegp.program.arithmetic import apply_binary, apply_unary
from turtlegp.program.operations import REGISTER_COUNT, RESULT, BinaryOp, UnaryOp

BYTES = range(-128, 128)


@pytest.mark.parametrize("op", UnaryOp)
def test_unary_operators_on_every_byte(op):
    for value in BYTES:
        registers = np.full(REGISTER_COUNT, 9, np.int8)
        result, lost = unary(op, value)
        assert apply_unary(int(op), value, registers) == result
        assert registers[RESULT] == (9 if lost is None else lost)


@pytest.mark.parametrize("op", BinaryOp)
def test_binary_operators_on_every_byte(op):
    for left, right in itertools.product(BYTES, (-128, -127, -7, -2, -1, 0, 1, 2, 3, 85, 127)):
        assert apply_binary(int(op), left, right) == binary(op, left, right)


@pytest.mark.parametrize(
    ("op", "left", "right", "result"),
    [
        (BinaryOp.DIVIDE, -7, 2, -3),
        (BinaryOp.MODULO, -7, 2, -1),
        (BinaryOp.DIVIDE, 5, 0, 1),
        (BinaryOp.MODULO, 5, 0, 1),
        (BinaryOp.DIVIDE, -128, -1, -128),
        (BinaryOp.ADD, 127, 1, -128),
        (BinaryOp.MULTIPLY, 16, 17, 16),
    ],
)
def test_the_corner_cases_of_the_thesis_machine(op, left, right, result):
    assert apply_binary(int(op), left, right) == result
