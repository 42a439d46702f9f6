"""Repeating a stretch of code beside itself: a row becomes a layer, and a layer a box or a pyramid.

A plain loop round the stretch would start each round where the last one ended. So the way back is
worked out from the stretch's own moves, and a random shift is added. The target plays no part.
"""

from turtlegp.chance import Stream, below
from turtlegp.compiled import helper, inlined
from turtlegp.gp.genome import (
    ADD,
    END,
    LOOP,
    MAX_COUNT,
    MAX_OFFSET,
    REGISTER_LOOP,
    RESTORE,
    SET,
    Genes,
    copy,
    cut,
    is_fixed_loop,
    is_loop,
    is_set,
    latest_value,
    nesting,
    open_gap,
    span_end,
)
from turtlegp.world.commands import Command
from turtlegp.world.geometry import HEADING_X, HEADING_Z

MOST_NEW_GENES = 25

_X, _Y, _Z = range(3)
_MOST_STEPS = 3000


@inlined
def few(rng: Stream, most: int) -> int:
    """From 1 to `most`, small numbers being likelier."""
    return 1 + below(rng, 1 + below(rng, most))


@inlined
def displacement(genes: Genes, start: int, end: int, spare: Genes) -> tuple[int, int, int, int]:
    """The pose after some statements, from the origin, if no move is refused."""
    x = y = z = heading = 0
    index, register, rounds_left = start, latest_value(genes, start), spare
    for _ in range(_MOST_STEPS):
        if index == end:
            break
        gene = int(genes[index])
        if gene <= Command.BACK:
            sign = 1 if gene == Command.FORWARD else -1
            x, z = x + sign * HEADING_X[heading], z + sign * HEADING_Z[heading]
        elif gene <= Command.DOWN:
            y += 1 if gene == Command.UP else -1
        elif gene <= Command.TURN_RIGHT:
            heading = (heading + (1 if gene == Command.TURN_RIGHT else 3)) % 4
        elif gene == END:
            opening, depth = index, -1
            while depth:
                opening -= 1
                depth += nesting(genes[opening])
            rounds_left[opening] -= 1
            index = opening if rounds_left[opening] else index
        elif is_loop(gene):
            rounds = gene - LOOP if is_fixed_loop(gene) else register + gene - REGISTER_LOOP
            rounds_left[index] = min(max(rounds, 0), 255)
            index = index if rounds > 0 else span_end(genes, end, index, 1) - 1
        elif gene >= SET:
            # `RESTORE` adds nothing here, which at worst makes a child that misses its way back.
            register = gene - SET if is_set(gene) else register + gene - ADD
        index += 1
    return x, y, z, heading


@helper
def _append_moves(path: Genes, length: int, vertical: bool, cells: int) -> int:
    move = Command.FORWARD.value + 2 * vertical + (cells < 0)
    if abs(cells) < 2:
        path[length] = move
        return length + abs(cells)
    path[length], path[length + 1], path[length + 2] = LOOP + min(abs(cells), MAX_COUNT), move, END
    return length + 3


@inlined
def _way_back(rng: Stream, pose: tuple[int, int, int, int], path: Genes, tapering: bool) -> int:
    """Write the moves from a pose to a cell near the origin, one axis after another."""
    heading, length = pose[3], 0
    only_axis = below(rng, 3) if not tapering and below(rng, 3) else -1
    axis, stride = below(rng, 3), 1 + below(rng, 2)
    for _ in range(3):
        axis = (axis + stride) % 3
        shift = below(rng, 3) - 1 if only_axis < 0 else 0
        if axis == only_axis:
            shift = (2 * below(rng, 2) - 1) * (1 if below(rng, 2) else few(rng, 6))
        back = -pose[axis]
        if not tapering or abs(back) < 2:  # Otherwise the way back is to follow the register.
            back, shift = back + shift, 0
        if back and axis != _Y and heading % 2 != (axis == _Z):
            right = heading == 3 if axis == _X else below(rng, 2) == 0
            path[length] = Command.TURN_LEFT.value + right
            heading, length = (heading + (1 if right else 3)) % 4, length + 1
        sign = -1 if axis != _Y and heading >= 2 else 1
        length = _append_moves(path, length, axis == _Y, sign * back)
        length = _append_moves(path, length, axis == _Y, sign * shift)
    while heading:
        path[length] = Command.TURN_LEFT.value + (heading > 1)
        heading, length = (heading + (1 if heading > 1 else 3)) % 4, length + 1
    return length


@inlined
def _taper(rng: Stream, genes: Genes, length: int, start: int, end: int) -> int:
    """In the loop from `start` to `end`, let the loops of about one count follow the register."""
    count = loops = 0
    for index in range(start + 1, end):
        if is_fixed_loop(genes[index]):
            loops += 1
            count = count if below(rng, loops) else genes[index] - LOOP
    if not loops:
        return length
    spread = below(rng, 3) if below(rng, 4) else MAX_OFFSET
    for index in range(start + 1, end):
        if is_fixed_loop(genes[index]) and abs(genes[index] - LOOP - count) <= spread:
            genes[index] = REGISTER_LOOP + genes[index] - LOOP - count
    amount = (1 + below(rng, 2)) * (-1 if below(rng, 4) else 1)
    if amount < 0:
        genes[start] = LOOP + (count - amount - 1) // -amount  # Until nothing is left.
    length = open_gap(genes, length, end, 1)
    genes[end] = ADD + amount
    for index in range(end - 1, start, -1):  # An inner taper starts from this one's count.
        if genes[index] == SET + count:
            length = cut(genes, length, index, index + 1)
    length = open_gap(genes, length, start, 1)
    genes[start] = SET + count
    return length


@inlined
def _changes_register(genes: Genes, start: int, end: int) -> bool:
    for index in range(start, end):  # noqa: SIM110 - numba has no generator expressions
        if genes[index] > SET + MAX_COUNT:
            return True
    return False


@helper
def extrude(rng: Stream, genes: Genes, length: int, at: int, spare: Genes, tapering: bool) -> int:
    """Repeat some statements, each time a little further on; if `tapering`, shorter or longer."""
    at = below(rng, at + 1)  # Most often, all but the way to the first block is to be repeated.
    end = span_end(genes, length, at, length if below(rng, 4) else few(rng, 12))
    if end == at:
        return length
    if tapering and _changes_register(genes, at, end):  # A triangle becomes a tetrahedron.
        length, end = open_gap(genes, length, end, 1), end + 1
        genes[end - 1] = RESTORE
    width = _way_back(rng, displacement(genes, at, end, spare), spare, tapering)
    length = open_gap(genes, length, end, width + 1)
    copy(spare, 0, width, genes, end)
    genes[end + width] = END
    length = open_gap(genes, length, at, 1)
    genes[at] = LOOP + 1 + few(rng, 16)
    return _taper(rng, genes, length, at, end + width + 1) if tapering else length
