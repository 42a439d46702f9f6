"""Planning to put right what a survey found wrong, by building only the difference."""

from dataclasses import replace

import numpy as np

from turtlegp.ground.site import box_of
from turtlegp.plan.model import Plan
from turtlegp.plan.verification import Sightings, Verification, compare, is_turtle
from turtlegp.planning import evolve
from turtlegp.rules.comparison import Verdict, differences, judge
from turtlegp.rules.families import is_guessed, is_replaceable
from turtlegp.rules.neighbours import settled
from turtlegp.search import Budget
from turtlegp.world.blocks import AIR, Block
from turtlegp.world.geometry import DOWN, EAST, NORTH, SOUTH, UP, WEST, Position, beside
from turtlegp.world.rotation import rotated_block
from turtlegp.world.rule_options import RuleOptions
from turtlegp.world.site import Target
from turtlegp.world.structure import Structure

# Stands for a sound block that is in the way. The planner digs it as wrong, and puts it back.
_IN_THE_WAY = Block("turtlegp:in_the_way")
# Stands for a plant where the land was dug out, which the planner would take for air.
_WEED = Block("turtlegp:weed")
_FLUIDS = {"minecraft:water", "minecraft:lava", "minecraft:bubble_column"}
_SIDES = (DOWN, UP, EAST, SOUTH, WEST, NORTH)


def plan_repair(
    plan: Plan,
    verification: Verification,
    *,
    clear: bool,
    budget: Budget,
    rules: RuleOptions | None = None,
) -> Plan:
    """A plan for mending the faults. Cells that were never seen are taken to be as planned.

    Args:
        clear: Whether blocks may be dug: wrong and extra ones, and sound ones that leave no way to
            place their neighbour. If not, only missing ones are placed.
        rules: What to go by in place of the plan's own rules, having learned better.
    """
    # What the plan knew it could not get right is no fault, and another try would do no better.
    foreseen = {shortfall.position: shortfall.placed for shortfall in plan.shortfalls}
    foreseen |= {each.position: each.found for each in verification.differences if each.predicted}
    target = _with_land_as_seen(plan.target, verification)
    area = _overlaid(target, target.area, foreseen)
    target = replace(target, area=area, rules=rules or target.rules)
    existing = as_found = _overlaid(target, plan.expected, verification.found)
    if clear:
        existing = _overlaid(target, existing, dict.fromkeys(_weeds(verification), _WEED))
    fluids = any(item.name.endswith("_bucket") for item in plan.items)

    def mend(wanted: Target, standing: Structure, share: Budget) -> Plan:
        return evolve(
            wanted,
            method="route",
            budget=share,
            existing=standing,
            clear=clear,
            fluids=fluids,
            skip_missing=plan.skip_missing,
        )

    quick = replace(budget, seconds=None, evaluations=1)
    draft = mend(target, existing, quick)
    if clear and draft.shortfalls and target.land is not None:
        wider = _with_ring_free(target, other_turtles(verification))
        if len((trial := mend(wider, existing, quick)).shortfalls) < len(draft.shortfalls):
            target, draft = wider, trial
    for side in _SIDES if clear else ():
        neighbours = {beside(shortfall.position, side) for shortfall in draft.shortfalls}
        # A block with a shortfall would not come back as it is: a sign, say, loses its text.
        movable = {at for at in neighbours - foreseen.keys() if _is_built(target, existing, at)}
        if movable:
            opened = _overlaid(target, existing, dict.fromkeys(movable, _IN_THE_WAY))
            if len((trial := mend(target, opened, quick)).shortfalls) < len(draft.shortfalls):
                existing, draft = opened, trial
    given_up: set[Position] = set()
    while True:
        best = min(mend(target, existing, budget), draft, key=lambda way: len(way.shortfalls))
        misplaced = _misplaced(best, existing) - given_up
        if not misplaced:
            return best
        given_up |= misplaced
        left_as_found = {at: as_found[target.index(at)] for at in misplaced}
        target = replace(target, area=_overlaid(target, target.area, left_as_found))
        existing = _overlaid(target, existing, left_as_found)
        draft = mend(target, existing, quick)


def would_help(mending: Plan, verification: Verification) -> bool:
    """Whether a repair changes any of the faults."""
    target = mending.target
    return mending.cost.places + mending.cost.digs > 0 and any(
        judge(mending.expected[target.index(fault.position)], fault.found) != Verdict.CORRECT
        for fault in verification.faults
        if target.covers(fault.position)
    )


def after_repair(
    plan: Plan, before: Verification, mending: Plan, seen: Sightings
) -> tuple[Sightings, Sightings]:
    """The sightings from the build and the latest ones, once a repair has run.

    A sound block that the repair was to move counts only if the turtle saw it back in its place.
    """
    assert mending.existing is not None
    changed = differences(mending.expected, mending.existing)
    moved = {mending.target.position(index) for index in changed}
    at_placement, now = _without(before, moved - {fault.position for fault in before.faults})
    now |= seen
    # A chest or a rail that was put back has changed its neighbours.
    merged = compare(plan, at_placement=at_placement, now=now, facing=before.facing)
    touched = {*seen, *(beside(position, side) for position in seen for side in _SIDES)}
    for position, block in settled(merged.found).items():
        if position in touched and block != merged.found[position]:
            now[position] = rotated_block(block, merged.quarter_turns)
    return at_placement, now


def without_faults(verification: Verification) -> tuple[Sightings, Sightings]:
    """Both kinds of sightings, without the cells that a repair has changed unobserved."""
    return _without(verification, {fault.position for fault in verification.faults})


def needs_compass(verification: Verification) -> bool:
    """Whether it depends on the turtle's heading which of a mod's blocks are the wrong ones."""
    return verification.lacks_compass and any(
        fault.verdict == Verdict.WRONG_STATE and is_guessed(fault.found.name)
        for fault in verification.faults
    )


def other_turtles(verification: Verification) -> list[Position]:
    """Where the last survey saw turtles, such as the rest of a crew."""
    return sorted(position for position, block in verification.now.items() if is_turtle(block))


def _without(
    verification: Verification, cells: set[Position]
) -> tuple[dict[Position, Block], dict[Position, Block]]:
    at_placement, now = (
        {position: block for position, block in sightings.items() if position not in cells}
        for sightings in (verification.at_placement, verification.now)
    )
    return at_placement, now


def _weeds(verification: Verification) -> list[Position]:
    return [
        fault.position
        for fault in verification.faults
        if fault.wanted.is_air and is_replaceable(fault.found) and fault.found.name not in _FLUIDS
    ]


def _with_land_as_seen(target: Target, verification: Verification) -> Target:
    """Let the route use the land that is air, and keep it out of other turtles' cells."""
    turtles, land = other_turtles(verification), target.left_alone()
    for position, block in verification.now.items():
        land[target.index(position)] &= not block.is_air
    for position in turtles:
        land[target.index(position)] = True
    area = _overlaid(target, target.area, dict.fromkeys(turtles, AIR))
    return replace(target, area=area, land=land if land.any() else None)


def _with_ring_free(target: Target, turtles: list[Position]) -> Target:
    """Let the route through the land round the box, from home's level up. The turtle digs it."""
    is_kept = np.zeros(target.area.size, bool)
    is_kept[box_of(target.area)] = is_kept[:, : target.depth] = True
    for position in turtles:
        is_kept[target.index(position)] = True
    return replace(target, land=target.left_alone() & is_kept)


def _misplaced(mending: Plan, existing: Structure) -> set[Position]:
    """The cells in which a repair would make a new fault. It is better to leave those as found."""
    return {
        short.position
        for short in mending.shortfalls
        if (standing := existing[mending.target.index(short.position)]) == _IN_THE_WAY
        or not (short.placed.is_air or judge(short.placed, standing) == Verdict.CORRECT)
    }


def _is_built(target: Target, existing: Structure, position: Position) -> bool:
    index = target.index(position)
    return target.covers(position) and not target.area[index].is_air and not existing[index].is_air


def _overlaid(target: Target, area: Structure, blocks: Sightings) -> Structure:
    indexed = {target.index(position): block for position, block in blocks.items()}
    return Structure.from_blocks({**dict(area.blocks()), **indexed}, area.size)
