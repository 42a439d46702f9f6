"""The materials to gather, beside what the turtles have really found."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass

from turtlegp.bridge.job import Status
from turtlegp.plan.model import Plan
from turtlegp.report.materials import MaterialRow, material_rows, supplies


@dataclass(frozen=True)
class ChecklistRow:
    """One line of the checklist.

    Attributes:
        held: How many the turtles found when they last looked, or None if they have not.
        short: How many more the rest of the build needs.
    """

    material: MaterialRow
    is_ticked: bool
    held: int | None
    short: int


def checklist(plan: Plan, ticked: Mapping[str, int], status: Status) -> list[ChecklistRow]:
    """Everything to supply, most first. A tick lapses if the plan comes to need more."""
    needs = supplies(plan)
    to_come = _still_to_load(plan, status) if status.done else Counter(needs)
    entries = []
    for row in material_rows(needs):
        held = None if status.stock is None else status.stock.get(row.name, 0)
        short = 0 if held is None else max(to_come[row.name] - held, 0)
        entries.append(ChecklistRow(row, ticked.get(row.name, 0) >= row.count, held, short))
    return entries


def _still_to_load(plan: Plan, status: Status) -> Counter[str]:
    counts: Counter[str] = Counter()
    schedules = [member.loads for member in plan.crew] or [plan.loads]
    for loads, turtle in zip(schedules, status.turtles, strict=False):
        begun = sum(load.at <= turtle.done for load in loads)
        is_loading = bool(turtle.waiting_for) and turtle.pose[:2] == (0, 0)
        for load in loads[max(begun - is_loading, 0) :]:
            counts.update({plan.items[item].name: count for item, count in load.items.items()})
    return counts
