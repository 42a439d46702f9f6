"""Putting the ground work in front of a plan that was made for an empty site."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import astuple, replace

import numpy as np

from turtlegp.ground.masks import indices, with_neighbours
from turtlegp.ground.site import PASS_HEIGHT, box_of
from turtlegp.ground.tour import Task, plan_tour
from turtlegp.ground.writer import cost_of
from turtlegp.plan.model import Cost, Groundwork, Member, Plan
from turtlegp.plan.supply import FILL_SLOTS, schedule_loads
from turtlegp.plan.tracing import cells_entered, cells_faced, is_dig, trace_program
from turtlegp.program import tree
from turtlegp.program.translate import translate
from turtlegp.program.vm import Trace
from turtlegp.rules.buildability import limitations
from turtlegp.rules.families import partner_side
from turtlegp.rules.items import FULL_STACK, material
from turtlegp.rules.orientation import is_fussy
from turtlegp.rules.supports import support_side
from turtlegp.text import counted
from turtlegp.world.blocks import Block
from turtlegp.world.commands import Command
from turtlegp.world.geometry import AHEAD, HEADING_NAMES
from turtlegp.world.site import Mask, Target

# The mean depth of foundation that the list of materials allows for.
FOUNDATION_ALLOWANCE = 2
# Land yields many kinds of item, so the turtle and the chest hold some stacks that are not full.
_PARTIAL_STACKS = 8
_ITEMS_PER_TRIP = 4 * FULL_STACK


def with_groundwork(plan: Plan) -> Plan:
    """A plan that prepares the land first.

    Args:
        plan: A build on an empty site, but for the soil to keep, which is its `existing`.
    """
    target, items = plan.target, list(plan.items)
    soil = plan.start & ~target.left_alone()

    def item_number(block: Block) -> int:
        needed = material(block)
        assert needed, "soil and foundations are blocks that some item makes"
        if needed.item not in items:
            items.append(needed.item)
        return items.index(needed.item)

    task = _task(plan, soil)
    task = replace(
        task,
        soil={cell: item_number(target.area[cell]) for cell in indices(soil)},
        foundation=item_number(target.foundation) if target.foundation else 0,
    )
    tour = plan_tour(task)
    land = target.left_alone() | (task.spare & ~tour.opened)
    target = replace(target, land=land if land.any() else None)
    trace = trace_program(
        translate(tour.program), items, task.due | task.spare | task.fixed, target.home
    )
    needed = Counter(task.soil.values())
    if target.foundation:
        footings = int(np.count_nonzero(plan.expected.cells[:, 0]))
        needed[task.foundation] += FOUNDATION_ALLOWANCE * footings
    dug = int(np.count_nonzero(is_dig(trace))) + len(task.soil)
    work = Groundwork(
        commands=len(trace),
        soil=frozenset(map(target.position, task.soil)),
        items=dict(sorted(needed.items())),
        spoil_slots=min(_spoil_slots(dug), FILL_SLOTS // 2),
        spare_fuel=_spare_fuel(target, dug, needed),
    )
    loads = tuple(schedule_loads(trace, items))
    # On flat land, all that is dug lies below home.
    cost = cost_of(trace, solid_layers=target.depth)
    prefix = Member(program=tour.program, loads=loads, commands=len(trace))
    whole = _joined(prefix, Member(program=plan.program, loads=plan.loads, commands=plan.commands))
    return replace(
        plan,
        target=target,
        program=whole.program,
        items=tuple(items),
        loads=whole.loads,
        commands=whole.commands,
        cost=Cost(*map(sum, zip(astuple(cost), astuple(plan.cost), strict=True))),
        existing=None,
        groundwork=work,
        warnings=plan.warnings + _void_warnings(plan),
        crew=tuple(_crew(prefix, trace, plan)),
    )


def _spoil_slots(blocks: int) -> int:
    """How many slots the drops of so many blocks of land fill, at the most."""
    return min(blocks, math.ceil(blocks / FULL_STACK) + _PARTIAL_STACKS)


def _void_warnings(plan: Plan) -> tuple[str, ...]:
    """Say how many blocks come out wrong because the turtle cannot stand in a void beside them."""
    target = plan.target
    beside_void = with_neighbours(target.left_alone() & box_of(target.area))
    near = {s.position for s in plan.shortfalls if beside_void[target.index(s.position)]}
    if near:
        opened = replace(target, land=target.left_alone() & ~box_of(target.area))
        near -= {target.position(shortfall.position) for shortfall in limitations(opened)}
    if not near:
        return ()
    return (
        "The turtle keeps out of the cells that the schematic marks as void, and that spoils"
        f" {counted(len(near), 'block')}. To have those cells dug out like the rest, add"
        " --replace structure_void=air.",
    )


def _task(plan: Plan, soil: Mask) -> Task:
    target = plan.target
    fixed = target.left_alone() | soil
    fixed[0, target.depth, 1 : len(plan.crew)] = True
    unknown = target.filled_at_first() & ~fixed
    due = unknown & (box_of(target.area) | _relied_on(plan))
    footings = (plan.expected.cells[:, :1] > 0) & ~soil[:, :1]
    return Task(
        home=target.home,
        due=due,
        spare=unknown & ~due,
        fixed=fixed,
        footings=frozenset(indices(footings) if target.foundation else ()),
        phase=target.depth % PASS_HEIGHT if soil.any() else None,
    )


def _relied_on(plan: Plan) -> Mask:
    """The cells that a build passes through or fills, and those that it needs to be air."""
    margin = 2
    cells: Mask = np.pad(np.zeros(plan.expected.size, bool), margin)
    fussy = np.array([is_fussy(item) for item in plan.items])
    for trace in plan.traces:
        works = trace[trace["command"] >= Command.PLACE]
        turtle, faced = cells_entered(works), cells_faced(works)
        # A block with a state turns another way if the one beyond or below it is there to click.
        clicks = (works["command"] <= Command.PLACE_DOWN) & fussy[works["item"]]
        beyond = (2 * faced - turtle)[clicks]
        below = faced[clicks & (works["command"] % 3 == AHEAD)] - (0, 1, 0)
        for rows in cells_entered(trace), faced, beyond, below:
            cells[tuple(rows.T + margin)] = True
    sensitive = np.array([_minds_neighbours(block) for block in plan.expected.palette])
    inner = np.s_[margin:-margin]
    cells = cells[inner, inner, inner]
    return cells | with_neighbours(sensitive[plan.expected.cells])


def _minds_neighbours(block: Block) -> bool:
    """Whether any side of a block may matter, as for a torch's wall, a hinge or a fence's arms."""
    has_arms = any(name in block.state for name in HEADING_NAMES)
    return has_arms or support_side(block) is not None or partner_side(block) is not None


def _spare_fuel(target: Target, dug: int, needed: Counter[int]) -> int:
    """The moves of the trips to the chest, were every dug cell solid, and of the foundation."""
    width, height, length = target.area.size
    trips = 1 + len(needed) + (dug + needed.total()) // _ITEMS_PER_TRIP
    # The way home leads up to the first pass and down again.
    return trips * 2 * (width + 2 * height + length) + 2 * needed.total() * bool(target.foundation)


def _joined(prefix: Member, member: Member) -> Member:
    shift = prefix.commands
    return Member(
        program=tree.Then((prefix.program, member.program)),
        loads=prefix.loads + tuple(replace(load, at=load.at + shift) for load in member.loads),
        commands=shift + member.commands,
        waits=tuple((at + shift, turtle, count) for at, turtle, count in member.waits),
    )


def _crew(prefix: Member, trace: Trace, plan: Plan) -> Iterator[Member]:
    """Turtle 0 does the ground work, and the others wait at home until it is done."""
    if plan.crew:
        yield _joined(prefix, plan.crew[0])
    for member, own in zip(plan.crew[1:], plan.traces[1:], strict=True):
        waits = [(at, other, n + prefix.commands * (other == 0)) for at, other, n in member.waits]
        if len(own) and len(trace):
            waits.append((_actions(own)[0], 0, _actions(trace)[-1] + 1))
        yield replace(member, waits=tuple(sorted(waits)))


def _actions(trace: Trace) -> list[int]:
    """The numbers of the commands that can be waited on. The runtime puts turns off."""
    is_turn = np.isin(trace["command"], (Command.TURN_LEFT, Command.TURN_RIGHT))
    numbers: list[int] = np.flatnonzero(~is_turn).tolist()
    return numbers
