"""`turtlegp remove`."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

import click

from turtlegp.cli.connection import Connection, connection_options
from turtlegp.cli.shell import command_line
from turtlegp.cli.terminal import EXIT_DIFFERS, json_option, say, say_json
from turtlegp.text import counted, game_time

if TYPE_CHECKING:
    from turtlegp.ground.removal import Removal
    from turtlegp.plan.model import Plan
    from turtlegp.world.blocks import Block
    from turtlegp.world.geometry import Position

_MOST_LISTED = 20


@click.command("remove")
@click.argument("path", metavar="PLAN", type=click.Path(path_type=Path))
@connection_options
@json_option
def command(path: Path, connection: Connection, as_json: bool) -> None:
    """Have the turtle take a build down, and put its blocks back into the chest.

    PLAN is a plan.json, or its folder. The turtle starts where it started the build. It digs a cell
    only if that holds the block that the plan put there, and leaves containers that have anything
    in them. What will not drop is listed first. The exit code is 3 if any block was left.

    \b
    Examples:
      turtlegp remove house-build
      turtlegp remove house-build --emulator
    """
    from turtlegp.bridge import workflows
    from turtlegp.bridge.workspace import Workspace
    from turtlegp.ground.removal import plan_removal
    from turtlegp.plan.storage import load_plan

    plan = load_plan(path)
    workspace = Workspace.of(path, emulated=connection.emulator)
    at_placement, now = workspace.load_sightings(plan)
    removal, turtle = plan_removal(plan), None
    if connection.emulator:
        from turtlegp.bridge.emulator import stock
        from turtlegp.bridge.rehearsal import load_rehearsed

        stock(turtle := load_rehearsed(workspace), removal.plan)
    connection.tell(*_forecast(plan, removal), "")
    job = replace(
        workflows.build_job(removal.plan), kind="remove", title=f"Removing {plan.target.name}"
    )
    with connection.access(emulator=turtle) as access:
        seen = workflows.run_job(job, workspace, access).sightings
    # What was seen of the build is no longer so, and must not be taken for a verdict on it.
    workspace.save_sightings(plan, {}, {**at_placement, **now, **seen})
    if verification := workspace.load_verification(plan):
        workspace.write_report(plan, verification)

    left = removal.remaining(seen)
    if as_json:
        say_json(_as_json(removal, left))
    else:
        say(*_result(plan, removal, left, workspace.plan_path, emulated=connection.emulator))
    if left:
        click.get_current_context().exit(EXIT_DIFFERS)


def _short(name: str) -> str:
    return name.removeprefix("minecraft:")


def _forecast(plan: Plan, removal: Removal) -> Iterator[str]:
    from turtlegp.plan.supply import COAL, FILL_SLOTS, chest_fills

    yield (
        f"Taking {plan.target.name} down: {counted(len(removal.cells), 'block')},"
        f" in about {game_time(removal.plan.cost.ticks)} of game time."
    )
    if removal.lost:
        yield "These will not drop, and are lost. Take them out first with Silk Touch or shears:"
        yield from (f"  {count:>7,}  {_short(name)}" for name, count in removal.lost.items())
    if removal.changed:
        yield "These will drop something else:"
        for name, (count, instead) in removal.changed.items():
            yield f"  {count:>7,}  {_short(name)}, as {instead}"
    if removal.staying:
        yield "These stay, as they are buried ground or would flood the place:"
        yield from (f"  {count:>7,}  {_short(name)}" for name, count in removal.staying.items())
    if {"minecraft:water", "minecraft:lava"} & removal.staying.keys():
        yield "Scoop up the water and lava first, or they will flow out of their basins."
    if plan.groundwork:
        yield "The land that was dug is not put back, and a foundation under the build stays."
    coal = sum(fill.items[COAL] for fill in chest_fills(removal.plan))
    yield (
        "Stand the turtle where it started the build, with a diamond pickaxe. The chest behind it"
        f" needs {coal:,} coal and {counted(min(removal.slots + 1, FILL_SLOTS), 'free slot')}."
    )
    if removal.slots >= FILL_SLOTS:
        yield f"The blocks fill {removal.slots:,} slots, so empty the chest when the turtle asks."


def _result(
    plan: Plan,
    removal: Removal,
    left: Mapping[Position, Block | None],
    path: Path,
    *,
    emulated: bool,
) -> Iterator[str]:
    total = len(removal.cells)
    yield f"{plan.target.name}: {total - len(left):,} of {counted(total, 'block')} are gone."
    if left:
        yield "Left, at x y z (ahead, up and right of the start):"
    for (x, y, z), block in sorted(left.items())[:_MOST_LISTED]:
        yield f"  {x} {y} {z}  {_why_left(removal.cells[x, y, z], block)}"
    if len(left) > _MOST_LISTED:
        yield f"  and {len(left) - _MOST_LISTED:,} more; --json lists them all"
    if emulated:
        yield "This was a rehearsal on the emulator, not in the game."
    if left:
        flags = ["--emulator"] * emulated
        yield f"Once those are emptied or out of the way: {command_line('remove', path, *flags)}"


def _why_left(placed: Block, found: Block | None) -> str:
    if found is None:
        return f"{_short(placed.name)}: the turtle could not reach it"
    if found.name != placed.name:
        return f"{_short(found.name)}: the plan placed {_short(placed.name)} here"
    return f"{_short(found.name)}: it holds items, or may not be dug"


def _as_json(removal: Removal, left: Mapping[Position, Block | None]) -> dict[str, object]:
    return {
        "blocks": len(removal.cells),
        "removed": len(removal.cells) - len(left),
        "left": [
            {"position": list(position), "found": block and str(block)}
            for position, block in sorted(left.items())
        ],
        "lost": removal.lost,
        "changed": {name: count for name, (count, _) in removal.changed.items()},
        "staying": removal.staying,
    }
