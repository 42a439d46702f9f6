"""From a search's solution to a plan: run it, supply it, and predict what it leaves."""

from collections.abc import Sequence

import numpy as np

from turtlegp.errors import PlanError
from turtlegp.plan.blueprint import Blueprint
from turtlegp.plan.forecast import forecast
from turtlegp.plan.model import Cost, Plan
from turtlegp.plan.supply import schedule_loads
from turtlegp.program import vm
from turtlegp.program.translate import translate
from turtlegp.search import Solution
from turtlegp.world.commands import Item
from turtlegp.world.site import Target
from turtlegp.world.structure import Cells, Structure

_STEP_BUDGET = 500_000_000


def palette_items(target: Target) -> tuple[tuple[Item, ...], Cells]:
    """A target's items, and its buildable cells as 0 or one more than an item's index."""
    blueprint = Blueprint.of(target)
    return blueprint.items, blueprint.cells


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
    start = None if existing is None else np.where(existing.cells, np.uint16(len(items) + 1), 0)
    run = vm.run(
        translate(solution.program), area.size, items, step_budget=_STEP_BUDGET, start=start
    )
    if not run.halted:
        raise PlanError(f"the program does not end within {_STEP_BUDGET:,} steps")
    loads = schedule_loads(run.trace, items, solution.stops)
    done = run.trace["command"][run.trace["ok"]]
    moves, turns, places, digs, _ = np.histogram(done, [0, 4, 6, 9, 12, 18])[0].tolist()
    cost = Cost(moves, turns, places, digs, 8 * (moves + turns + places + digs) + places)
    expected = forecast(run.trace, items, area, existing)
    return Plan(
        target=blueprint.target,
        method=method,
        program=solution.program,
        items=items,
        loads=tuple(loads),
        commands=len(run.trace),
        cost=cost,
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
