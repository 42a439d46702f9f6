"""What the page's 3D view is told: the cells, and how the turtle changes them."""

import base64
import zlib
from typing import Any

import numpy as np
from numpy.typing import NDArray

from turtlegp.plan.model import Plan
from turtlegp.plan.verification import Verification
from turtlegp.report.looks import Grid, Looks
from turtlegp.rules.buildability import partner_side
from turtlegp.world.blocks import Block
from turtlegp.world.commands import Command
from turtlegp.world.geometry import DOWN, OFFSETS, UP
from turtlegp.world.structure import Structure

Scene = dict[str, Any]

# In the route, a command that was refused.
_REFUSED = len(Command)

# One row for each change: how many commands are done by then, the cell's index, and its new look.
_Changes = NDArray[np.int64]


def structure_scene(structure: Structure) -> Scene:
    """A structure that just stands there."""
    looks = Looks()
    return _scene(looks, looks.grid(structure), np.empty((0, 3), np.int64), np.empty(0, np.uint8))


def plan_scene(plan: Plan, verification: Verification | None) -> Scene:
    """A build from start to finish. It ends with the differences that were found, if any."""
    # Imported late: a bare schematic needs no compiled code, which is slow to load.
    from turtlegp.plan.make import run_program

    looks = Looks()
    end = looks.grid(plan.expected)
    start = looks.grid(plan.existing) if plan.existing else np.zeros_like(end)
    trace = run_program(plan.linear, plan.expected.size, plan.items, plan.existing)
    changes = _changes(plan, trace, looks, end)
    changes = np.concatenate([changes, _second_halves(plan.expected, changes, start, end)])
    found = [
        (len(trace), np.ravel_multi_index(each.position, end.shape), looks.number(each.found))
        for each in (verification.differences if verification else ())
    ]
    changes = np.concatenate([changes, np.array(found, np.int64).reshape(-1, 3)])
    changes = changes[np.argsort(changes[:, 0], kind="stable")]
    route = np.where(trace["ok"], trace["command"], np.uint8(_REFUSED))
    return _scene(looks, start, changes, route) | {"ticks": plan.cost.ticks}


def _changes(plan: Plan, trace: NDArray[np.void], looks: Looks, end: Grid) -> _Changes:
    commands = trace["command"]
    when = np.flatnonzero(trace["ok"] & (commands >= Command.PLACE) & (commands < Command.DETECT))
    done = trace[when]
    directions = np.choose(done["command"] % 3, [done["heading"], UP, DOWN])
    positions = np.column_stack([done[axis] for axis in "xyz"]) + np.array(OFFSETS)[directions]
    cells = np.ravel_multi_index(tuple(positions.T), end.shape)
    # Until its last change, a cell shows the bare item: a temporary support, or half a double slab.
    bare = np.array([looks.number(Block(item.name)) for item in plan.items])
    shown = np.where(done["command"] >= Command.DIG, 0, bare[done["item"]])
    last = len(cells) - 1 - np.unique(cells[::-1], return_index=True)[1]
    shown[last] = end.ravel()[cells[last]]
    return np.column_stack([when + 1, cells, shown]).astype(np.int64)


def _second_halves(expected: Structure, changes: _Changes, start: Grid, end: Grid) -> _Changes:
    """Cells that change with no command aimed at them: a door's top, or a bed's head."""
    aimed = np.zeros(end.size, np.int32)
    np.maximum.at(aimed, changes[:, 1], changes[:, 0].astype(np.int32))
    rows = []
    for cell in np.flatnonzero((start != end).ravel() & (aimed == 0)).tolist():
        x, y, z = map(int, np.unravel_index(cell, end.shape))
        side = partner_side(expected[x, y, z])
        partner = np.add((x, y, z), (0, 0, 0) if side is None else OFFSETS[side])
        when = aimed[np.ravel_multi_index(tuple(partner), end.shape, mode="clip")]
        rows.append((when, cell, end[x, y, z]))
    return np.array(rows, np.int64).reshape(-1, 3)


def _scene(looks: Looks, start: Grid, changes: _Changes, route: NDArray[np.uint8]) -> Scene:
    standing = np.flatnonzero(start)
    before = np.column_stack([np.zeros_like(standing), standing, start.ravel()[standing]])
    when, cells, shown = np.concatenate([before, changes]).T
    return {
        "size": start.shape,
        "looks": [vars(look) | {"solid": look.solid} for look in looks.all],
        # Differences from one to the next compress far better than the numbers themselves.
        "when": _deflated(np.diff(when, prepend=0).astype("<i4")),
        "cells": _deflated(np.diff(cells, prepend=0).astype("<i4")),
        "shown": _deflated(shown.astype("<i4")),
        "route": _deflated(route),
    }


def _deflated(numbers: NDArray[Any]) -> str:
    return base64.b64encode(zlib.compress(numbers.tobytes())).decode("ascii")
