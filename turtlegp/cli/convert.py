"""`turtlegp convert`: a schematic of any format as .schem or .nbt."""

from pathlib import Path
from typing import Any

import click

from turtlegp.cli.sections import SectionedCommand
from turtlegp.cli.shell import command_line
from turtlegp.cli.targets import change_options, target_flags
from turtlegp.cli.terminal import force_option, json_option, notice, say, say_json
from turtlegp.errors import SchematicError
from turtlegp.schematic.formats import check_extension, log_notes, write_schematic
from turtlegp.schematic.loading import changed, open_source
from turtlegp.text import counted


@click.command("convert", cls=SectionedCommand)
@click.argument("source", metavar="IN")
@click.argument("output", metavar="OUT", type=click.Path(path_type=Path))
@change_options
@force_option
@json_option
def command(source: str, output: Path, force: bool, as_json: bool, **changes: Any) -> None:
    """Write a schematic as .schem (WorldEdit) or .nbt (structure blocks, Create).

    IN is a .schem, .schematic, .litematic, .nbt or .mcstructure file. The extension of OUT chooses
    the format. Blocks are copied; entities and what chests and signs hold are not.

    \b
    Examples:
      turtlegp convert house.litematic house.schem
      turtlegp convert castle.schematic tower.nbt --crop 0,0,0:15,40,15 --rotate 90
    """
    check_extension(output)
    if output.exists() and not force:
        raise SchematicError(f"{output} exists; choose another name, or overwrite it with --force")
    contents = open_source(source, changes["minecraft"])
    structure = changed(contents.structure, **changes)
    if not structure.block_count:
        raise SchematicError(f"{source} has no blocks left, so there is nothing to write")
    write_schematic(structure, output, minecraft=changes["minecraft"])
    log_notes(contents)
    if lost := len(structure.block_entities):
        notice(f"Note: the stored data (contents, text) of {counted(lost, 'block')} is not copied.")
    if as_json:
        say_json({"output": str(output), "size": structure.size, "blocks": structure.block_count})
        return
    x, y, z = structure.size
    version = target_flags({"minecraft": changes["minecraft"]})
    say(
        f"Wrote {output}: {counted(structure.block_count, 'block')} in {x} x {y} x {z}.",
        f"Next, see what it takes: {command_line('inspect', output, *version)}",
    )
