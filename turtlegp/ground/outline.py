"""A flight round the edge of a build's footprint, which shows the player where it will stand."""

import numpy as np

from turtlegp.ground.script import OUTLINE
from turtlegp.ground.site import box_of
from turtlegp.ground.writer import Writer
from turtlegp.plan.model import Plan
from turtlegp.world.blocks import AIR
from turtlegp.world.commands import Command
from turtlegp.world.site import Target
from turtlegp.world.structure import Structure

# How high the turtle may climb to get over hills and trees.
HEADROOM = 32
# The moves to allow for each column of the edge, on rough land.
_CLIMBING_FUEL = 4


def plan_outline(plan: Plan) -> Plan:
    """A plan that flies from home round the footprint and back. It places and digs nothing."""
    width, _, length = plan.target.area.size
    columns = np.argwhere(box_of(plan.target.area).any(axis=1))
    (near, left), (far, right) = columns.min(axis=0).tolist(), columns.max(axis=0).tolist()
    writer = Writer()
    turn = Command.TURN_RIGHT
    sides = [far - near, right - left] * 2

    writer.add(*[Command.FORWARD] * near, turn, *[Command.FORWARD] * left, Command.TURN_LEFT)
    for side in sides:
        writer.add(*[Command.FORWARD] * side, turn)
    writer.add(turn, *[Command.BACK] * left, Command.TURN_LEFT, *[Command.BACK] * near)

    air = Structure((AIR,), np.zeros((width, HEADROOM, length), np.uint16))
    target = Target(plan.target.name, air, minecraft=plan.target.minecraft)
    return writer.plan(target, OUTLINE, spare_fuel=_CLIMBING_FUEL * sum(sides) + 2 * HEADROOM)
