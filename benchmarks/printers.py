"""Two plain ways to build in one material, as baselines: both fly over each layer in turn."""

from collections.abc import Callable, Iterator

import numpy as np
from numpy.typing import NDArray

from turtlegp import Plan, Target
from turtlegp.plan.make import make_plan
from turtlegp.program import tree
from turtlegp.search import Solution
from turtlegp.world.commands import Command


class Flight:
    """Commands for a turtle that flies forwards, as such printers do."""

    def __init__(self) -> None:
        self.commands: list[Command] = []
        self.x = self.z = self.heading = 0

    def go(self, x: int, z: int) -> None:
        """Fly to a column, along the present axis first."""
        legs = [
            (0 if x > self.x else 2, abs(x - self.x)),
            (1 if z > self.z else 3, abs(z - self.z)),
        ]
        for heading, distance in sorted(legs, key=lambda leg: leg[0] != self.heading):
            if distance:
                quarters = (heading - self.heading) % 4
                turns = [Command.TURN_LEFT] if quarters == 3 else [Command.TURN_RIGHT] * quarters
                self.commands += turns + [Command.FORWARD] * distance
                self.heading = heading
        self.x, self.z = x, z


Order = Callable[[NDArray[np.bool_], Flight], Iterator[tuple[int, int]]]


def raster(layer: NDArray[np.bool_], flight: Flight) -> Iterator[tuple[int, int]]:
    """Every cell of the building's box, row by row, to and fro."""
    rows, columns = (list(range(1, side - 1)) for side in layer.shape)
    for x in sorted(rows, key=lambda row: abs(row - flight.x)):
        yield from ((x, z) for z in sorted(columns, key=lambda column: abs(column - flight.z)))


def nearest_block(layer: NDArray[np.bool_], flight: Flight) -> Iterator[tuple[int, int]]:
    """Always the block that takes the fewest moves, and a straight way rather than a turn."""
    left = np.argwhere(layer)
    while len(left):
        offsets = left - (flight.x, flight.z)
        ahead = offsets[:, flight.heading % 2] * (1 if flight.heading < 2 else -1)
        distances = np.abs(offsets).sum(axis=1)
        index = np.argmin(distances + (ahead != distances))
        yield tuple(left[index].tolist())
        left = np.delete(left, index, axis=0)


def printed(target: Target, order: Order) -> Plan:
    """The plan of a printer. The runtime adds the trips to the chest, and the way home."""
    flight = Flight()
    for layer in (target.area.cells > 0).transpose(1, 0, 2)[:-1]:
        flight.commands.append(Command.UP)
        for x, z in order(layer, flight):
            flight.go(x, z)
            flight.commands += [Command.PLACE_DOWN] * int(layer[x, z])
    program = tree.Then(tuple(map(tree.Turtle, flight.commands)))
    return make_plan(target, Solution(program, 0), method=order.__name__)
