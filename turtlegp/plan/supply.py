"""What the turtle carries on each leg of a build, and what the player puts into the chest."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from turtlegp.plan.model import Load, Plan
from turtlegp.program.vm import Trace
from turtlegp.rules.items import stack_size
from turtlegp.world.commands import Command, Item

TURTLE_SLOTS = 16
# A double chest has 54 slots, and the turtle needs a free one to sort it.
FILL_SLOTS = 53
COAL = "minecraft:coal"
FUEL_PER_COAL = 80
# Half of the smallest tank, which leaves room for the way home and back.
MAX_LEG_MOVES = 10_000


def schedule_loads(trace: Trace, items: Sequence[Item], stops: Sequence[int] = ()) -> list[Load]:
    """Cut a run into legs: at its own stops, and wherever the slots or the tank would run out."""
    commands, succeeded = trace["command"], trace["ok"]
    places = succeeded & (commands >= Command.PLACE) & (commands <= Command.PLACE_DOWN)
    moves = succeeded & (commands <= Command.DOWN)
    loads = []
    for start, stop in pairwise([*(stops or [0]), len(trace)]):
        numbers = np.flatnonzero(places[start:stop]) + start
        moved = np.flatnonzero(moves[start:stop]) + start
        cuts = _full_inventories(numbers.tolist(), trace["item"][numbers].tolist(), items)
        bounds = sorted({start, *cuts, *moved[MAX_LEG_MOVES::MAX_LEG_MOVES].tolist()})
        for first, last in pairwise([*bounds, stop]):
            used = Counter(trace["item"][first:last][places[first:last]].tolist())
            loads.append(Load(first, dict(sorted(used.items())), int(moves[first:last].sum())))
    return loads


def _full_inventories(numbers: list[int], used: list[int], items: Sequence[Item]) -> Iterator[int]:
    """The numbers of the commands that would need a seventeenth slot."""
    counts: Counter[int] = Counter()
    slots = 0
    for number, item in zip(numbers, used, strict=True):
        if counts[item] % items[item].stack_size == 0:
            if slots == TURTLE_SLOTS:
                yield number
                counts, slots = Counter(), 0
            slots += 1
        counts[item] += 1


@dataclass(frozen=True)
class ChestFill:
    """What goes into the chest at one time: item counts by name, coal included."""

    items: dict[str, int]


def coal_for(fuel: int) -> int:
    """How much coal gives this many moves."""
    return math.ceil(fuel / FUEL_PER_COAL)


def slots_for(counts: Counter[str]) -> int:
    """How many slots these items fill."""
    return sum(math.ceil(count / stack_size(name)) for name, count in counts.items())


def chest_fills(plan: Plan) -> list[ChestFill]:
    """The materials and coal in batches that fit one double chest, in the order needed."""
    fills: list[ChestFill] = []
    batch: Counter[str] = Counter()
    fuel = 0

    def with_coal(counts: Counter[str], moves: int) -> Counter[str]:
        # One spare, as the turtle keeps a reserve for finding its way after a power cut.
        return counts + Counter({COAL: coal_for(moves) + 1})

    for load in plan.loads:
        needed = Counter({plan.items[item].name: count for item, count in load.items.items()})
        if batch and slots_for(with_coal(batch + needed, fuel + load.fuel)) > FILL_SLOTS:
            fills.append(ChestFill(dict(with_coal(batch, fuel).most_common())))
            batch, fuel = Counter(), 0
        batch += needed
        fuel += load.fuel
    return [*fills, ChestFill(dict(with_coal(batch, fuel).most_common()))]
