"""How a turtle places: by up to four clicks of a fake player, of which the first to work counts."""

from collections.abc import Iterator

from turtlegp.bridge.emulator.geometry import AXIS, OPPOSITE, Cell, beside
from turtlegp.bridge.emulator.minecraft.click import Click
from turtlegp.bridge.emulator.minecraft.fluids import fill, fluid_in, waterlogged_in
from turtlegp.bridge.emulator.minecraft.hazards import wake_golem
from turtlegp.bridge.emulator.minecraft.items import BUCKET
from turtlegp.bridge.emulator.minecraft.rails import lay_rail
from turtlegp.bridge.emulator.minecraft.redstone import is_powered
from turtlegp.bridge.emulator.minecraft.responses import respond
from turtlegp.bridge.emulator.minecraft.shapes import STOPS_RAY
from turtlegp.bridge.emulator.minecraft.states import AIR, LAVA, WATER, State, matches
from turtlegp.bridge.emulator.minecraft.supports import other_half
from turtlegp.bridge.emulator.minecraft.uses import use_block
from turtlegp.bridge.emulator.minecraft.world import World

_FLUIDS = {"minecraft:water_bucket": WATER, "minecraft:lava_bucket": LAVA}
_SIGN_LINES, _SIGN_WIDTH = 4, 15


def use_item(
    world: World, item: str, turtle: Cell, heading: str, direction: str, text: str | None = None
) -> str | None:
    """Use an item in a direction. Returns the item that it becomes, "" if none, None on failure."""
    target, block = beside(turtle, direction), world.block_for(item)
    for click in clicks(world, item, turtle, heading, direction):
        if click.clicked == target:
            used = use_block(world, target, item, click.yaw)
            if used is not None:
                return used
        if block and _put(world, block, click):
            if text is not None and item.endswith("_sign") and world.release.writes_signs:
                world.texts[click.cell] = _sign_lines(text)
            return BUCKET if item.endswith("_bucket") else ""
        if (item == BUCKET or item in _FLUIDS) and (swapped := _use_bucket(world, click, turtle)):
            return swapped
    return None


def clicks(world: World, item: str, turtle: Cell, heading: str, direction: str) -> Iterator[Click]:
    """The clicks that the mod tries, in order."""
    target, facing_turtle = beside(turtle, direction), OPPOSITE[direction]
    tries = [(target, facing_turtle), (beside(target, direction), facing_turtle)]
    if AXIS[direction] != "y":
        tries.append((beside(target, "down"), "up"))
    tries.append((turtle, direction))
    for cell, face in tries:
        clicked = world[cell]
        if clicked is AIR or (clicked.kind.liquid and world.block_for(item)):
            continue
        click = Click(world, item, cell, face, heading if AXIS[face] == "y" else OPPOSITE[face])
        if cell == target or not click.can_replace(clicked):
            yield click


def _put(world: World, name: str, click: Click) -> bool:
    if world[click.cell].name == name == "minecraft:scaffolding":
        _follow_scaffolding(world, click)
    cell, present = click.cell, world[click.cell]
    block = respond(name, click) if click.can_replace(present) else None
    if block is None:
        return False
    changes = {cell: waterlogged_in(block, present)}
    if second := other_half(cell, block):
        rest = block.having(part="head") if block["part"] else block.having(half="upper")
        changes[second] = waterlogged_in(rest, world[second])
    if block.kind.support == "rail":
        world[cell] = changes[cell]
        changes = {
            at: world[at] for at in lay_rail(world, cell, is_powered=is_powered(world, cell))
        }
    world.change(changes)
    if matches(name, ("carved_pumpkin", "jack_o_lantern")):
        wake_golem(world, cell)
    return True


def _follow_scaffolding(world: World, click: Click) -> None:
    """A click on scaffolding adds to its column, or, from above, to the end of its row."""
    way, name = click.yaw if click.face == "up" else "up", world[click.cell].name
    while world[click.cell].name == name:
        click.cell = beside(click.cell, way)


def _sign_lines(text: str) -> tuple[str, ...]:
    lines = [line[:_SIGN_WIDTH] for line in text.split("\n")]
    return tuple(([""] * (len(lines) <= 2) + lines + [""] * _SIGN_LINES)[:_SIGN_LINES])


def _use_bucket(world: World, click: Click, turtle: Cell) -> str | None:
    """A bucket ignores the click, and works on the first block that its player's gaze meets."""
    eyes, way = beside(click.clicked, click.face), click.gaze
    ray = [eyes, beside(eyes, way), beside(beside(eyes, way), way)]
    # In the turtle's own cell the player stands at its edge, beyond the turtle.
    for cell in ray[eyes == turtle and way == click.look :]:
        block = world[cell]
        if click.item == BUCKET and (fluid := fluid_in(block)) in _FLUIDS.values():
            world.change({cell: block.having(waterlogged="false") if block.holds_water else AIR})
            return next(bucket for bucket, content in _FLUIDS.items() if content is fluid)
        if _stops_gaze(block, way):
            is_poured = click.item != BUCKET and _pour(world, _FLUIDS[click.item], cell, way)
            return BUCKET if is_poured else None
    return None


def _stops_gaze(block: State, way: str) -> bool:
    """The game goes by outlines, which we lack. Plants have one, and a slab's edge counts."""
    if block.shape & STOPS_RAY[AXIS[way]] or block.kind.response in ("slab", "stairs"):
        return True
    return (
        not block.shape
        and block is not AIR
        and not block.kind.liquid
        and (bool(block.kind.soil) or (AXIS[way] == "y" and not block["facing"]))
    )


def _pour(world: World, fluid: State, hit: Cell, way: str) -> bool:
    """Water soaks into the block that is hit if it can, even if that is the turtle."""
    cell = hit if fluid is WATER and world[hit].holds_water else beside(hit, OPPOSITE[way])
    present = world[cell]
    if present.is_solid and not (fluid is WATER and present.holds_water):
        return False
    fill(world, cell, fluid)
    return True
