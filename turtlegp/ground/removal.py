"""Taking a build down again."""

import tomllib
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache
from importlib.resources import files
from typing import Any

import numpy as np

from turtlegp.errors import PlanError
from turtlegp.ground.script import REMOVE
from turtlegp.ground.soil import ground_cells
from turtlegp.ground.writer import Writer
from turtlegp.plan.blueprint import Blueprint
from turtlegp.plan.model import Plan
from turtlegp.plan.supply import TURTLE_SLOTS, slots_for
from turtlegp.plan.tracing import cells_faced, is_dig, trace_program
from turtlegp.program.translate import translate
from turtlegp.route.planner import plan_route
from turtlegp.rules.families import family_of
from turtlegp.rules.items import material
from turtlegp.rules.tables import look_up, matches
from turtlegp.search import Budget
from turtlegp.world.blocks import Block
from turtlegp.world.commands import Item
from turtlegp.world.geometry import Position
from turtlegp.world.site import Mask
from turtlegp.world.structure import Structure


@dataclass(frozen=True)
class Removal:
    """A plan that digs what another placed, and what comes of each block.

    Attributes:
        cells: The blocks that are to be dug, by their positions.
        lost: How many of each block drop nothing.
        changed: How many of each block drop something else, and what.
        staying: How many of each block are not dug: buried ground, fluids and ice.
        slots: How many slots of the chest the drops fill, about.
    """

    plan: Plan
    cells: Mapping[Position, Block]
    lost: Mapping[str, int]
    changed: Mapping[str, tuple[int, str]]
    staying: Mapping[str, int]
    slots: int

    def remaining(self, sightings: Mapping[Position, Block]) -> dict[Position, Block | None]:
        """The cells that were not seen to be empty: what is in each, or None if it is unseen."""
        found = {position: sightings.get(position) for position in self.cells}
        return {at: block for at, block in found.items() if block is None or not block.is_air}


def plan_removal(plan: Plan) -> Removal:
    """Plan how one turtle, from the same home, digs the blocks that a plan placed.

    Raises:
        PlanError: If the plan placed nothing that can be dug.
    """
    built, stays = plan.expected, _staying(plan)
    land = plan.target.left_alone() | stays
    # The other turtles of a crew may still stand in their row.
    land[0, plan.target.depth, 1 : len(plan.crew)] = True
    empty = Structure(built.palette, np.zeros_like(built.cells))
    target = replace(plan.target, area=empty, land=land, level=False, foundation=None)
    standing = Structure(built.palette, np.where(land, np.uint16(0), built.cells))
    route = plan_route(
        Blueprint.of(target), Budget(evaluations=1, workers=1), existing=standing, clear=True
    )
    start = target.filled_at_first(route.existing)
    trace = trace_program(translate(route.solution.program), route.items, start, target.home)
    dug = [(x, y, z) for x, y, z in cells_faced(trace[is_dig(trace)]).tolist()]
    if not dug:
        raise PlanError(f"{plan.target.name} has no blocks that can be taken down")

    # Each dig is made holding the name of the block that it may take.
    names = sorted({built[cell].name for cell in dug})
    numbers = {name: number for number, name in enumerate(names)}
    writer, cells = Writer(), iter(dug)
    for command, digs in zip(trace["command"].tolist(), is_dig(trace).tolist(), strict=True):
        if digs:
            writer.select(numbers[built[next(cells)].name])
        writer.add(command)
    drops, lost, changed = _drops(standing)
    trips = slots_for(drops) // (TURTLE_SLOTS // 2) + len(dug) // 256 + 2
    digging = writer.plan(
        target,
        REMOVE,
        items=[Item(name) for name in names],
        existing=route.existing,
        spare_fuel=trips * 2 * sum(built.size),
    )
    return Removal(
        plan=digging,
        cells={target.position(cell): built[cell] for cell in dug},
        lost=lost,
        changed=changed,
        staying=_by_name(Structure(built.palette, np.where(stays, built.cells, np.uint16(0)))),
        slots=slots_for(drops),
    )


@cache
def _table() -> dict[str, Any]:
    return tomllib.loads((files(__package__) / "data" / "drops.toml").read_text("utf-8"))


def _staying(plan: Plan) -> Mask:
    """Buried ground, which would leave a pit, and what cannot be dug without a flood."""
    built = plan.expected
    is_wet = [
        family_of(block).fluid or matches(block.name, _table()["melting"])
        for block in built.palette
    ]
    stays: Mask = np.array(is_wet)[built.cells]
    buried = np.s_[:, : plan.target.depth]
    stays[buried] |= ground_cells(built)[buried]
    return stays


def _by_name(structure: Structure) -> dict[str, int]:
    totals: Counter[str] = Counter()
    for block, count in structure.counts().items():
        totals[block.name] += count
    return dict(totals.most_common())


def _drops(built: Structure) -> tuple[Counter[str], dict[str, int], dict[str, tuple[int, str]]]:
    """The items that come back, the blocks that drop nothing, and those that drop another thing."""
    lost, changed = {}, {}
    for name, count in _by_name(built).items():
        if matches(name, _table()["nothing"]):
            lost[name] = count
        elif instead := look_up(name, _table()["instead"]):
            changed[name] = count, instead
    drops: Counter[str] = Counter()
    for block, count in built.counts().items():
        if block.name not in lost and (needed := material(block)):
            drops[needed.item.name] += count * needed.count
    return drops, lost, changed
