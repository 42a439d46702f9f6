"""From a blueprint to a program: constrain, evolve, and write the commands."""

from dataclasses import dataclass

from turtlegp.evolution import Checkpoint
from turtlegp.plan.blueprint import Blueprint
from turtlegp.route.constraints import constrained_worksite
from turtlegp.route.decoder import Decoder
from turtlegp.route.priorities import Priorities
from turtlegp.route.repair import difference
from turtlegp.route.script import Script
from turtlegp.route.search import evolve_route
from turtlegp.rules.directions import WEST
from turtlegp.search import Budget, OnProgress, Solution
from turtlegp.world.commands import Item
from turtlegp.world.structure import Structure

# It comes back as itself when it is dug.
SCAFFOLD = Item("minecraft:cobblestone")

_DIGGING_WIDTH = 16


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
    script, to_place, standing = Script(), blueprint.cells > 0, None
    if existing is not None:
        work = difference(blueprint, existing, clear=clear)
        existing, to_place, standing = work.before, work.to_place, work.standing
        if work.digging:
            legs = Decoder(work.digging, first_heading=WEST).decode(Priorities(), _DIGGING_WIDTH)
            script.dig(work.digging, legs)
    worksite = constrained_worksite(blueprint, to_place, standing, scaffolds=clear)
    route = evolve_route(worksite, budget, on_progress)
    items = blueprint.items
    if not items or (worksite.scaffolded and SCAFFOLD not in items):
        items += (SCAFFOLD,)
    script.build(worksite, route.legs, items.index(SCAFFOLD) if worksite.scaffolded else 0)
    program = script.program(len(items))
    solution = Solution(
        program, route.evaluations, route.history, tuple(script.stops), route.interrupted
    )
    return PlannedRoute(solution, items, existing)
