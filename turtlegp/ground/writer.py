"""Writing a program one command at a time, and making a plan of one that places nothing."""

from collections.abc import Sequence

import numpy as np

from turtlegp.plan.model import Cost, Groundwork, Plan
from turtlegp.plan.supply import schedule_loads
from turtlegp.plan.tracing import cells_faced, is_dig, trace_program
from turtlegp.program import tree
from turtlegp.program.folding import fold
from turtlegp.program.translate import translate
from turtlegp.program.vm import Trace
from turtlegp.world.commands import ACTION_TICKS, Command, Item
from turtlegp.world.site import Target
from turtlegp.world.structure import Structure

# A symbol below this is a command; from here on, it selects an item.
_SELECT = len(Command)


class Writer:
    """A list of commands, with the choices of item between them."""

    def __init__(self) -> None:
        self._symbols: list[int] = []
        self._held = 0

    def add(self, *commands: int) -> None:
        """Append some commands."""
        self._symbols += commands

    def select(self, item: int) -> None:
        """Hold an item from here on."""
        if item != self._held:
            self._symbols.append(_SELECT + item)
            self._held = item

    def program(self) -> tree.Node:
        """The commands so far, folded."""
        leaves: list[tree.Node] = [*map(tree.Turtle, Command)]
        leaves += map(tree.Select, range(max(self._symbols, default=0) + 1 - _SELECT))
        return fold(self._symbols, leaves)

    def plan(
        self,
        target: Target,
        method: str,
        *,
        items: Sequence[Item] = (Item("minecraft:stone"),),
        existing: Structure | None = None,
        spare_fuel: int = 0,
    ) -> Plan:
        """A plan of the commands, which leave a target's area empty.

        Args:
            spare_fuel: The moves to allow for detours and trips home.
        """
        program = self.program()
        trace = trace_program(
            translate(program), items, target.filled_at_first(existing), target.home
        )
        return Plan(
            target=target,
            method=method,
            program=program,
            items=tuple(items),
            loads=tuple(schedule_loads(trace, items)),
            commands=len(trace),
            cost=cost_of(trace, solid_layers=target.area.size[1]),
            expected=target.area,
            dice=1.0,
            existing=existing,
            groundwork=Groundwork(len(trace), spare_fuel=spare_fuel),
        )


def cost_of(trace: Trace, solid_layers: int) -> Cost:
    """What moves, digs and looks take, if only the digs in the lowest layers find a block."""
    moves = int(np.count_nonzero(trace["command"] <= Command.DOWN))
    looks = int(np.count_nonzero(trace["command"] >= Command.DIG))
    turns = len(trace) - moves - looks
    digs = int(np.count_nonzero(cells_faced(trace[is_dig(trace)])[:, 1] < solid_layers))
    return Cost(moves, turns, 0, digs, ACTION_TICKS * (moves + turns + digs) + looks + digs)
