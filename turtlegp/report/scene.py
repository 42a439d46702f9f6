"""What the 3D view is told: the cells, and how the turtles change them."""

import base64
import zlib
from collections.abc import Sequence
from dataclasses import asdict
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from turtlegp.crew.timeline import timelines
from turtlegp.ground.site import box_of
from turtlegp.plan.model import Plan
from turtlegp.plan.verification import Verification
from turtlegp.report.entrance import find_entrances
from turtlegp.report.looks import LookGrid, Looks
from turtlegp.rules.families import partner_side
from turtlegp.world.blocks import Block
from turtlegp.world.commands import ACTION_TICKS, Command
from turtlegp.world.geometry import DOWN, OFFSETS, UP
from turtlegp.world.site import Target
from turtlegp.world.structure import Structure

Scene = dict[str, Any]

# In a route, a command that was refused.
_REFUSED = len(Command)

# A cell gets a look once the turtle `who` has done `when` commands, which is at `tick`.
_CHANGE = np.dtype([(name, np.int64) for name in ("tick", "who", "when", "cell", "look")])
_Changes = NDArray[np.void]


class _Route(NamedTuple):
    """A turtle's commands as the VM traces them, and the tick at which each is done."""

    trace: NDArray[np.void]
    ends: NDArray[np.int64]


def structure_scene(target: Target, turtles: int = 1) -> Scene:
    """A target that just stands there, with its turtles at home."""
    looks = Looks()
    idle = {"commands": _deflated(np.empty(0)), "ends": _deflated(np.empty(0))}
    scene = _scene(target, looks, _standing(looks.grid(target.area)))
    return scene | {"routes": [idle] * turtles, "ticks": 0}


def plan_scene(plan: Plan, verification: Verification | None) -> Scene:
    """A build from start to finish. It ends with the differences that were found, if any."""
    looks, routes = Looks(), _routes(plan)
    end = looks.grid(plan.expected)
    start = _before(plan, looks)
    aimed = _aimed_changes(plan, routes, looks, end)
    made = np.concatenate([aimed, _second_halves(plan.expected, aimed, start, end)])
    found = []
    for each in verification.differences if verification else ():
        cell = np.ravel_multi_index(plan.target.index(each.position), end.shape)
        found.append((0, len(routes), 0, cell, looks.number(each.found)))
    changes = np.concatenate([_standing(start), _in_order(made), np.array(found, _CHANGE)])
    return _scene(plan.target, looks, changes) | {
        "routes": [_route_json(route) for route in routes],
        "ticks": plan.cost.ticks,
    }


def _before(plan: Plan, looks: Looks) -> LookGrid:
    """What stands at first. The ground that is to be dug out is drawn as dirt under grass."""
    target = plan.target
    grid = looks.grid(plan.existing) if plan.existing else np.zeros(target.area.size, np.uint32)
    is_ground = box_of(target.area) & ~target.left_alone() & (grid == 0)
    for y in range(target.depth):
        block = Block.of("grass_block" if y == target.depth - 1 else "dirt")
        grid[:, y][is_ground[:, y]] = looks.number(block)
    return grid


def _routes(plan: Plan) -> list[_Route]:
    if plan.crew:
        return [_Route(timeline.trace, timeline.ends) for timeline in timelines(plan)]
    trace = plan.trace
    is_action = trace["ok"] & (trace["command"] < Command.DETECT)
    return [_Route(trace, np.cumsum(np.where(is_action, ACTION_TICKS, 1)))]


def _standing(grid: LookGrid) -> _Changes:
    cells = np.flatnonzero(grid)
    changes = np.zeros(len(cells), _CHANGE)
    changes["cell"], changes["look"] = cells, grid.ravel()[cells]
    return changes


def _aimed_changes(plan: Plan, routes: Sequence[_Route], looks: Looks, end: LookGrid) -> _Changes:
    """The places and digs of all turtles, in the order of time."""
    # Until its last change, a cell shows the bare item: a temporary support, or half a double slab.
    bare = np.array([looks.number(Block(item.name)) for item in plan.items])
    parts = []
    for member, (trace, ends) in enumerate(routes):
        commands = trace["command"]
        at = np.flatnonzero(trace["ok"] & (commands >= Command.PLACE) & (commands < Command.DETECT))
        done = trace[at]
        sides = np.choose(done["command"] % 3, [done["heading"], UP, DOWN])
        indices = np.column_stack([done[axis] for axis in "xyz"]) + np.array(OFFSETS)[sides]
        part = np.zeros(len(at), _CHANGE)
        part["tick"], part["who"], part["when"] = ends[at], member, at + 1
        part["cell"] = np.ravel_multi_index(tuple(indices.T), end.shape)
        part["look"] = np.where(done["command"] >= Command.DIG, 0, bare[done["item"]])
        parts.append(part)
    changes = _in_order(np.concatenate(parts))
    last = len(changes) - 1 - np.unique(changes["cell"][::-1], return_index=True)[1]
    changes["look"][last] = end.ravel()[changes["cell"][last]]
    return changes


def _second_halves(
    expected: Structure, aimed: _Changes, start: LookGrid, end: LookGrid
) -> _Changes:
    """Cells that change with no command aimed at them: a door's top, or a bed's head."""
    last_change = np.full(end.size, -1, np.int32)
    np.maximum.at(last_change, aimed["cell"], np.arange(len(aimed), dtype=np.int32))
    rows = []
    for cell in np.flatnonzero((start != end).ravel() & (last_change < 0)).tolist():
        x, y, z = map(int, np.unravel_index(cell, end.shape))
        side = partner_side(expected[x, y, z])
        partner = np.add((x, y, z), (0, 0, 0) if side is None else OFFSETS[side])
        cause = last_change[np.ravel_multi_index(tuple(partner), end.shape, mode="clip")]
        moment = aimed[cause].item()[:3] if cause >= 0 else (0, 0, 0)
        rows.append((*moment, cell, end[x, y, z]))
    return np.array(rows, _CHANGE)


def _in_order(changes: _Changes) -> _Changes:
    return changes[np.argsort(changes["tick"], kind="stable")]


def _scene(target: Target, looks: Looks, changes: _Changes) -> Scene:
    return {
        "size": target.area.size,
        "origin": target.origin,
        "entrances": [asdict(entrance) for entrance in find_entrances(target)],
        "looks": [vars(look) | {"solid": look.solid} for look in looks.all],
        "who": _deflated(changes["who"].astype(np.uint8)),
        "when": _deflated_steps(changes["when"]),
        "cells": _deflated_steps(changes["cell"]),
        "shown": _deflated(changes["look"].astype("<i4")),
    }


def _route_json(route: _Route) -> dict[str, str]:
    commands = np.where(route.trace["ok"], route.trace["command"], np.uint8(_REFUSED))
    return {"commands": _deflated(commands), "ends": _deflated_steps(route.ends)}


def _deflated_steps(numbers: NDArray[np.int64]) -> str:
    """Differences from one number to the next compress far better than the numbers themselves."""
    return _deflated(np.diff(numbers, prepend=0).astype("<i4"))


def _deflated(numbers: NDArray[Any]) -> str:
    return base64.b64encode(zlib.compress(numbers.tobytes())).decode("ascii")
