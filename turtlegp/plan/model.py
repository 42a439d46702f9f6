"""The parts of a plan. Positions are the turtle's: home is (0, 0, 0)."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from turtlegp.errors import PlanError
from turtlegp.plan.tracing import merge_traces, trace_program
from turtlegp.program.linear import Instruction
from turtlegp.program.translate import translate
from turtlegp.program.tree import Node
from turtlegp.program.vm import Trace
from turtlegp.rules.buildability import Shortfall
from turtlegp.search import Progress
from turtlegp.world.commands import Item
from turtlegp.world.finish import Finish
from turtlegp.world.geometry import Position
from turtlegp.world.site import Mask, Target
from turtlegp.world.structure import Structure


@dataclass(frozen=True)
class Load:
    """What the turtle takes from the chest for one leg of the build.

    Attributes:
        at: How many commands the program has issued by then, refused ones included. A turtle that
            is not at home facing the chest goes there by the shortest way, and comes back.
        items: Counts by index into `Plan.items`: exactly what is placed until the next load.
        fuel: The moves until the turtle is next at the chest, or done.
    """

    at: int
    items: Mapping[int, int]
    fuel: int


@dataclass(frozen=True)
class Cost:
    """What a build takes, trips to the chest included. Each move burns one unit of fuel."""

    moves: int
    turns: int
    places: int
    digs: int
    ticks: int


@dataclass(frozen=True, kw_only=True)
class Member:
    """One turtle's share of a crew's build. Turtle k starts and ends at (0, 0, k), facing +x.

    Attributes:
        commands: How many commands its program issues.
        waits: Sorted triples (at, turtle, count): before its command number `at`, that turtle
            must have done `count` commands.
    """

    program: Node
    loads: tuple[Load, ...]
    commands: int
    waits: tuple[tuple[int, int, int], ...] = ()


@dataclass(frozen=True)
class Groundwork:
    """The start of a program that prepares the land: levelling, digging down and the foundation.

    Attributes:
        commands: How many of the program's first commands it takes. They end at home.
        soil: Buried cells that are looked at, and replaced only if the ground there is not right.
        items: Counts by index into `Plan.items` of what is in no load, as the land decides how
            much of it is placed: all of the soil, and an allowance for the foundation.
        spoil_slots: How many slots of the chest to leave free for what is dug.
        spare_fuel: The moves to allow for beyond the loads: trips with spoil, and the foundation.
    """

    commands: int
    soil: frozenset[Position] = frozenset()
    items: Mapping[int, int] = field(default_factory=dict)
    spoil_slots: int = 0
    spare_fuel: int = 0


@dataclass(frozen=True, kw_only=True)
class Plan:
    """A program for a target, with its supplies and its predicted result.

    Attributes:
        method: The search that found the program.
        commands: How many commands the program issues, refused ones included.
        expected: The work area as the program will leave it.
        existing: What stands in the work area beforehand, if this is a repair.
        dice: The overlap of `expected` and the buildable part of the target; 1 when exact.
        clear: Whether the turtle may dig whatever is in its way inside the work area.
        skip_missing: Whether it leaves out blocks that the chest lacks, instead of waiting.
        groundwork: The part of the program that prepares the land, if there is one.
        finishes: What is done to some of the blocks right after they are placed.
        warnings: What the player should know before the build, each in one sentence.
        avoided: Cells that a turtle must not enter on a detour, such as those above farmland.
        crew: Each turtle's share, if there are several. Then `program` is turtle 0's, while
            `trace`, `loads`, `commands` and `cost` are those of all, until the last is home.
        volatile: Blocks that redstone may work after they are placed. Only a survey judges them.
        cache: What is costly to derive from the plan, such as its Lua, under the deriver's key.
    """

    target: Target
    method: str
    program: Node
    items: tuple[Item, ...]
    loads: tuple[Load, ...]
    commands: int
    cost: Cost
    expected: Structure
    dice: float
    shortfalls: tuple[Shortfall, ...] = ()
    existing: Structure | None = None
    evaluations: int = 0
    seed: int = 0
    history: tuple[Progress, ...] = ()
    clear: bool = False
    skip_missing: bool = False
    groundwork: Groundwork | None = None
    finishes: Mapping[Position, Finish] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()
    avoided: frozenset[Position] = frozenset()
    crew: tuple[Member, ...] = ()
    volatile: frozenset[Position] = frozenset()
    cache: dict[str, Any] = field(default_factory=dict, init=False, compare=False, repr=False)

    @cached_property
    def linear(self) -> list[Instruction]:
        """The program as the VM runs it and as it becomes Lua."""
        return translate(self.program)

    @property
    def start(self) -> Mask:
        """The work area's cells that the program takes for filled when it begins."""
        filled = self.target.filled_at_first(self.existing)
        filled[0, self.target.depth, : len(self.crew)] = False
        return filled

    def start_of(self, turtle: int) -> Mask:
        """The same for one turtle of a crew. Only turtle 0 begins before the ground work."""
        if not (turtle and self.groundwork):
            return self.start
        filled = self.target.left_alone()
        for position in self.groundwork.soil:
            filled[self.target.index(position)] = True
        return filled

    @property
    def traces(self) -> list[Trace]:
        """The commands that each turtle gives. Their poses are indices into the work area."""
        if not self.crew:
            return [self.trace]
        if "traces" not in self.cache:
            self.cache["traces"] = [
                trace_program(
                    translate(m.program), self.items, self.start_of(k), self.target.index((0, 0, k))
                )
                for k, m in enumerate(self.crew)
            ]
        traces: list[Trace] = self.cache["traces"]
        return traces

    @property
    def trace(self) -> Trace:
        """Every command of the build; a crew's in one order that obeys its waits."""
        if "trace" not in self.cache:
            self.cache["trace"] = (
                merge_traces(self.traces, turn_order(self.crew))
                if self.crew
                else trace_program(self.linear, self.items, self.start, self.target.home)
            )
        trace: Trace = self.cache["trace"]
        return trace

    @property
    def materials(self) -> dict[str, int]:
        """How many of each item the build uses, most first, fuel left out."""
        totals: Counter[str] = Counter()
        for_land = self.groundwork.items if self.groundwork else {}
        for counts in (*(load.items for load in self.loads), for_land):
            totals.update({self.items[index].name: count for index, count in counts.items()})
        return dict(totals.most_common())

    @property
    def tools(self) -> tuple[str, ...]:
        """The items that the finishes work with and do not use up."""
        return tools_for(self.finishes)

    @property
    def digs(self) -> bool:
        """Whether the turtle may dig, and so needs a pickaxe."""
        return self.clear or self.cost.digs > 0


def turn_order(crew: Sequence[Member]) -> NDArray[np.intp]:
    """Whose each command is, if each turtle in turn goes on until it has to wait.

    Raises:
        PlanError: If the waits form a cycle.
    """
    waits = [list(reversed(member.waits)) for member in crew]
    done, order = [0] * len(crew), list[int]()
    while len(order) < sum(member.commands for member in crew):
        before = len(order)
        for turtle, own in enumerate(waits):
            while own and done[own[-1][1]] >= own[-1][2]:
                own.pop()
            until = own[-1][0] if own else crew[turtle].commands
            order += [turtle] * (until - done[turtle])
            done[turtle] = until
        if len(order) == before:
            raise PlanError("the crew's turtles would wait for each other for ever")
    return np.array(order, np.intp)


def tools_for(finishes: Mapping[Position, Finish]) -> tuple[str, ...]:
    """The distinct tools of some finishes, sorted."""
    return tuple(sorted({finish.tool for finish in finishes.values() if finish.tool}))
