"""`turtlegp data-pack`: the data pack that lets turtles open trapdoors."""

from pathlib import Path

import click

from turtlegp.cli.terminal import force_option, json_option, say, say_json
from turtlegp.errors import TurtleGPError
from turtlegp.files import write_atomically
from turtlegp.rules.data_pack import NAME, data_pack
from turtlegp.schematic.loading import rule_options
from turtlegp.schematic.versions import parse_version


@click.command("data-pack")
@click.argument("output", metavar="[OUT]", default=NAME, type=click.Path(path_type=Path))
@click.option("--minecraft", metavar="VERSION", help="The version you play.  [default: 1.21.1]")
@force_option
@json_option
def command(output: Path, minecraft: str | None, force: bool, as_json: bool) -> None:
    """Write the data pack that lets turtles open trapdoors and doors.

    With it, a turtle can also open gates, pull levers, set repeaters and fill flower pots. OUT is
    the zip file to write, or the folder to write it in.

    \b
    Example:
      turtlegp data-pack --minecraft 1.20.1
    """
    rule_options(minecraft, data_pack=True)
    path = output / NAME if output.is_dir() else output
    if path.suffix.lower() != ".zip":
        raise TurtleGPError(f"{path} is no folder, and the game loads only a .zip; name either")
    if path.exists() and not force:
        raise TurtleGPError(f"{path} exists; choose another name, or overwrite it with --force")
    write_atomically(path, data_pack(parse_version(minecraft)))
    if as_json:
        say_json({"output": str(path)})
        return
    say(
        f"Wrote {path}.",
        "Put it into your world's folder `datapacks`, and type /reload or open the world again.",
        "It applies to every turtle in that world. Then plan your build with --data-pack.",
    )
