"""From a blueprint to a program: constrain, search, and write the commands."""

import time
from dataclasses import dataclass, replace

import numpy as np

from turtlegp.errors import PlanError
from turtlegp.evolution import Checkpoint
from turtlegp.plan.blueprint import Blueprint
from turtlegp.route.checkpoints import identified
from turtlegp.route.commands import CommandWriter
from turtlegp.route.construct.decoder import Decoder
from turtlegp.route.construct.priorities import Priorities
from turtlegp.route.existing import remaining_work
from turtlegp.route.grid import PENDING
from turtlegp.route.parameters import RouteParams
from turtlegp.route.precompile import precompile
from turtlegp.route.relaxation import constrained_worksite
from turtlegp.route.search import RouteSearch
from turtlegp.route.worksite import Worksite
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


@dataclass(frozen=True)
class BuildTask:
    """What has to be dug and placed for a blueprint.

    Attributes:
        existing: What stands beforehand, without the grass and water that a turtle passes through.
        dice: The overlap of the blueprint and what stands after any route.
    """

    blueprint: Blueprint
    digging: Worksite | None
    worksite: Worksite
    existing: Structure | None
    dice: float

    @classmethod
    def of(cls, blueprint: Blueprint, existing: Structure | None, clear: bool) -> "BuildTask":
        """Apply the block rules to what is lacking where `existing` stands, or nothing does."""
        if blueprint.cells.size > MAX_CELLS:
            raise PlanError(
                f"the work area has {blueprint.cells.size:,} cells, and routes are planned for up"
                f" to {MAX_CELLS:,}; build it in parts with --crop"
            )
        digging, to_place, standing = None, blueprint.cells > 0, None
        if existing is not None:
            work = remaining_work(blueprint, existing, clear=clear)
            digging, to_place, standing = work.digging, work.to_place, work.standing
            existing = work.before
        worksite = constrained_worksite(blueprint, to_place, standing, scaffolds=clear)
        dice = blueprint.dice(_built(blueprint, worksite, standing))
        return cls(blueprint, digging, worksite, existing, dice)

    @property
    def items(self) -> tuple[Item, ...]:
        """What the program selects among."""
        items = self.blueprint.items
        if not items or (self.worksite.constraints.scaffolded and SCAFFOLD not in items):
            return (*items, SCAFFOLD)
        return items

    def writer(self) -> CommandWriter:
        """An empty program."""
        scaffolded = self.worksite.constraints.scaffolded
        return CommandWriter(self.items.index(SCAFFOLD) if scaffolded else 0)

    def checkpoint(self, checkpoint: Checkpoint | None) -> Checkpoint | None:
        """A checkpoint that can be resumed for this task alone."""
        structures = [self.blueprint.target.area, *([self.existing] if self.existing else [])]
        return checkpoint and identified(checkpoint, self.worksite, structures)


def plan_route(
    blueprint: Blueprint,
    budget: Budget,
    *,
    existing: Structure | None = None,
    clear: bool = False,
    checkpoint: Checkpoint | None = None,
    on_progress: OnProgress | None = None,
    params: RouteParams | None = None,
) -> PlannedRoute:
    """Evolve a route that builds a blueprint, or what is lacking of it where `existing` stands."""
    precompile()
    started = time.monotonic()
    task = BuildTask.of(blueprint, existing, clear)
    writer = task.writer()
    writer.turn_round()
    if task.digging:
        legs = Decoder(task.digging, first_heading=WEST).decode(Priorities(), _DIGGING_WIDTH)
        writer.dig(task.digging, legs)
    budget = remaining(budget, time.monotonic() - started)
    search = RouteSearch(
        budget, params or RouteParams(), task.checkpoint(checkpoint), on_progress, task.dice
    )
    route = search.run(task.worksite)
    writer.build(task.worksite, route.legs.steps, on_empty_site=existing is None)
    program = writer.program(len(task.items))
    solution = Solution(
        program, route.evaluations, route.history, tuple(writer.stops), route.interrupted
    )
    return PlannedRoute(solution, task.items, task.existing)


def remaining(budget: Budget, seconds: float) -> Budget:
    """What is left of a budget after some time."""
    return replace(budget, seconds=max(budget.seconds - seconds, 0)) if budget.seconds else budget


def _built(blueprint: Blueprint, worksite: Worksite, standing: Structure | None) -> Structure:
    """The blocks that a worksite places, among those that stand already."""
    wanted, is_placed = blueprint.buildable, worksite.area(worksite.contents) & PENDING > 0
    if standing is None:
        return Structure(wanted.palette, np.where(is_placed, wanted.cells, np.uint16(0)))
    cells = np.where(is_placed, wanted.cells, standing.cells.astype(np.int32) + len(wanted.palette))
    return Structure.of([*wanted.palette, *standing.palette], cells)
