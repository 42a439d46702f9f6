"""From a genome straight to the VM's bytecode, fast enough to do for every individual.

Each node leaves its value in the stack register of its slot, and may overwrite those above it.
The size of each subtree's code is known beforehand, so every node writes its own rows, in place.
"""

import numpy as np
from numpy.typing import NDArray

from turtlegp.compiled import allocating_kernel, inlined, kernel
from turtlegp.program.bytecode import CONSTANT_BASE, Bytecode, Opcode
from turtlegp.program.operations import COMPARE, REGISTER_COUNT, RESULT, BinaryOp, UnaryOp
from turtlegp.thesis.genome import LOWEST_CONSTANT, NodeKind, PrefixTree, arity, split_gene

_Table = NDArray[np.int32]

# The columns of a layout: a subtree's nodes and rows of code, its first row, and its slot.
_NODES, _ROWS, _START, _SLOT = range(4)

# By kind, the rows that a node adds to those of its children.
_OWN_ROWS = (1, 1, 2, 2, 1, 1, 1, 2, 0, 3, 5, 2)
_SLOTS_PER_LEVEL = 2


@allocating_kernel
def lower(genes: PrefixTree, depth: int) -> Bytecode:
    """A tree's code, or no rows if it names so many registers that its stack has no room."""
    stack = _unnamed_registers(genes)
    if len(stack) < _SLOTS_PER_LEVEL * depth:
        return np.empty((0, 4), np.int32)
    layout = _measure(genes)
    code = np.empty((layout[0, _ROWS], 4), np.int32)
    for node in range(len(genes)):
        if split_gene(genes[node])[0] >= NodeKind.THEN:
            _write_control(code, layout, stack, node, genes[node])
        else:
            _write_expression(code, layout, stack, node, genes[node])
    return code


@allocating_kernel
def _unnamed_registers(genes: PrefixTree) -> NDArray[np.int64]:
    free = np.ones(REGISTER_COUNT, np.bool_)
    free[RESULT] = free[COMPARE] = False
    for gene in genes:
        kind, argument = split_gene(gene)
        if kind == NodeKind.REGISTER or kind == NodeKind.STORE:
            free[argument] = False
    return np.nonzero(free)[0]


@allocating_kernel
def _measure(genes: PrefixTree) -> _Table:
    layout = np.zeros((len(genes), 4), np.int32)
    for node in range(len(genes) - 1, -1, -1):
        child, rows = node + 1, _OWN_ROWS[split_gene(genes[node])[0]]
        for _ in range(arity(genes[node])):
            rows += layout[child, _ROWS]
            child += layout[child, _NODES]
        layout[node, _NODES], layout[node, _ROWS] = child - node, rows
    return layout


@inlined
def _reserve(layout: _Table, child: int, row: int, slot: int) -> tuple[int, int]:
    """Leave room for a child's code; return the next child and the next row."""
    layout[child, _START], layout[child, _SLOT] = row, slot
    return child + layout[child, _NODES], row + layout[child, _ROWS]


@inlined
def _write(code: Bytecode, row: int, opcode: int, register: int, operand: int, extra: int) -> int:
    code[row, 0], code[row, 1], code[row, 2], code[row, 3] = opcode, register, operand, extra
    return row + 1


@inlined
def _copy(code: Bytecode, row: int, register: int, operand: int) -> int:
    return _write(code, row, Opcode.BINARY, register, operand, BinaryOp.SET)


@inlined
def _jump_if_zero(code: Bytecode, row: int, register: int, to: int) -> int:
    return _write(code, row, Opcode.JUMP_IF_EQUAL, register, CONSTANT_BASE, to)


@kernel
def _write_expression(
    code: Bytecode, layout: _Table, stack: NDArray[np.int64], node: int, gene: int
) -> None:
    kind, argument = split_gene(gene)
    child, row, slot = node + 1, layout[node, _START], layout[node, _SLOT]
    value, second = stack[slot], stack[slot + 1]
    for offset in range(arity(gene)):
        child, row = _reserve(layout, child, row, slot + offset)
    if kind == NodeKind.CONSTANT:
        _copy(code, row, value, CONSTANT_BASE + LOWEST_CONSTANT + argument)
    elif kind == NodeKind.REGISTER:
        _copy(code, row, value, argument)
    elif kind == NodeKind.TURTLE:
        _copy(code, _write(code, row, Opcode.TURTLE, 0, 0, argument), value, RESULT)
    elif kind == NodeKind.SELECT:
        _copy(code, _write(code, row, Opcode.SELECT, 0, 0, argument), value, CONSTANT_BASE)
    elif kind == NodeKind.UNARY:
        _write(code, row, Opcode.UNARY, value, 0, argument)
    elif kind == NodeKind.STORE:
        _copy(code, row, argument, value)
    elif kind == NodeKind.BINARY:
        _write(code, row, Opcode.BINARY, value, second, argument)
    else:
        _copy(code, _write(code, row, Opcode.COMPARE, value, second, 0), value, COMPARE)


@kernel
def _write_control(
    code: Bytecode, layout: _Table, stack: NDArray[np.int64], node: int, gene: int
) -> None:
    kind = split_gene(gene)[0]
    child, row, slot = node + 1, layout[node, _START], layout[node, _SLOT]
    value, end = stack[slot], row + layout[node, _ROWS]
    if kind == NodeKind.THEN:
        child, row = _reserve(layout, child, row, slot)
        _reserve(layout, child, row, slot)
    elif kind == NodeKind.IF:
        child, test = _reserve(layout, child, row, slot)
        child, row = _reserve(layout, child, test + 1, slot)
        otherwise = _write(code, row, Opcode.JUMP, 0, 0, end)
        _jump_if_zero(code, test, value, otherwise)
        _reserve(layout, child, otherwise, slot)
    elif kind == NodeKind.WHILE:
        again = _copy(code, row, value, CONSTANT_BASE)
        child, row = _reserve(layout, child, again, slot + 1)
        child, row = _reserve(layout, child, _jump_if_zero(code, row, stack[slot + 1], end), slot)
        _write(code, row, Opcode.JUMP, 0, 0, again)
    else:
        # The body works above the counter, which is what lets repeats nest.
        counter, last = stack[slot + 1], stack[slot + 2]
        child, again = _reserve(layout, child, _copy(code, row, value, CONSTANT_BASE), slot + 1)
        child, row = _reserve(layout, child, _jump_if_zero(code, again, counter, end), slot + 2)
        row = _write(
            code, _copy(code, row, value, last), Opcode.UNARY, counter, 0, UnaryOp.DECREMENT
        )
        _write(code, row, Opcode.JUMP, 0, 0, again)
