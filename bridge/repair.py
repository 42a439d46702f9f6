"""Putting right what a survey found wrong, by building only the difference."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from turtlegp.bridge.builds import build_job
from turtlegp.bridge.session import Session
from turtlegp.plan.model import Plan
from turtlegp.plan.verification import Difference, Sightings, Verification, compare
from turtlegp.planning import evolve
from turtlegp.rules.comparison import Verdict, judge
from turtlegp.search import Budget
from turtlegp.world.blocks import Block
from turtlegp.world.geometry import DOWN, EAST, NORTH, SOUTH, UP, WEST, Position, beside
from turtlegp.world.site import Target
from turtlegp.world.structure import Structure

# Stands for a sound block that is in the way. The planner digs it as wrong, and puts it back.
_IN_THE_WAY = Block("turtlegp:in_the_way")
_SIDES = (DOWN, UP, EAST, SOUTH, WEST, NORTH)


def plan_repair(plan: Plan, verification: Verification, *, clear: bool, budget: Budget) -> Plan:
    """A plan for mending the faults. Cells that were never seen are taken to be as planned.

    Args:
        clear: Whether blocks may be dug: wrong and extra ones, and sound ones that leave no way to
            place their neighbour. If not, only missing ones are placed.
    """
    # What the plan knew it could not get right is no fault, and another try would do no better.
    foreseen = {shortfall.position: shortfall.placed for shortfall in plan.shortfalls}
    target = Target(plan.target.name, _overlaid(plan.target.area, foreseen))
    fluids = any(item.name.endswith("_bucket") for item in plan.items)

    def mend(existing: Structure, share: Budget) -> Plan:
        return evolve(
            target,
            method="route",
            budget=share,
            existing=existing,
            clear=clear,
            fluids=fluids,
            skip_missing=plan.skip_missing,
        )

    existing = _overlaid(plan.expected, verification.found)
    if not clear:
        return mend(existing, budget)
    quick = replace(budget, seconds=None, evaluations=1)
    draft = mend(existing, quick)
    for side in _SIDES:
        neighbours = {beside(shortfall.position, side) for shortfall in draft.shortfalls}
        # A block with a shortfall would not come back as it is: a sign, say, loses its text.
        movable = {
            at for at in neighbours - foreseen.keys() if _is_built(target.area, existing, at)
        }
        if movable:
            opened = _overlaid(existing, dict.fromkeys(movable, _IN_THE_WAY))
            if len((trial := mend(opened, quick)).shortfalls) < len(draft.shortfalls):
                existing, draft = opened, trial
    return min(mend(existing, budget), draft, key=lambda mending: len(mending.shortfalls))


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
        if not any(_changes(mending, fault) for fault in verification.faults):
            return
        prepare(mending)
        job = replace(build_job(mending), kind="repair", title=f"Repairing {plan.target.name}")
        now = {**verification.now, **session.run(job).sightings}
        verification = compare(plan, at_placement=verification.at_placement, now=now)
        yield verification


def _changes(mending: Plan, fault: Difference) -> bool:
    return judge(mending.expected[fault.position], fault.found) != Verdict.CORRECT


def _is_built(wanted: Structure, existing: Structure, position: Position) -> bool:
    is_inside = all(0 <= position[axis] < wanted.size[axis] for axis in range(3))
    return is_inside and not wanted[position].is_air and not existing[position].is_air


def _overlaid(area: Structure, blocks: Sightings) -> Structure:
    return Structure.from_blocks({**dict(area.blocks()), **blocks}, area.size)
