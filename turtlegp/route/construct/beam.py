"""Beam search over the turtle's next moves.

All candidates share one grid. They are visited in the order of their family tree, taking and
putting back only the blocks in which neighbours differ, so the cost is independent of the build.
"""

from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from turtlegp.compiled import helper, inlined, pasted
from turtlegp.route.construct.priorities import WeightTables, gain
from turtlegp.route.excavation import (
    PUT_BACK,
    SLOTS_USED,
    TAKE,
    Cargo,
    can_take,
    transfer,
    transfer_step,
)
from turtlegp.route.grid import BLOCKED, MOVES, CellStates, RouteGrid, inverse, moved, reached
from turtlegp.route.packing import SIDES, Steps, cell_of, make_step, pose_of, taking

_HORIZON = 192
# The last steps before the horizon were chosen with little foresight, so they are searched again.
_OVERLAP = 32
# After this many steps without work, travelling is left to a shortest-path search.
_PATIENCE = 10
_HASH_MULTIPLIER = 0x2545F4914F6CDD1D

NODE = np.dtype(
    [
        ("step", np.int64),
        ("taken_hash", np.int64),
        ("score", np.float32),
        ("parent", np.int32),
        ("left", np.int32),  # Cells still to take.
        ("item", np.int16),  # The one taken last.
        ("idle", np.uint8),  # Steps since then.
        ("command", np.uint8),
    ]
)
Node = Any


class Beam(NamedTuple):
    """A search's weights, its survivors at each depth, and the children of the deepest."""

    weights: WeightTables
    nodes: NDArray[np.void]
    children: NDArray[np.void]
    scores: NDArray[np.float32]
    table: NDArray[np.int32]

    @classmethod
    def fresh(cls, weights: WeightTables, width: int) -> Self:
        """Memory for keeping `width` candidates at each depth."""
        return cls(
            weights,
            np.zeros((_HORIZON + 1, width), NODE),
            np.zeros(width * MOVES, NODE),
            np.zeros(width * MOVES, np.float32),
            np.zeros(1 << (2 * width * MOVES).bit_length(), np.int32),
        )


@inlined
def _scrambled(number: int) -> int:
    """A well-mixed 64-bit number."""
    number *= _HASH_MULTIPLIER
    return (number ^ number >> 29) * _HASH_MULTIPLIER


@inlined
def _work_at(
    grid: RouteGrid, state: CellStates, cargo: Cargo, weights: WeightTables, node: Node
) -> None:
    """Score what a node can take at its pose, leaving the grid as it was."""
    pose, slots = pose_of(node["step"]), cargo[SLOTS_USED]
    for side in range(SIDES):
        if not can_take(grid, state, cargo, pose, side):
            continue
        cell = reached(grid, pose, side)
        node["score"] += gain(grid, state, weights, cell)
        node["taken_hash"] ^= _scrambled(cell)
        node["left"] -= 1
        node["score"] -= weights.select * (grid.item[cell] != node["item"])
        node["item"], node["idle"] = grid.item[cell], 0
        node["step"] = taking(node["step"], side)
        transfer(grid, state, cargo, cell, TAKE)
    node["score"] -= weights.new_slot * (cargo[SLOTS_USED] - slots)
    transfer_step(grid, state, cargo, node["step"], PUT_BACK)


@inlined
def _admit(beam: Beam, count: int) -> int:
    """Keep the child at `count`, or the better of it and its twin; return the new count."""
    children, table = beam.children, beam.table
    child = children[count]
    slot = _scrambled(child["taken_hash"] + pose_of(child["step"])) >> 24
    while True:
        slot &= len(table) - 1
        if table[slot] == 0:
            table[slot] = count + 1
            return count + 1
        twin = children[table[slot] - 1]
        same_pose = pose_of(twin["step"]) == pose_of(child["step"])
        if same_pose and twin["taken_hash"] == child["taken_hash"]:
            if child["score"] > twin["score"]:
                children[table[slot] - 1] = child
            return count
        slot += 1


@helper
def _switch(
    grid: RouteGrid, state: CellStates, cargo: Cargo, nodes: Any, depth: int, old: int, new: int
) -> None:
    """Change the grid from one node's to that of another at the same depth."""
    while old != new:
        transfer_step(grid, state, cargo, nodes[depth, old]["step"], PUT_BACK)
        transfer_step(grid, state, cargo, nodes[depth, new]["step"], TAKE)
        old, new = nodes[depth, old]["parent"], nodes[depth, new]["parent"]
        depth -= 1


@pasted
def _expand(
    grid: RouteGrid, state: CellStates, cargo: Cargo, beam: Beam, depth: int, survivors: int
) -> int:
    """Make the children of every survivor, leaving the grid at the last; return their number."""
    for slot in range(len(beam.table)):
        beam.table[slot] = 0
    count = 0
    for index in range(survivors):
        if index:
            _switch(grid, state, cargo, beam.nodes, depth, index - 1, index)
        parent = beam.nodes[depth, index]
        for command in range(MOVES):
            pose = moved(grid, pose_of(parent["step"]), command)
            undoes_idle_step = parent["idle"] and inverse(command) == parent["command"]
            if state[cell_of(pose)] & BLOCKED or undoes_idle_step:
                continue
            beam.children[count] = parent
            child = beam.children[count]
            child["step"], child["parent"], child["command"] = make_step(pose), index, command
            child["idle"] += 1
            _work_at(grid, state, cargo, beam.weights, child)
            count = _admit(beam, count)
    return count


@inlined
def _nth_highest(values: NDArray[np.float32], count: int, rank: int) -> float:
    """Quickselect among the first `count` values, which it reorders."""
    low, high = 0, count - 1
    while low < high:
        pivot, left, right = values[(low + high) // 2], low, high
        while left <= right:
            while values[left] > pivot:
                left += 1
            while values[right] < pivot:
                right -= 1
            if left <= right:
                values[left], values[right] = values[right], values[left]
                left, right = left + 1, right - 1
        low, high = (left if right < rank else low), (right if rank < left else high)
    return float(values[rank])


@inlined
def _select(beam: Beam, depth: int, count: int) -> tuple[int, int, bool]:
    """Keep the best children, in order; return their number, the leader, and if it is done."""
    children, kept = beam.children, beam.nodes[depth]
    for index in range(count):
        child = children[index]
        if child["left"] == 0:
            kept[0] = child
            return 1, 0, True
        beam.scores[index] = child["score"]
    ties = min(count, len(kept))
    lowest = _nth_highest(beam.scores, count, ties - 1)
    for index in range(count):
        ties -= children[index]["score"] > lowest
    survivors = leader = 0
    for index in range(count):
        score = children[index]["score"]
        if score > lowest or (score == lowest and ties > 0):
            ties -= score == lowest
            kept[survivors] = children[index]
            leader = survivors if score > kept[leader]["score"] else leader
            survivors += 1
    return survivors, leader, False


@pasted
def beam_search(
    grid: RouteGrid, state: CellStates, cargo: Cargo, beam: Beam, left: int, path: Steps
) -> tuple[int, int]:
    """Write good steps after `path[0]`, leaving the grid as it was.

    Returns how many steps were written, and how many of the cells that are `left` they leave.
    """
    nodes = beam.nodes
    root = nodes[0, 0]
    root["step"], root["score"], root["left"], root["idle"] = (
        make_step(pose_of(path[0])),
        0,
        left,
        0,
    )
    root["taken_hash"], root["item"] = 0, -1
    depth, survivors, leader, done = 0, 1, 0, False
    while depth < _HORIZON and not done:
        count = _expand(grid, state, cargo, beam, depth, survivors)
        if count == 0:
            _switch(grid, state, cargo, nodes, depth, survivors - 1, 0)
            break
        last = survivors - 1
        survivors, leader, done = _select(beam, depth + 1, count)
        _switch(grid, state, cargo, nodes, depth, last, nodes[depth + 1, 0]["parent"])
        depth += 1
        transfer_step(grid, state, cargo, nodes[depth, 0]["step"], TAKE)
        if nodes[depth, leader]["idle"] >= _PATIENCE:
            break
    length = depth
    if not done:
        length -= _OVERLAP if depth == _HORIZON else nodes[depth, leader]["idle"]
    current = 0
    for level in range(depth, 0, -1):
        transfer_step(grid, state, cargo, nodes[level, current]["step"], PUT_BACK)
        if level <= length:
            path[level] = nodes[level, leader]["step"]
            left = nodes[level, leader]["left"] if level == length else left
        current, leader = nodes[level, current]["parent"], nodes[level, leader]["parent"]
    return length, left
