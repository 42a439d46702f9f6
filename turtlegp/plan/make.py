"""From a search's solution to a plan: run it, supply it, and predict what it leaves."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from turtlegp.plan.blueprint import Blueprint
from turtlegp.plan.forecast import Forecast, predict
from turtlegp.plan.model import Plan
from turtlegp.plan.supply import schedule_loads
from turtlegp.plan.timing import time_build
from turtlegp.plan.tracing import trace_program
from turtlegp.program.translate import translate
from turtlegp.search import Solution
from turtlegp.world.commands import Item
from turtlegp.world.site import Target
from turtlegp.world.structure import Structure


def make_plan(
    target: Target | Blueprint,
    solution: Solution,
    *,
    method: str,
    items: Sequence[Item] | None = None,
    existing: Structure | None = None,
    seed: int = 0,
    clear: bool = False,
    skip_missing: bool = False,
) -> Plan:
    """Complete a solution whose program selects among `items`, by default the blueprint's.

    Raises:
        PlanError: If the program does not halt.
    """
    blueprint = target if isinstance(target, Blueprint) else Blueprint.of(target)
    target, area = blueprint.target, blueprint.target.area
    items = tuple(items or blueprint.items)
    filled = target.filled_at_first(existing)
    trace = trace_program(translate(solution.program), items, filled, target.home)
    forecast = predict(trace, items, blueprint, existing)
    fields = outcome(blueprint, forecast)
    loads = schedule_loads(trace, items, solution.stops, forecast.finishes)
    timing = time_build(
        trace,
        items,
        loads,
        area.size,
        start=filled,
        clear=clear,
        home=target.home,
        finishes=fields["finishes"],
    )
    plan = Plan(
        target=target,
        method=method,
        program=solution.program,
        items=items,
        loads=timing.loads,
        commands=len(trace),
        cost=timing.cost,
        existing=existing,
        evaluations=solution.evaluations,
        seed=seed,
        history=solution.history,
        clear=clear,
        skip_missing=skip_missing,
        **fields,
    )
    plan.cache["trace"] = trace
    return plan


def outcome(blueprint: Blueprint, forecast: Forecast) -> dict[str, Any]:
    """The fields of a plan that say what it will leave, with positions in the turtle's frame."""
    position, expected = blueprint.target.position, forecast.expected
    return {
        "expected": expected,
        "dice": blueprint.dice(expected),
        "shortfalls": tuple(
            replace(shortfall, position=position(shortfall.position))
            for shortfall in blueprint.shortfalls(expected)
        ),
        "finishes": {position(cell): finish for cell, finish in forecast.finishes.items()},
        "avoided": frozenset(map(position, forecast.avoided)),
        "volatile": frozenset(map(position, forecast.volatile)),
        "warnings": forecast.warnings,
    }
