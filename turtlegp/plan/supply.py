"""What the turtle carries on each leg of a build, and what the player puts into the chest."""

import math
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from turtlegp.plan.model import Load, Plan, tools_for
from turtlegp.plan.tracing import cells_faced
from turtlegp.program.vm import Trace
from turtlegp.rules.items import stack_size
from turtlegp.world.commands import Command, Item
from turtlegp.world.finish import Finish
from turtlegp.world.geometry import Position

TURTLE_SLOTS = 16
# A double chest has 54 slots, and the turtle needs a free one to sort it.
FILL_SLOTS = 53
COAL = "minecraft:coal"
FUEL_PER_COAL = 80
# For each turtle: after a crash it flies home, and looks again at the blocks that it placed last.
SPARE_COAL = 6
# Half of the smallest tank, which leaves room for the way home and back.
MAX_LEG_MOVES = 10_000

# A place: the number of its command, and the number of each item that it uses up.
_Place = tuple[int, list[int]]


def schedule_loads(
    trace: Trace,
    items: Sequence[Item],
    stops: Sequence[int] = (),
    finishes: Mapping[Position, Finish] | None = None,
) -> list[Load]:
    """Cut a run into legs: at its own stops, and wherever the slots or the tank would run out.

    Args:
        finishes: By the cell's index, like the poses of the trace.
    """
    places = _places(trace, items, finishes or {})
    slots = TURTLE_SLOTS - len(tools_for(finishes or {}))
    moves = trace["ok"] & (trace["command"] <= Command.DOWN)

    def between(start: int, stop: int) -> list[_Place]:
        return places[bisect_left(places, (start,)) : bisect_left(places, (stop,))]

    loads = []
    for start, stop in pairwise([*(stops or [0]), len(trace)]):
        moved = np.flatnonzero(moves[start:stop]) + start
        cuts = _full_inventories(between(start, stop), items, slots)
        bounds = sorted({start, *cuts, *moved[MAX_LEG_MOVES::MAX_LEG_MOVES].tolist()})
        for first, last in pairwise([*bounds, stop]):
            used = Counter(item for _, uses in between(first, last) for item in uses)
            loads.append(Load(first, dict(sorted(used.items())), int(moves[first:last].sum())))
    return loads


def _places(
    trace: Trace, items: Sequence[Item], finishes: Mapping[Position, Finish]
) -> list[_Place]:
    commands = trace["command"]
    is_place = trace["ok"] & (commands >= Command.PLACE) & (commands <= Command.PLACE_DOWN)
    numbers = np.flatnonzero(is_place).tolist()
    uses = [[item] for item in trace["item"][is_place].tolist()]
    if finishes:
        by_name = {item.name: number for number, item in enumerate(items)}
        for used, (x, y, z) in zip(uses, cells_faced(trace[is_place]).tolist(), strict=True):
            finish = finishes.get((x, y, z))
            if finish and finish.item == items[used[0]].name:
                used += (by_name[name] for name in Counter(finish.materials).elements())
    return list(zip(numbers, uses, strict=True))


def _full_inventories(places: list[_Place], items: Sequence[Item], slots: int) -> Iterator[int]:
    """The numbers of the commands that would need one slot too many."""
    counts: Counter[int] = Counter()

    def take(uses: list[int]) -> int:
        """Count some items, and return how many new stacks they start."""
        stacks = 0
        for item in uses:
            stacks += counts[item] % items[item].stack_size == 0
            counts[item] += 1
        return stacks

    taken = 0
    for number, uses in places:
        taken += take(uses)
        if taken > slots:
            yield number
            counts.clear()
            taken = take(uses)


@dataclass(frozen=True)
class ChestFill:
    """What goes into the chest at one time: item counts by name, coal and tools included."""

    items: dict[str, int]


def coal_for(fuel: int) -> int:
    """How much coal gives this many moves."""
    return math.ceil(fuel / FUEL_PER_COAL)


def slots_for(counts: Counter[str]) -> int:
    """How many slots these items fill."""
    return sum(math.ceil(count / stack_size(name)) for name, count in counts.items())


def chest_fills(plan: Plan) -> list[ChestFill]:
    """The materials, tools and coal in batches that fit one double chest, in the order needed.

    The pickaxe is not among them, as it goes into the turtle.
    """
    turtles = len(plan.crew) or 1
    fills: list[ChestFill] = []
    batch, fuel = Counter(dict.fromkeys(plan.tools, turtles)), 0
    room = FILL_SLOTS - (plan.groundwork.spoil_slots if plan.groundwork else 0)

    def with_coal(counts: Counter[str], moves: int) -> Counter[str]:
        spare = turtles * (1 if fills else SPARE_COAL)
        return counts + Counter({COAL: coal_for(moves) + spare})

    for needed, moves in _needs(plan):
        if batch and slots_for(with_coal(batch + needed, fuel + moves)) > room:
            fills.append(ChestFill(dict(with_coal(batch, fuel).most_common())))
            batch, fuel, room = Counter(), 0, FILL_SLOTS
        batch += needed
        fuel += moves
    return [*fills, ChestFill(dict(with_coal(batch, fuel).most_common()))]


def _needs(plan: Plan) -> Iterator[tuple[Counter[str], int]]:
    """The items and the fuel that are taken from the chest, visit by visit."""

    def named(counts: Mapping[int, int]) -> Counter[str]:
        return Counter({plan.items[item].name: count for item, count in counts.items()})

    if plan.groundwork:
        yield named(plan.groundwork.items), plan.groundwork.spare_fuel
    for load in plan.loads:
        yield named(load.items), load.fuel
