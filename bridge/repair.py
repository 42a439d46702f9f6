"""Putting right what a survey found wrong, by building only the difference."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from turtlegp.bridge.builds import build_job
from turtlegp.bridge.session import Session
from turtlegp.plan.model import Plan
from turtlegp.plan.verification import Sightings, Verification, compare
from turtlegp.planning import evolve
from turtlegp.search import Budget
from turtlegp.world.site import Target
from turtlegp.world.structure import Structure


def plan_repair(plan: Plan, verification: Verification, *, clear: bool, budget: Budget) -> Plan:
    """A plan for mending the faults. Cells that were never seen are taken to be as planned.

    Args:
        clear: Whether wrong and extra blocks may be dug. If not, only missing ones are placed.
    """
    # What the plan knew it could not get right is no fault, and another try would do no better.
    foreseen = {shortfall.position: shortfall.placed for shortfall in plan.shortfalls}
    return evolve(
        Target(plan.target.name, _overlaid(plan.target.area, foreseen)),
        method="route",
        budget=budget,
        existing=_overlaid(plan.expected, verification.found),
        clear=clear,
        fluids=any(item.name.endswith("_bucket") for item in plan.items),
        skip_missing=plan.skip_missing,
    )


def repairs(
    session: Session,
    plan: Plan,
    verification: Verification,
    *,
    clear: bool,
    budget: Budget,
    prepare: Callable[[Plan], None],
) -> Iterator[Verification]:
    """Make attempts while there is anything that the turtle can do, and yield the result of each.

    Args:
        prepare: Called with each attempt's plan before it runs, to have its materials supplied.
    """
    while verification.faults:
        mending = plan_repair(plan, verification, clear=clear, budget=budget)
        if not mending.cost.places and not mending.cost.digs:
            return
        prepare(mending)
        job = replace(build_job(mending), kind="repair", title=f"Repairing {plan.target.name}")
        now = {**verification.now, **session.run(job).sightings}
        verification = compare(plan, at_placement=verification.at_placement, now=now)
        yield verification


def _overlaid(area: Structure, blocks: Sightings) -> Structure:
    return Structure.from_blocks({**dict(area.blocks()), **blocks}, area.size)
