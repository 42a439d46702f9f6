"""`turtlegp evolve`."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import click

from turtlegp.cli.plan_options import plan_from_options, plan_options
from turtlegp.cli.sections import SectionedCommand
from turtlegp.cli.shell import command_line
from turtlegp.cli.terminal import EXIT_DIFFERS, force_option, json_option, say, say_json
from turtlegp.errors import TurtleGPError


@click.command("evolve", cls=SectionedCommand, describes_research=True)
@click.argument("source", metavar="TARGET")
@click.option(
    "-o",
    "--output",
    metavar="DIR",
    type=click.Path(path_type=Path),
    help="Where to write.  [default: the target's name, with -build]",
)
@plan_options
@force_option
@json_option
def command(source: str, output: Path | None, as_json: bool, **options: Any) -> None:
    """Find a program for a schematic, and write plan.json, build.lua and report.html.

    TARGET is a schematic of any format, or thesis:1 to thesis:5. Ctrl+C ends the search and keeps
    the best program so far. The exit code is 3 if the build will differ from the target.

    \b
    Examples:
      turtlegp evolve house.schem -o house --seconds 30
      turtlegp evolve house.litematic -o house --material stone_bricks
      turtlegp evolve house.schem --turtles 8 --clear --level
      turtlegp evolve thesis:5 -o cuboid --method gp
    """
    from turtlegp.bridge.outputs import check_folder, default_folder, write_outputs

    folder = output or default_folder(source)
    # A resumed search means to improve on what its first run wrote.
    force = options["force"] or (options["resume"] and _holds_plan_by(folder, source, options))
    check_folder(folder, force=force)
    plan = plan_from_options(source, options)
    written = write_outputs(plan, folder, force=force, plain=bool(options["plain"]))

    from turtlegp.cli.site_diagram import site_diagram
    from turtlegp.cli.summary import describe_crews, describe_plan, differs, plan_json

    if as_json:
        say_json({**plan_json(plan), "lua_bytes": written.lua_bytes, "folder": str(folder)})
    else:
        next_command = command_line("build", written.plan)
        say(*describe_plan(plan), "", *describe_crews(plan), "", *site_diagram(plan), "")
        say(*written.describe(), f"Next: {next_command}")
    if differs(plan):
        raise click.exceptions.Exit(EXIT_DIFFERS)


def _holds_plan_by(folder: Path, source: str, options: Mapping[str, Any]) -> bool:
    """Whether a folder's plan is from this very search, and no turtle has reported on it."""
    from turtlegp.bridge.workspace import Workspace
    from turtlegp.plan.storage import load_plan

    try:
        plan = load_plan(folder)
    except TurtleGPError:
        return False
    is_built = Workspace.of(folder, emulated=False).sightings_path.exists()
    is_alike = (plan.method, plan.seed) == (options["method"], options["seed"])
    return is_alike and plan.target.name in (source.lower(), Path(source).stem) and not is_built
