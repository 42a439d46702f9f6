"""Jobs that read the world: the survey of a finished build, and the scan of an unknown one."""

import math
from collections.abc import Iterable

import numpy as np

from turtlegp.bridge.job import Job
from turtlegp.codegen.bundle import bundle, quote
from turtlegp.codegen.templating import render
from turtlegp.plan.model import Plan
from turtlegp.plan.storage import plan_id
from turtlegp.plan.supply import COAL, coal_for
from turtlegp.plan.verification import Sightings
from turtlegp.text import for_screen
from turtlegp.world.geometry import HEADING_NAMES, UP, Position, beside, contains
from turtlegp.world.rotation import rotated_block
from turtlegp.world.site import LOW_CORNER, Mask
from turtlegp.world.structure import Structure

# Typical of houses. The turtle comes home for more fuel if this turns out short.
_MOVES_PER_CELL = 0.5
_LEAST_MOVES = 80


def survey_job(plan: Plan) -> Job:
    """The job of looking at every cell of a plan's work area, without changing any."""
    target = plan.target
    title = f"Surveying {target.name}"
    lua = _lua(
        title,
        target.area.size,
        ["knows_chest"],
        depth=target.depth,
        nearest=_nearest_block(plan),
        spared=(item.name for item in plan.items if item.name != COAL),
        avoided=_avoided(plan),
        land=target.land,
    )
    cells = target.area.cells.size
    return Job("survey", title, (lua,), cells, plan_id(plan), needs_turtle=False, confirms=True)


def scan_job(size: Position, *, dig: bool) -> Job:
    """The job of looking at a box whose low corner is one cell ahead and right of home."""
    area = scan_area(size)
    lua = _lua("Scanning", area, ["dig"] * dig)
    return Job("scan", "Scanning", (lua,), math.prod(area), needs_turtle=False, confirms=True)


def scan_area(size: Position) -> Position:
    """The work area round a box: one more cell on each side and above."""
    x, y, z = size
    return x + 2, y + 1, z + 2


def scanned(sightings: Sightings, size: Position, facing: str) -> tuple[Structure, int]:
    """The box that a scan saw, with the turtle's forward as east, and how many cells it missed.

    Args:
        facing: The compass direction that the turtle faced at home.
    """
    corner_x, _, corner_z = LOW_CORNER
    moved = {(x - corner_x, y, z - corner_z): block for (x, y, z), block in sightings.items()}
    inside = {at: block for at, block in moved.items() if contains(size, at)}
    turns = -HEADING_NAMES.index(facing)
    structure = Structure.from_blocks(inside, size).mapped(
        lambda block: rotated_block(block, turns)
    )
    return structure, math.prod(size) - len(inside)


def survey_coal(area: Position) -> int:
    """How much coal to put in the chest for looking at a work area of this size."""
    return coal_for(_survey_moves(area)) + 1


def _survey_moves(area: Position) -> int:
    return _LEAST_MOVES + math.ceil(_MOVES_PER_CELL * math.prod(area))


def _nearest_block(plan: Plan) -> Position:
    positions = np.argwhere(plan.expected.cells) + plan.target.origin
    x, y, z = min(positions[positions[:, 1] >= 0].tolist(), key=sum, default=LOW_CORNER)
    return x, y, z


def _avoided(plan: Plan) -> Mask:
    """The cells in which a turtle would do harm."""
    area = plan.target.area
    avoided = np.zeros(area.size, bool)
    for position in filter(plan.target.covers, plan.avoided):
        avoided[plan.target.index(position)] = True
    # A cactus breaks when anything solid comes beside it.
    numbers = [n for n, block in enumerate(area.palette) if block.name == "minecraft:cactus"]
    for x, y, z in np.argwhere(np.isin(area.cells, numbers)).tolist():
        for heading in range(UP):
            avoided[beside((x, y, z), heading)] = True
    avoided[plan.target.home] = False
    return avoided


def _runs(mask: Mask | None) -> list[int]:
    """The lengths of the runs of unset and of set cells by turns, with z varying fastest."""
    if mask is None:
        return []
    edges = np.flatnonzero(np.diff(mask.ravel(), prepend=False, append=False))
    return [int(length) for length in np.diff(edges, prepend=0)]


def _lua(
    title: str,
    size: Position,
    flags: list[str],
    *,
    depth: int = 0,
    nearest: Position = LOW_CORNER,
    spared: Iterable[str] = (),
    avoided: Mask | None = None,
    land: Mask | None = None,
) -> str:
    return render(
        "survey.lua.j2",
        title=quote(for_screen(title)),
        size=size,
        depth=depth,
        nearest=nearest,
        fuel=_survey_moves(size),
        flags=flags,
        spared=[quote(name) for name in spared],
        avoided=_runs(avoided),
        land=_runs(land),
        runtime=bundle("survey.main"),
    )
