"""Setting a site up for a plan, and keeping its chest filled as a player would."""

from collections import Counter, deque

from turtlegp.bridge.emulator.inventory import Inventory, Stack
from turtlegp.bridge.emulator.settings import Settings
from turtlegp.bridge.emulator.turtle import Turtle
from turtlegp.plan.model import Plan
from turtlegp.plan.supply import chest_fills


def stocked_turtle(plan: Plan, settings: Settings | None = None) -> Turtle:
    """A turtle that is ready to build a plan, among the blocks that the plan expects to find."""
    turtle = Turtle(settings)
    if plan.existing is not None:
        turtle.set_blocks(plan.existing)
    stock(turtle, plan)
    return turtle


def stock(turtle: Turtle, plan: Plan) -> None:
    """Fill the chest as the plan says. Later fills go in, as they fit, when the turtle sleeps."""
    fills = deque(Counter(fill.items) for fill in chest_fills(plan))

    def refill() -> None:
        if fills and _load(turtle.chest, fills[0]):
            fills.popleft()

    refill()
    turtle.on_idle(refill)


def _load(chest: Inventory, fill: Counter[str]) -> bool:
    """Move what fits into the chest, but for one free slot. Returns whether that was all."""
    free = [slot for slot, stack in enumerate(chest.slots) if not stack]
    used = [slot for slot, stack in enumerate(chest.slots) if stack]
    for name, count in fill.items():
        fill[name] = chest.store(Stack(name, count), used + free[:-1])
    return not fill.total()
