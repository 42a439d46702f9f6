"""`turtlegp scan`."""

from __future__ import annotations

import math
from pathlib import Path
from typing import TYPE_CHECKING

import click

from turtlegp.cli.connection import Connection, connection_options, facing_option
from turtlegp.cli.sections import SectionedCommand
from turtlegp.cli.shell import command_line
from turtlegp.cli.terminal import force_option, json_option, say, say_json
from turtlegp.errors import SchematicError
from turtlegp.text import counted

if TYPE_CHECKING:
    from turtlegp.bridge.emulator import Turtle
    from turtlegp.world.geometry import Position
    from turtlegp.world.structure import Structure

_MOST_CELLS = 1_000_000


@click.command("scan", cls=SectionedCommand)
@click.argument("output", metavar="OUT", type=click.Path(path_type=Path))
@click.option(
    "--size",
    type=click.IntRange(1, 1000),
    nargs=3,
    metavar="AHEAD UP RIGHT",
    help="The box to read.  [default with --site: that schematic's]",
)
@facing_option
@click.option("--dig", is_flag=True, help="Dig to see hidden blocks too. This ruins the original.")
@click.option("--minecraft", metavar="VERSION", help="The version you play.  [default: 1.21.1]")
@click.option("--site", metavar="FILE", help="With --emulator: the schematic that stands there.")
@connection_options
@force_option
@json_option
def command(
    output: Path,
    size: Position | None,
    facing: str | None,
    dig: bool,
    minecraft: str | None,
    site: str | None,
    connection: Connection,
    force: bool,
    as_json: bool,
) -> None:
    """Read a structure in the world into a .schem or .nbt, ready to be built elsewhere.

    Stand the turtle as for a build: the box's near left corner is one block ahead of it and one to
    its right. It reads what it can reach without touching anything, and hidden blocks come out as
    air. A command computer in its place reads every block.

    \b
    Examples:
      turtlegp scan copy.schem --size 9 7 12 --facing north
      turtlegp scan copy.schem --size 9 7 12 --facing north --dig
      turtlegp scan copy.schem --emulator --site house.schem
    """
    if connection.emulator != (site is not None):
        raise click.UsageError("--emulator and --site go together; the site is what it scans")
    if site is None and not (size and facing):
        raise click.UsageError("say which box to read with --size, and add --facing")

    from turtlegp.bridge import workflows
    from turtlegp.schematic.formats import check_extension
    from turtlegp.schematic.versions import parse_version

    check_extension(output)
    parse_version(minecraft)
    if output.is_dir() or (output.exists() and not force):
        raise SchematicError(f"{output} exists; choose another name, or overwrite it with --force")
    facing, turtle = facing or "east", None
    if site is not None:
        turtle, standing = _emulated_site(site, facing, dig=dig)
        size = size or standing
    assert size is not None
    if math.prod(size) > _MOST_CELLS:
        raise SchematicError(f"a scan takes at most {_MOST_CELLS:,} cells; scan the box in pieces")
    with connection.access(emulator=turtle) as access:
        structure, unseen = workflows.scan(
            output, size, access, facing=facing, dig=dig, minecraft=minecraft
        )
    _report(output, structure, unseen, dig=dig, as_json=as_json)


def _emulated_site(source: str, facing: str, *, dig: bool) -> tuple[Turtle, Position]:
    from turtlegp.bridge.emulator import Settings, Turtle
    from turtlegp.schematic.loading import load_target

    area, turtle = load_target(source).area, Turtle(Settings(facing=facing, pickaxe=dig))
    turtle.set_blocks(area)
    x, y, z = area.size
    return turtle, (x - 2, y - 1, z - 2)


def _report(output: Path, structure: Structure, unseen: int, *, dig: bool, as_json: bool) -> None:
    blocks = structure.block_count
    if as_json:
        say_json(
            {"output": str(output), "size": structure.size, "blocks": blocks, "unseen": unseen}
        )
        return
    x, y, z = structure.size
    say(f"Wrote {output}: {counted(blocks, 'block')} in {x} x {y} x {z}.")
    if unseen:
        remedy = "" if dig else " To read those too, use --dig or a command computer."
        say(f"Out of the turtle's sight, and so left as air: {counted(unseen, 'cell')}.{remedy}")
    say(f"Next, build it elsewhere: {command_line('build', output)}")
