"""The parts of a plan. Positions are the turtle's: home is (0, 0, 0)."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from turtlegp.program.linear import Instruction
from turtlegp.program.translate import translate
from turtlegp.program.tree import Node
from turtlegp.rules.buildability import Shortfall
from turtlegp.search import Progress
from turtlegp.world.commands import Item
from turtlegp.world.site import Target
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

    @cached_property
    def linear(self) -> list[Instruction]:
        """The program as the VM runs it and as it becomes Lua."""
        return translate(self.program)

    @property
    def materials(self) -> dict[str, int]:
        """How many of each item the build uses, most first, fuel left out."""
        totals: Counter[str] = Counter()
        for load in self.loads:
            totals.update({self.items[index].name: count for index, count in load.items.items()})
        return dict(totals.most_common())
