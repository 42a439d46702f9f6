"""Programs as lists of instructions: what the VM runs and what becomes Lua."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum

from turtlegp.errors import ProgramError
from turtlegp.program.operations import BinaryOp, Register, Source, UnaryOp
from turtlegp.world.commands import Command

MAX_CALL_DEPTH = 200


class Ordering(IntEnum):
    """What a comparison leaves in `COMPARE`."""

    LESS = -1
    EQUAL = 0
    GREATER = 1


@dataclass(frozen=True, slots=True)
class Zero:
    """Holds when a register is 0."""

    register: Register


@dataclass(frozen=True, slots=True)
class NotZero:
    """Holds when a register is not 0."""

    register: Register


@dataclass(frozen=True, slots=True)
class Compared:
    """Holds when `COMPARE` is this ordering."""

    ordering: Ordering


@dataclass(frozen=True, slots=True)
class NotCompared:
    """Holds when `COMPARE` is anything else."""

    ordering: Ordering


Condition = Zero | NotZero | Compared | NotCompared


@dataclass(frozen=True, slots=True)
class Unary:
    """Applies an operator to a register in place. Shifts first put the lost bit in `RESULT`."""

    register: Register
    op: UnaryOp


@dataclass(frozen=True, slots=True)
class Binary:
    """Replaces a register by `register op source`."""

    register: Register
    source: Source
    op: BinaryOp


@dataclass(frozen=True, slots=True)
class Compare:
    """Sets `COMPARE`."""

    register: Register
    source: Source


@dataclass(frozen=True, slots=True)
class Jump:
    """Continues at a label, always or when the condition holds."""

    label: int
    condition: Condition | None = None


@dataclass(frozen=True, slots=True)
class Label:
    """A place to jump to or to call."""

    label: int


@dataclass(frozen=True, slots=True)
class Print:
    """Prints a value."""

    source: Source


@dataclass(frozen=True, slots=True)
class Turtle:
    """Runs a command and, unless it is a turn, puts 1 or 0 in `RESULT`."""

    command: Command


@dataclass(frozen=True, slots=True)
class Select:
    """Chooses the item to place from now on."""

    item: int


@dataclass(frozen=True, slots=True)
class Call:
    """Continues at a label until `Return`."""

    label: int


@dataclass(frozen=True, slots=True)
class Return:
    """Goes back to the last `Call`, or ends the program if there is none."""


@dataclass(frozen=True, slots=True)
class Pass:
    """Does nothing."""


Instruction = (
    Unary | Binary | Compare | Jump | Label | Print | Turtle | Select | Call | Return | Pass
)

# A program ends when it runs past its last instruction, even inside a call.
Program = Sequence[Instruction]


def label_positions(program: Program) -> dict[int, int]:
    """Where each label stands.

    Raises:
        ProgramError: If a label is defined twice, or used and never defined.
    """
    positions: dict[int, int] = {}
    used: set[int] = set()
    for position, instruction in enumerate(program):
        if isinstance(instruction, Label):
            if positions.setdefault(instruction.label, position) != position:
                raise ProgramError(f"label {instruction.label} is defined twice")
        elif isinstance(instruction, Jump | Call):
            used.add(instruction.label)
    if missing := used - positions.keys():
        raise ProgramError(f"label {min(missing)} is used but never defined")
    return positions
