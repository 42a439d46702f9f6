"""Choosing a search, running it, and making a plan of its result."""

import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any, Literal, get_args

from turtlegp import gp, thesis
from turtlegp.crew.planner import plan_crew
from turtlegp.crew.row import lengthened, with_row
from turtlegp.errors import PlanError
from turtlegp.evolution import Checkpoint
from turtlegp.gp.settings import MAX_BLOCKS, MAX_CELLS
from turtlegp.ground.site import has_groundwork, on_land
from turtlegp.ground.soil import kept_soil
from turtlegp.ground.work import with_groundwork
from turtlegp.plan.blueprint import Blueprint
from turtlegp.plan.make import make_plan
from turtlegp.plan.model import Plan
from turtlegp.program import tree
from turtlegp.route.planner import plan_route
from turtlegp.rules.orientation import is_plain
from turtlegp.search import Budget, OnProgress, Solution
from turtlegp.world.blocks import Block
from turtlegp.world.site import Target
from turtlegp.world.structure import Structure

Method = Literal["auto", "route", "gp", "thesis"]
Preference = Literal["speed", "size"]

# What GP gets under `auto` with `prefer="size"`: a share of the time, or with no limit these
# evaluations. It gets nothing for speed, as its programs take longer in the game than a route.
_GP_SHARE, _GP_EVALUATIONS = 0.7, 10_000_000


def evolve(
    target: Target,
    *,
    method: Method = "auto",
    budget: Budget | None = None,
    prefer: Preference = "speed",
    existing: Structure | None = None,
    clear: bool = False,
    fluids: bool = False,
    skip_missing: bool = False,
    level: bool = False,
    sink: int = 0,
    foundation: Block | str | None = None,
    turtles: int = 1,
    settings: gp.Settings | thesis.Settings | None = None,
    checkpoint: Checkpoint | None = None,
    on_progress: OnProgress | None = None,
) -> Plan:
    """Find a program that builds a target. Ctrl+C ends the search and keeps the best so far.

    Args:
        target: What to build, from `turtlegp.load`.
        method: `route` places every block that it can; `gp` and `thesis` evolve whole programs,
            which may miss some; `auto` takes the route, unless `gp` finds a smaller exact program.
        budget: When to stop, the seed and the number of cores.
        prefer: With `size`, `auto` tries `gp` too. With `speed` it plans only the route.
        existing: What stands in the work area already. Only the difference is planned.
        clear: Let the turtle dig in the work area: obstacles, wrong blocks, temporary supports.
        fluids: Place water and lava sources from buckets.
        skip_missing: Leave out blocks that the chest lacks, instead of waiting for them.
        level: Dig the land out of the box first, so that its air is exact too. Needs `clear`.
        sink: How many of the lowest layers to bury, which needs `clear`. Below 0 it raises.
        foundation: A block with which to fill from the lowest layer down to the land.
        turtles: How many turtles share the build, standing in a row. Several need a route.
        settings: The parameters of `gp` (also under `auto`) or of `thesis`.
        checkpoint: Where to keep the search, or to resume it from. Not for `auto`.
        on_progress: Called with the best program's figures as the search goes on.

    Raises:
        TurtleGPError: If the arguments do not go together, or the target exceeds a limit.
    """
    _check(method, prefer, existing, settings, checkpoint)
    target = on_land(target, level=level, sink=sink, foundation=foundation)
    _check_site(target, method, existing, clear)
    target, existing = with_row(target, turtles), existing and lengthened(existing, turtles)
    if turtles > 1 and method in ("gp", "thesis"):
        raise PlanError(f"{method} plans for one turtle only; use the method route")
    started, budget = time.monotonic(), budget or Budget()
    blueprint = Blueprint.of(target, fluids=fluids)
    finish = partial(make_plan, blueprint, seed=budget.seed, clear=clear, skip_missing=skip_missing)

    def by_programming(name: str, share: Budget) -> Plan:
        search: Callable[..., Solution] = thesis.search if name == "thesis" else gp.search
        given = {"settings": settings} if settings else {}
        solution = search(
            blueprint.cells,
            blueprint.items,
            share,
            on_progress=on_progress,
            checkpoint=checkpoint,
            **given,
        )
        return finish(solution, method=name)

    def by_route(standing: Structure | None, share: Budget, **options: Any) -> tuple[Plan, bool]:
        """A plan, and whether Ctrl+C ended its search."""
        is_empty = existing is None and not (standing and standing.block_count)
        route = plan_route(
            blueprint, share, existing=None if is_empty else standing, clear=clear, **options
        )
        plan = finish(
            route.solution, method="route", items=route.items, existing=route.existing or standing
        )
        return plan, route.solution.interrupted

    if method in ("gp", "thesis"):
        return by_programming(method, budget)
    soil = None
    if existing is None and has_groundwork(target):
        quick = replace(budget, seconds=None, evaluations=1)
        soil = kept_soil(target, lambda standing: by_route(standing, quick)[0].shortfalls)
    standing = existing or soil
    tries_gp = (method, prefer) == ("auto", "size") and standing is None and turtles == 1
    gp_share = _gp_share(blueprint) if tries_gp else 0.0
    share = _scaled(budget, 1 - gp_share, time.monotonic() - started)
    options: dict[str, Any] = {"checkpoint": checkpoint, "on_progress": on_progress}
    if turtles > 1:
        options |= {"existing": standing, "clear": clear, "skip_missing": skip_missing}
        plan, interrupted = plan_crew(blueprint, share, turtles, **options)
    else:
        plan, interrupted = by_route(standing, share, **options)
    if soil is not None:
        return with_groundwork(plan)
    if not gp_share or interrupted:
        return plan
    if budget.seconds is None and budget.evaluations is None:
        budget = replace(budget, evaluations=_GP_EVALUATIONS)
    rival = by_programming("gp", _scaled(budget, gp_share))
    return rival if _beats(rival, plan) else plan


def _check(
    method: str,
    prefer: str,
    existing: Structure | None,
    settings: object,
    checkpoint: Checkpoint | None,
) -> None:
    for value, choices in (method, get_args(Method)), (prefer, get_args(Preference)):
        if value not in choices:
            raise PlanError(f"{value!r} is none of {', '.join(choices)}")
    fitting = {"auto": gp.Settings, "gp": gp.Settings, "thesis": thesis.Settings}.get(method)
    if settings is not None and type(settings) is not fitting:
        raise PlanError(f"those settings are not for the method {method}")
    if existing is not None and method in ("gp", "thesis"):
        raise PlanError(f"{method} builds on an empty site only; use the method route")
    if checkpoint and method == "auto":
        raise PlanError("auto runs two searches; to keep a checkpoint, choose one with --method")


def _check_site(target: Target, method: str, existing: Structure | None, clear: bool) -> None:
    if existing is not None and existing.size != target.area.size:
        raise PlanError(f"`existing` must have the size of the work area, {target.area.size}")
    if existing is None and (target.level or target.depth) and not clear:
        flag = "--level" if target.level else "--sink"
        raise PlanError(f"{flag} digs the land away; add --clear to allow that")
    if has_groundwork(target) and method in ("gp", "thesis"):
        raise PlanError(f"{method} builds on flat ground only; use the method route")


def _gp_share(blueprint: Blueprint) -> float:
    """How much of the time GP gets: none where it could not win, as it ignores block states."""
    buildable = blueprint.buildable
    fits = 0 < buildable.block_count <= MAX_BLOCKS and blueprint.cells.size <= MAX_CELLS
    return _GP_SHARE if fits and all(map(is_plain, buildable.counts())) else 0.0


def _scaled(budget: Budget, share: float, spent: float = 0.0) -> Budget:
    if budget.seconds is None:
        return budget
    return replace(budget, seconds=max(0.0, budget.seconds * share - spent))


def _beats(rival: Plan, route: Plan) -> bool:
    def measure(plan: Plan) -> tuple[int, int]:
        return tree.size(plan.program), plan.cost.ticks

    exact = rival.dice == 1 and set(rival.shortfalls) <= set(route.shortfalls)
    return exact and measure(rival) < measure(route)
