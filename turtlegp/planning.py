"""Choosing a search, running it, and making a plan of its result."""

import time
from dataclasses import replace
from functools import partial
from typing import Literal

from turtlegp import gp, thesis
from turtlegp.errors import PlanError
from turtlegp.evolution import Checkpoint
from turtlegp.plan.blueprint import Blueprint
from turtlegp.plan.make import make_plan
from turtlegp.plan.model import Plan
from turtlegp.program import tree
from turtlegp.route.planner import plan_route
from turtlegp.search import Budget, OnProgress
from turtlegp.world.site import Target
from turtlegp.world.structure import Structure

Method = Literal["auto", "route", "gp", "thesis"]
Preference = Literal["speed", "size"]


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
    on_progress: OnProgress | None = None,
) -> Plan:
    """Find a program that builds a target."""
    budget = budget or Budget()
    blueprint = Blueprint.of(target, fluids=fluids)
    finish = partial(make_plan, blueprint, seed=budget.seed, clear=clear, skip_missing=skip_missing)
    if method in ("gp", "thesis"):
        search = gp.search if method == "gp" else thesis.search
        return finish(
            search(blueprint.cells, blueprint.items, budget, on_progress=on_progress), method=method
        )
    route = plan_route(blueprint, budget, existing=existing, clear=clear, on_progress=on_progress)
    return finish(route.solution, method="route", items=route.items, existing=route.existing)
