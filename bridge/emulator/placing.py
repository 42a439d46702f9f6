"""How a turtle places: by up to four clicks of a fake player, of which the first to work counts."""

from collections.abc import Iterator

from turtlegp.bridge.emulator.click import Click
from turtlegp.bridge.emulator.geometry import AXIS, OPPOSITE, Cell, beside
from turtlegp.bridge.emulator.items import block_for
from turtlegp.bridge.emulator.responses import respond
from turtlegp.bridge.emulator.states import AIR, LAVA, WATER
from turtlegp.bridge.emulator.supports import other_half
from turtlegp.bridge.emulator.world import World, is_source, waterlogged_in

BUCKET = "minecraft:bucket"
_FLUIDS = {"minecraft:water_bucket": WATER, "minecraft:lava_bucket": LAVA}


def use_item(world: World, item: str, turtle: Cell, heading: str, direction: str) -> str | None:
    """Use an item in a direction. Returns the item that it becomes, "" if none, None on failure."""
    target = beside(turtle, direction)
    if item == BUCKET:
        return _scoop(world, target) or _scoop(world, beside(target, direction))
    block = block_for(item)
    for click in _clicks(world, item, turtle, heading, direction):
        if item in _FLUIDS and _pour(world, click):
            return BUCKET
        if block and _put(world, block, click):
            return ""
    return None


def _clicks(world: World, item: str, turtle: Cell, heading: str, direction: str) -> Iterator[Click]:
    target, facing_turtle = beside(turtle, direction), OPPOSITE[direction]
    tries = [(target, facing_turtle), (beside(target, direction), facing_turtle)]
    if AXIS[direction] != "y":
        tries.append((beside(target, "down"), "up"))
    tries.append((turtle, direction))
    for cell, face in tries:
        clicked = world[cell]
        if clicked is AIR or (clicked.kind.liquid and item not in _FLUIDS):
            continue
        click = Click(world, item, cell, face, heading if AXIS[face] == "y" else OPPOSITE[face])
        if cell == target or not click.can_replace(clicked):
            yield click


def _put(world: World, name: str, click: Click) -> bool:
    present = world[click.cell]
    block = respond(name, click) if click.replacing or click.can_replace(present) else None
    if block is None:
        return False
    changes = {click.cell: waterlogged_in(block, present)}
    if second := other_half(click.cell, block):
        changes[second] = block.having(part="head") if block["part"] else block.having(half="upper")
    world.change(changes)
    return True


def _pour(world: World, click: Click) -> bool:
    """Water soaks into the clicked block if it can, even if that is the turtle."""
    fluid = _FLUIDS[click.item]
    for cell in (click.clicked, beside(click.clicked, click.face)):
        present = world[cell]
        if fluid is WATER and present.kind.wet:
            world.change({cell: waterlogged_in(present, WATER)})
            return True
        if present.kind.replaceable:
            world.change({cell: fluid})
            return True
    return False


def _scoop(world: World, cell: Cell) -> str | None:
    for bucket, fluid in _FLUIDS.items():
        if is_source(world[cell], fluid):
            world.change({cell: AIR})
            return bucket
    return None
