"""The compiled virtual machine that runs linear programs on the simulator."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from turtlegp.compiled import inlined, kernel
from turtlegp.errors import ProgramError
from turtlegp.program import linear
from turtlegp.program.arithmetic import Registers, apply_binary, apply_unary
from turtlegp.program.bytecode import CONSTANT_BASE, Bytecode, Opcode, assemble
from turtlegp.program.operations import COMPARE, REGISTER_COUNT, RESULT
from turtlegp.world.commands import Command, Item
from turtlegp.world.geometry import Position
from turtlegp.world.simulator import HEADING, HELD, ITEM_MASK, World, X, Y, Z, perform
from turtlegp.world.structure import Cells

DEFAULT_STEP_BUDGET = 50_000_000

HALTED, OUT_OF_STEPS, CALLS_TOO_DEEP = range(3)

# One record for each turtle command: its answer, the item held, and the pose after it.
TRACE = np.dtype(
    [
        ("command", np.uint8),
        ("ok", np.bool_),
        ("item", np.uint16),
        ("x", np.int32),
        ("y", np.int32),
        ("z", np.int32),
        ("heading", np.uint8),
    ]
)
Trace = NDArray[np.void]


class Machine(NamedTuple):
    """The VM's memory. `trace` and `printed` record as much as they have room for."""

    registers: Registers
    calls: NDArray[np.int32]
    trace: Trace
    printed: NDArray[np.int8]

    @classmethod
    def fresh(cls, trace_room: int = 0, print_room: int = 0) -> Self:
        """A machine with every register 0."""
        return cls(
            np.zeros(REGISTER_COUNT, np.int8),
            np.zeros(linear.MAX_CALL_DEPTH, np.int32),
            np.zeros(trace_room, TRACE),
            np.zeros(print_room, np.int8),
        )


@dataclass(frozen=True)
class Run:
    """What a program did.

    Attributes:
        halted: False if the step budget ran out first.
        cells: 0 for air, or one more than the index of the item placed there.
    """

    halted: bool
    steps: int
    cells: Cells
    registers: Registers
    trace: Trace
    printed: list[int]


def run(
    program: linear.Program,
    size: Position,
    items: Sequence[Item] = (Item("minecraft:stone"),),
    *,
    step_budget: int = DEFAULT_STEP_BUDGET,
    start: Cells | None = None,
    home: Position = (0, 0, 0),
) -> Run:
    """Run a program from the cell `home` of a work area that is empty, or holds `start`.

    Raises:
        ProgramError: If it selects an item that is not in `items`, or calls too deeply.
    """
    code = assemble(program)
    selected = code[code[:, 0] == Opcode.SELECT, 3]
    if not items or ((selected < 0) | (selected >= len(items))).any():
        raise ProgramError(f"the program selects an item that is not among its {len(items)}")
    commands = prints = 0
    # The first pass counts what the second records.
    for _ in range(2):
        world, machine = World.empty(size, items, home), Machine.fresh(commands, prints)
        if start is not None:
            world.cells[...] = start
        ending, steps, commands, prints = execute(code, machine, world, step_budget)
    if ending == CALLS_TOO_DEEP:
        raise ProgramError(f"the program nests more than {linear.MAX_CALL_DEPTH} calls")
    cells = world.cells & np.uint16(ITEM_MASK)
    printed = machine.printed.tolist()
    return Run(ending == HALTED, steps, cells, machine.registers, machine.trace, printed)


@inlined
def _read(registers: Registers, operand: int) -> int:
    return int(registers[operand]) if operand < REGISTER_COUNT else operand - CONSTANT_BASE


@inlined
def _command(machine: Machine, world: World, command: int, number: int) -> None:
    ok = perform(world, command)
    if command != Command.TURN_LEFT and command != Command.TURN_RIGHT:
        machine.registers[RESULT] = ok
    if number < len(machine.trace):
        record, turtle = machine.trace[number], world.turtle
        record["command"], record["ok"], record["item"] = command, ok, turtle[HELD]
        record["x"], record["y"], record["z"] = turtle[X], turtle[Y], turtle[Z]
        record["heading"] = turtle[HEADING]


@kernel
def execute(
    code: Bytecode, machine: Machine, world: World, step_budget: int
) -> tuple[int, int, int, int]:
    """Run bytecode; return how it ended and the numbers of steps, commands and prints."""
    registers = machine.registers
    row = steps = commands = prints = depth = 0
    while row < len(code):
        if steps == step_budget:
            return OUT_OF_STEPS, steps, commands, prints
        opcode, register, extra = code[row, 0], code[row, 1], code[row, 3]
        value, operand = int(registers[register]), _read(registers, code[row, 2])
        steps += 1
        row += 1
        if opcode == Opcode.TURTLE:
            _command(machine, world, extra, commands)
            commands += 1
        elif opcode == Opcode.BINARY:
            registers[register] = apply_binary(extra, value, operand)
        elif opcode == Opcode.UNARY:
            registers[register] = apply_unary(extra, value, registers)
        elif opcode == Opcode.JUMP:
            row = extra
        elif opcode == Opcode.JUMP_IF_EQUAL:
            row = extra if value == operand else row
        elif opcode == Opcode.JUMP_UNLESS_EQUAL:
            row = extra if value != operand else row
        elif opcode == Opcode.COMPARE:
            registers[COMPARE] = int(value > operand) - int(value < operand)
        elif opcode == Opcode.SELECT:
            world.turtle[HELD] = extra
        elif opcode == Opcode.PRINT:
            if prints < len(machine.printed):
                machine.printed[prints] = operand
            prints += 1
        elif opcode == Opcode.CALL:
            if depth == len(machine.calls):
                return CALLS_TOO_DEEP, steps, commands, prints
            machine.calls[depth], row = row, extra
            depth += 1
        elif opcode == Opcode.RETURN:
            if depth == 0:
                break
            depth -= 1
            row = machine.calls[depth]
    return HALTED, steps, commands, prints
