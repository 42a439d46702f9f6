"""What has to be dug and placed where part of a build stands already."""

from dataclasses import dataclass, replace

import numpy as np

from turtlegp.plan.blueprint import Blueprint
from turtlegp.route.feasibility import check_feasibility
from turtlegp.route.worksite import Worksite, plain_worksite
from turtlegp.rules.comparison import Verdict, differences, judge
from turtlegp.rules.families import faces_of, family_of, is_replaceable, partner_side
from turtlegp.rules.supports import support_side
from turtlegp.rules.surroundings import Surroundings
from turtlegp.world.blocks import Block
from turtlegp.world.geometry import OPPOSITE, Position, beside
from turtlegp.world.site import Mask
from turtlegp.world.structure import Structure


@dataclass(frozen=True)
class RemainingWork:
    """The work left to do.

    Attributes:
        before: What stands now, without the grass and water that a turtle passes through.
        digging: The task of taking away what is wrong, if any of it may be dug.
        standing: What is left after that.
    """

    before: Structure
    digging: Worksite | None
    standing: Structure
    to_place: Mask


def remaining_work(blueprint: Blueprint, existing: Structure, *, clear: bool) -> RemainingWork:
    """Compare what stands with a blueprint. Without `clear`, wrong blocks stay."""
    target, before = blueprint.target, Structure(existing.palette, existing.cells.copy())
    best_possible = {limit.position: limit.placed for limit in blueprint.limits}
    wrong = []
    for position, verdict in differences(target.area, existing).items():
        if not target.covers(target.position(position)):
            continue
        found, best = existing[position], best_possible.get(position)
        if verdict == Verdict.MISSING or (best and judge(best, found) == Verdict.CORRECT):
            continue
        if is_replaceable(found):
            before.cells[position] = 0
        elif clear:
            wrong.append(position)
    digging, dug = _digging(blueprint, before, _with_dependents(before, wrong))
    standing = Structure(before.palette, np.where(dug, np.uint16(0), before.cells))
    return RemainingWork(before, digging, standing, (blueprint.cells > 0) & (standing.cells == 0))


def _holding_sides(block: Block) -> tuple[int, ...]:
    """The sides on which a block is fastened."""
    if family_of(block).neighbours == "faces":
        return faces_of(block)
    side = support_side(block)
    return () if side is None else (side,)


def _with_dependents(area: Structure, cells: list[Position]) -> set[Position]:
    """Some cells, and those that would drop off or change without them."""
    doomed, block_at = set(cells), Surroundings(area)
    while cells:
        cell = cells.pop()
        for side in range(6):
            neighbour = beside(cell, side)
            block = block_at(neighbour)
            is_held = OPPOSITE[side] in (*_holding_sides(block), partner_side(block))
            if is_held and neighbour not in doomed:
                doomed.add(neighbour)
                cells.append(neighbour)
    return doomed


def _digging(
    blueprint: Blueprint, area: Structure, cells: set[Position]
) -> tuple[Worksite | None, Mask]:
    """The task of digging those of the cells that can be reached, and a mask of them."""
    target, dug = blueprint.target, np.zeros(area.size, bool)
    for cell in cells:
        dug[cell] = True
    land = np.zeros_like(dug) if target.land is None else target.land
    dug &= ~land
    while dug.any():
        worksite = plain_worksite(dug, (area.cells > 0) & ~dug | land, home=target.home)
        # What hangs on a block is dug first, so that it lands in the turtle and not on the floor.
        dependents = np.zeros_like(worksite.contents)
        for cell in cells:
            for side in _holding_sides(area[cell]) if dug[cell] else ():
                dependents[worksite.cell(beside(cell, side))] |= 1 << OPPOSITE[side]
        avoided = [
            (worksite.cell(cell), worksite.cell(guard))
            for requirement in blueprint.requirements
            for order in requirement.orders[:1]
            for cell, guard in order.avoided
            if area[guard].name == blueprint.buildable[guard].name and not dug[guard]
        ]
        constraints = replace(worksite.constraints, dependents=dependents, avoided=avoided)
        worksite = replace(worksite, constraints=constraints)
        reached = worksite.area(check_feasibility(worksite).order) >= 0
        if reached[dug].all():
            return worksite, dug
        dug &= reached
    return None, dug
