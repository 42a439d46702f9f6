"""The operands and operators that trees and linear programs share."""

from dataclasses import dataclass
from enum import IntEnum

from turtlegp.errors import ProgramError

REGISTER_COUNT = 256
RESULT = 200  # The answer to the last turtle command (turns leave it), or the bit a shift lost.
COMPARE = 201  # -1, 0 or 1, from the last comparison.


class UnaryOp(IntEnum):
    """Operators on one signed byte. `NOT` is bitwise and `SHIFT_RIGHT` keeps the sign."""

    NOT = 0
    SHIFT_LEFT = 1
    SHIFT_RIGHT = 2
    ROTATE_LEFT = 3
    ROTATE_RIGHT = 4
    INCREMENT = 5
    DECREMENT = 6


class BinaryOp(IntEnum):
    """Operators on two signed bytes. Division truncates, and by zero both kinds give 1."""

    SET = 0
    ADD = 1
    SUBTRACT = 2
    MULTIPLY = 3
    DIVIDE = 4
    MODULO = 5
    AND = 6
    OR = 7


@dataclass(frozen=True, slots=True)
class Constant:
    """A signed byte."""

    value: int

    def __post_init__(self) -> None:
        if not -128 <= self.value <= 127:
            raise ProgramError(f"the constant {self.value} is outside -128 to 127")


@dataclass(frozen=True, slots=True)
class Register:
    """One of the machine's registers, all 0 at the start."""

    index: int

    def __post_init__(self) -> None:
        if not 0 <= self.index < REGISTER_COUNT:
            raise ProgramError(f"there is no register {self.index}; they go from 0 to 255")


Source = Constant | Register
