"""Jobs that read the world: the survey of a finished build, and the scan of an unknown one."""

import math
from collections.abc import Iterable, Iterator, Mapping

import numpy as np

from turtlegp.bridge.emulator import Turtle
from turtlegp.bridge.job import Job
from turtlegp.codegen.bundle import bundle, quote
from turtlegp.plan.model import Plan
from turtlegp.plan.storage import plan_id
from turtlegp.plan.supply import COAL, coal_for
from turtlegp.text import for_screen
from turtlegp.world.blocks import Block
from turtlegp.world.geometry import HEADING_NAMES, HEADING_X, HEADING_Z, Position
from turtlegp.world.rotation import rotated_block
from turtlegp.world.site import LOW_CORNER
from turtlegp.world.structure import Structure

# Typical of houses. The turtle comes home for more fuel if this turns out short.
_MOVES_PER_CELL = 0.5
_LEAST_MOVES = 80
_MOST_COAL_AT_ONCE = 640


def survey_job(plan: Plan) -> Job:
    """The job of looking at every cell of a plan's work area, without changing any."""
    title = f"Surveying {plan.target.name}"
    area = plan.target.area
    lua = _lua(
        title,
        area.size,
        knows_chest="true",
        spared=_lua_set(item.name for item in plan.items if item.name != COAL),
        avoided=_lua_set(f"{x} {y} {z}" for x, y, z in _beside_cacti(area)),
    )
    return Job("survey", title, (lua,), area.cells.size, plan_id(plan), needs_turtle=False)


def scan_job(size: Position, *, dig: bool) -> Job:
    """The job of looking at a box whose low corner is one cell ahead and right of home."""
    area = scan_area(size)
    lua = _lua("Scanning", area, dig=str(dig).lower(), spared="{}", avoided="{}")
    return Job("scan", "Scanning", (lua,), math.prod(area), needs_turtle=False)


def scan_area(size: Position) -> Position:
    """The work area round a box: one more cell on each side and above."""
    x, y, z = size
    return x + 2, y + 1, z + 2


def scanned(
    sightings: Mapping[Position, Block], size: Position, facing: str
) -> tuple[Structure, int]:
    """The box that a scan saw, with the turtle's forward as east, and how many cells it missed.

    Args:
        facing: The compass direction that the turtle faced at home.
    """
    corner_x, _, corner_z = LOW_CORNER
    moved = {(x - corner_x, y, z - corner_z): block for (x, y, z), block in sightings.items()}
    inside = {
        at: block for at, block in moved.items() if all(0 <= at[i] < size[i] for i in range(3))
    }
    turns = -HEADING_NAMES.index(facing)
    structure = Structure.from_blocks(inside, size).mapped(
        lambda block: rotated_block(block, turns)
    )
    return structure, math.prod(size) - len(inside)


def survey_coal(area: Position) -> int:
    """How much coal to put in the chest for looking at a work area of this size."""
    return coal_for(_survey_moves(area)) + 1


def fuel_for_survey(turtle: Turtle, area: Position, *, takes_spoil: bool = False) -> None:
    """Play an emulated turtle's player, who brings coal now and whenever it waits for more.

    Args:
        takes_spoil: Whether the player also empties the chest of what the turtle has dug.
    """
    store = turtle.chest if turtle.chest.slots else turtle.inventory

    def attend() -> None:
        for name in store.counts().keys() - {COAL} if takes_spoil else ():
            store.remove(name)
        wanted = min(survey_coal(area), _MOST_COAL_AT_ONCE)
        store.add(COAL, max(wanted - store.counts().get(COAL, 0), 0))

    attend()
    turtle.on_idle(attend)


def _survey_moves(area: Position) -> int:
    return _LEAST_MOVES + math.ceil(_MOVES_PER_CELL * math.prod(area))


def _beside_cacti(area: Structure) -> Iterator[Position]:
    """A cactus breaks when anything solid comes beside it, a turtle included."""
    numbers = [n for n, block in enumerate(area.palette) if block.name == "minecraft:cactus"]
    for x, y, z in np.argwhere(np.isin(area.cells, numbers)).tolist():
        yield from ((x + dx, y, z + dz) for dx, dz in zip(HEADING_X, HEADING_Z, strict=True))


def _lua_set(texts: Iterable[str]) -> str:
    return "{" + ", ".join(f"[{quote(text)}] = true" for text in texts) + "}"


def _lua(title: str, area: Position, **fields: str) -> str:
    """The survey's program. lua/survey/main.lua explains the fields."""
    size = "{" + ", ".join(map(str, area)) + "}"
    fields |= {"title": quote(for_screen(title)), "size": size, "fuel": str(_survey_moves(area))}
    order = ", ".join(f"{name} = {value}" for name, value in fields.items())
    return f"local survey = {bundle('survey.main')}\nreturn survey({{ {order} }}, ...)\n"
