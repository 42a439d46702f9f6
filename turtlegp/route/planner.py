"""From a blueprint to a program: constrain, evolve, and write the commands."""

import time
from dataclasses import dataclass, replace

from turtlegp.errors import PlanError
from turtlegp.evolution import Checkpoint
from turtlegp.plan.blueprint import Blueprint
from turtlegp.route.constraints import constrained_worksite
from turtlegp.route.decoder import Decoder
from turtlegp.route.priorities import Priorities
from turtlegp.route.repair import difference
from turtlegp.route.script import Script
from turtlegp.route.search import evolve_route
from turtlegp.route.warming import warm_up
from turtlegp.search import Budget, OnProgress, Solution
from turtlegp.world.commands import Item
from turtlegp.world.geometry import WEST
from turtlegp.world.structure import Structure

# It comes back as itself when it is dug.
SCAFFOLD = Item("minecraft:cobblestone")

MAX_CELLS = 64_000_000

_DIGGING_WIDTH = 64


@dataclass(frozen=True)
class PlannedRoute:
    """A solution, the items that it selects among, and what it takes to be standing already."""

    solution: Solution
    items: tuple[Item, ...]
    existing: Structure | None


def plan_route(
    blueprint: Blueprint,
    budget: Budget,
    *,
    existing: Structure | None = None,
    clear: bool = False,
    checkpoint: Checkpoint | None = None,
    on_progress: OnProgress | None = None,
) -> PlannedRoute:
    """Evolve a route that builds a blueprint, or what is lacking of it where `existing` stands."""
    if blueprint.cells.size > MAX_CELLS:
        raise PlanError(
            f"the work area has {blueprint.cells.size:,} cells, and routes are planned for up to"
            f" {MAX_CELLS:,}; build it in parts with --crop"
        )
    warm_up()
    started = time.monotonic()
    script, to_place, standing = Script(), blueprint.cells > 0, None
    if existing is not None:
        work = difference(blueprint, existing, clear=clear)
        existing, to_place, standing = work.before, work.to_place, work.standing
        if work.digging:
            legs = Decoder(work.digging, first_heading=WEST).decode(Priorities(), _DIGGING_WIDTH)
            script.dig(work.digging, legs)
    worksite = constrained_worksite(blueprint, to_place, standing, scaffolds=clear)
    if budget.seconds:
        budget = replace(budget, seconds=max(budget.seconds - (time.monotonic() - started), 0))
    route = evolve_route(worksite, budget, checkpoint, on_progress)
    items = blueprint.items
    if not items or (worksite.scaffolded and SCAFFOLD not in items):
        items += (SCAFFOLD,)
    scaffold = items.index(SCAFFOLD) if worksite.scaffolded else 0
    script.build(worksite, route.legs, scaffold, on_empty_site=existing is None)
    program = script.program(len(items))
    solution = Solution(
        program, route.evaluations, route.history, tuple(script.stops), route.interrupted
    )
    return PlannedRoute(solution, items, existing)
