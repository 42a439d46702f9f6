"""From a search's solution to a plan: run it, supply it, and predict what it leaves."""

from collections.abc import Sequence

import numpy as np

from turtlegp.errors import PlanError
from turtlegp.plan.blueprint import Blueprint
from turtlegp.plan.forecast import forecast
from turtlegp.plan.model import Plan
from turtlegp.plan.supply import schedule_loads
from turtlegp.plan.timing import time_build
from turtlegp.program import linear, vm
from turtlegp.program.translate import translate
from turtlegp.search import Solution
from turtlegp.world.commands import Item
from turtlegp.world.geometry import Position
from turtlegp.world.site import Target
from turtlegp.world.structure import Structure

_STEP_BUDGET = 500_000_000


def run_program(
    program: linear.Program, size: Position, items: Sequence[Item], existing: Structure | None
) -> vm.Trace:
    """The commands that a program gives, where `existing` stands or nothing does.

    Raises:
        PlanError: If it does not halt.
    """
    start = None if existing is None else np.where(existing.cells, np.uint16(len(items) + 1), 0)
    run = vm.run(program, size, items, step_budget=_STEP_BUDGET, start=start)
    if not run.halted:
        raise PlanError(f"the program does not end within {_STEP_BUDGET:,} steps")
    return run.trace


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
    area = blueprint.target.area
    items = tuple(items or blueprint.items)
    trace = run_program(translate(solution.program), area.size, items, existing)
    loads = schedule_loads(trace, items, solution.stops)
    start = None if existing is None else existing.cells
    timing = time_build(trace, items, loads, area.size, start=start, clear=clear)
    expected = forecast(trace, items, area, existing)
    return Plan(
        target=blueprint.target,
        method=method,
        program=solution.program,
        items=items,
        loads=timing.loads,
        commands=len(trace),
        cost=timing.cost,
        expected=expected,
        dice=blueprint.dice(expected),
        shortfalls=blueprint.shortfalls(expected),
        existing=existing,
        evaluations=solution.evaluations,
        seed=seed,
        history=solution.history,
        clear=clear,
        skip_missing=skip_missing,
    )
