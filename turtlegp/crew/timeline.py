"""When each command of a crew's build is done, if no turtle is delayed.

This is a close estimate. Unlike one turtle's game time, it is not exact to the tick.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from turtlegp.plan.model import Cost, Member, Plan, turn_order
from turtlegp.plan.tracing import cells_faced, is_dig
from turtlegp.plan.trips import turns_between
from turtlegp.program.vm import Trace
from turtlegp.rules.orientation import is_fussy
from turtlegp.world.commands import ACTION_TICKS, Command, Item
from turtlegp.world.finish import Finish
from turtlegp.world.geometry import AHEAD, EAST, Position

Ticks = NDArray[np.int64]

# A turtle posts its count as a move begins, or after the look that follows a place. Others hear of
# it this much later.
_NEWS_TICKS = 3
# Listing the store and burning coal, besides a tick for each stack.
_LOAD_TICKS = 2 * ACTION_TICKS + 4


@dataclass(frozen=True)
class Timeline:
    """One turtle's commands, with their times.

    Attributes:
        trace: Its poses are indices into the work area.
        ends: By command, the tick at which it ends. A turn takes no time, as the turtle turns only
            as part of a later command that needs it.
        waited: By command, how long the turtle waits for others before it.
        turns: How many turns the turtle really makes.
    """

    trace: Trace
    ends: Ticks
    waited: Ticks
    turns: int


def timelines(plan: Plan) -> list[Timeline]:
    """The timeline of each turtle of a crew's plan."""
    if "timelines" not in plan.cache:
        traces = list(plan.traces)
        if plan.groundwork:
            # On flat land, the ground work's digs above home find only air.
            traces[0] = traces[0].copy()
            digs = np.flatnonzero(is_dig(traces[0][: plan.groundwork.commands]))
            traces[0]["ok"][digs] = cells_faced(traces[0][digs])[:, 1] < plan.target.depth
        finishes = {plan.target.index(at): finish for at, finish in plan.finishes.items()}
        plan.cache["timelines"] = time_crew(plan.crew, traces, plan.items, finishes)
    found: list[Timeline] = plan.cache["timelines"]
    return found


def time_crew(
    crew: Sequence[Member],
    traces: Sequence[Trace],
    items: Sequence[Item],
    finishes: Mapping[Position, Finish],
) -> list[Timeline]:
    """Time the traces of a crew's members.

    Raises:
        PlanError: If their waits form a cycle.
    """
    turns = [np.array(list(_turns_before(trace, items)), np.int64) for trace in traces]
    # By turtle and command, were there no waits: when it could begin, is posted and ends.
    ready, posts, ends = [], [], []
    for member, trace, turning in zip(crew, traces, turns, strict=True):
        loading, acting = _loading(member, items), _acting(trace, items, finishes)
        ends.append(np.cumsum(loading + ACTION_TICKS * turning + acting))
        ready.append(ends[-1] - acting - ACTION_TICKS * turning)
        posts.append(ends[-1] - (ACTION_TICKS - 1) * (trace["command"] <= Command.DOWN))
    return [
        Timeline(trace, own + np.cumsum(waited), waited, int(turning.sum()))
        for trace, own, waited, turning in zip(
            traces, ends, _waited(crew, ready, posts), turns, strict=True
        )
    ]


def cost_of(crew: Sequence[Timeline]) -> Cost:
    """What all the turtles do, and the ticks until the last is home."""
    commands = np.concatenate([timeline.trace["command"] for timeline in crew])
    return Cost(
        moves=int(np.count_nonzero(commands <= Command.DOWN)),
        turns=sum(timeline.turns for timeline in crew),
        places=int(np.count_nonzero((commands >= Command.PLACE) & (commands < Command.DIG))),
        digs=sum(int(np.count_nonzero(is_dig(timeline.trace))) for timeline in crew),
        ticks=max(int(timeline.ends.max(initial=0)) for timeline in crew),
    )


def _waited(crew: Sequence[Member], ready: list[Ticks], posts: list[Ticks]) -> list[Ticks]:
    """By turtle and command, how long it waits before it."""
    order, waited = turn_order(crew), [np.zeros(member.commands, np.int64) for member in crew]
    ranks = [np.flatnonzero(order == turtle) for turtle in range(len(crew))]
    waits = [
        (ranks[k][wait[0]], k, *wait) for k, member in enumerate(crew) for wait in member.waits
    ]
    for _, turtle, at, other, count in sorted(waits):
        news = posts[other][count - 1] + waited[other][:count].sum() + _NEWS_TICKS
        waited[turtle][at] += max(news - ready[turtle][at] - waited[turtle][: at + 1].sum(), 0)
    return waited


def _turns_before(trace: Trace, items: Sequence[Item]) -> Iterator[int]:
    """For each command, the turns that the real turtle makes first. It ends facing east."""
    fussy, real = [is_fussy(item) for item in items], EAST
    for number, (command, item, heading) in enumerate(
        trace[["command", "item", "heading"]].tolist()
    ):
        if command <= Command.BACK:
            must_turn = (heading - real) % 2
        else:
            is_place = Command.PLACE <= command < Command.DIG
            must_turn = command >= Command.PLACE and (
                command % 3 == AHEAD or (is_place and fussy[item])
            )
        must_turn = must_turn or number == len(trace) - 1
        yield turns_between(real, heading) if must_turn else 0
        real = heading if must_turn else real


def _loading(member: Member, items: Sequence[Item]) -> Ticks:
    ticks = np.zeros(member.commands, np.int64)
    for load in member.loads:
        stacks = sum(-(-count // items[item].stack_size) for item, count in load.items.items())
        ticks[load.at] += _LOAD_TICKS + stacks
    return ticks


def _acting(trace: Trace, items: Sequence[Item], finishes: Mapping[Position, Finish]) -> Ticks:
    """Each command's own ticks, with a place's `select`, its finish and the look after it."""
    commands = trace["command"]
    is_slow = (commands <= Command.DOWN) | (
        (commands >= Command.PLACE) & (commands < Command.DETECT)
    )
    ticks: Ticks = ACTION_TICKS * (is_slow & trace["ok"]).astype(np.int64) + (
        commands >= Command.PLACE
    )
    places = np.flatnonzero((commands >= Command.PLACE) & (commands < Command.DIG))
    ticks[places] += np.diff(trace["item"][places], prepend=-1) != 0
    if finishes:
        for number, (x, y, z) in zip(places, cells_faced(trace[places]).tolist(), strict=True):
            finish = finishes.get((x, y, z))
            if finish and finish.item == items[trace["item"][number]].name:
                uses = max(finish.clicks, bool(finish.tool)) + bool(finish.use)
                ticks[number] += (ACTION_TICKS + 2) * (finish.repeats + uses)
    return ticks
