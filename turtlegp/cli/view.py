"""`turtlegp view`"""

import os
import sys
import tempfile
import webbrowser
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from turtlegp.cli.sections import SectionedCommand
from turtlegp.cli.shell import command_line
from turtlegp.cli.targets import given_target_options, target_options
from turtlegp.cli.terminal import force_option, say
from turtlegp.errors import TurtleGPError
from turtlegp.files import write_atomically

if TYPE_CHECKING:
    from turtlegp.plan.model import Plan
    from turtlegp.world.site import Target

_FILE = click.Path(dir_okay=False, path_type=Path)


@click.command("view", cls=SectionedCommand)
@click.argument("source", metavar="TARGET_OR_PLAN")
@click.option("-o", "--output", type=_FILE, help="Write the page here, and open no browser.")
@click.option("--png", type=_FILE, help="Write an isometric picture here, and open no browser.")
@click.option(
    "--size",
    type=click.IntRange(64, 4096),
    default=1200,
    show_default=True,
    help="The picture's longer side, in pixels.",
)
@click.option("--emulator", is_flag=True, help="Show what a plan's emulated turtle found.")
@force_option
@target_options
def command(
    source: str,
    output: Path | None,
    png: Path | None,
    size: int,
    emulator: bool,
    force: bool,
    **options: Any,
) -> None:
    """Look at a schematic or a plan in 3D.

    A plan's page also plays its route, and shows the differences that the turtle found.

    \b
    Examples:
      turtlegp view house.schem
      turtlegp view house-build/plan.json
      turtlegp view house.schem --rotate 90 --png house.png
    """
    from turtlegp.plan.model import Plan

    _check_outputs([path for path in (output, png) if path], Path(source), force)
    subject = _load(source, options)
    if png:
        from turtlegp.report.picture import render_picture

        structure = subject.expected if isinstance(subject, Plan) else subject.area
        write_atomically(png, render_picture(structure, size))
        say(f"Wrote {png}")
    if output or not png:
        page = _page(subject, Path(source), emulator)
        path = output or Path(tempfile.mkdtemp(prefix="turtlegp-")) / "view.html"
        write_atomically(path, page)
        say(
            f"Opened {path}"
            if not output and open_in_browser(path.resolve().as_uri())
            else f"Wrote {path}; open it in a browser"
        )
    changed = " (add the same options)" if given_target_options(options) else ""
    say(f"Next{changed}: {command_line('build', source)}")


def _check_outputs(paths: list[Path], source: Path, force: bool) -> None:
    from turtlegp.plan.storage import FILE_NAME

    places = [os.path.realpath(path) for path in (source, source / FILE_NAME, *paths)]
    if len(set(places)) < len(places):
        raise TurtleGPError(f"{paths[-1]} is named twice; give each output a file of its own")
    for path in paths:
        if os.path.lexists(path) and not force:
            raise TurtleGPError(f"{path} exists; choose another name, or add --force")


def _load(source: str, options: dict[str, Any]) -> "Plan | Target":
    from turtlegp.plan.storage import load_plan, looks_like_plan
    from turtlegp.schematic import load_target

    if not looks_like_plan(Path(source)):
        return load_target(source, **options)
    if flags := given_target_options(options):
        raise click.UsageError(f"{flags[0]} changes a schematic, but {source} is a finished plan")
    return load_plan(source)


def _page(subject: "Plan | Target", path: Path, emulator: bool) -> str:
    from turtlegp.report import render_report, render_structure
    from turtlegp.world.site import Target

    if isinstance(subject, Target):
        return render_structure(subject)
    from turtlegp.bridge.workspace import Workspace
    from turtlegp.codegen import emit

    found = Workspace.of(path, emulated=emulator).load_verification(subject)
    return render_report(subject, emit(subject), found, emulated=emulator and found is not None)


def open_in_browser(url: str) -> bool:
    """Show a page in the user's browser, and say whether there is one."""
    # With no desktop, Python would start a text browser, which cannot show the page.
    desktop = any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "BROWSER")))
    return (desktop or sys.platform != "linux") and webbrowser.open(url)
