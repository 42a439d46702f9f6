"""`turtlegp evolve`, and the planning that `build` shares with it."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import click

from turtlegp.cli.gp_options import checkpoint_from, gp_options, search_settings
from turtlegp.cli.shell import command_line
from turtlegp.cli.targets import TARGET_OPTION_NAMES, target_options
from turtlegp.cli.terminal import EXIT_DIFFERS, force_option, json_option, say, say_json
from turtlegp.errors import TurtleGPError

if TYPE_CHECKING:
    from turtlegp.plan.model import Plan

_Command = TypeVar("_Command", bound=Callable[..., Any])

_OPTIONS = (
    click.option(
        "--method",
        type=click.Choice(["auto", "route", "gp", "thesis"], case_sensitive=False),
        default="auto",
        show_default=True,
        help="route is always exact. gp and thesis start from random programs."
        " auto takes the route unless gp beats it.",
    ),
    click.option(
        "--prefer",
        type=click.Choice(["speed", "size"], case_sensitive=False),
        default="speed",
        show_default=True,
        help="What auto looks for: less game time, or a smaller program.",
    ),
    click.option("--seconds", type=click.FloatRange(min=0), help="Search for this long."),
    click.option(
        "--evaluations",
        type=click.IntRange(min=1),
        help="Try this many candidates. With a seed, the result is then always the same.",
    ),
    click.option("--seed", type=int, default=0, show_default=True, help="Seed the search."),
    click.option("--workers", type=click.IntRange(1, 1024), help="Cores to use.  [default: all]"),
    click.option(
        "--clear",
        is_flag=True,
        help="Let the turtle dig in the work area: obstacles, and its own temporary supports.",
    ),
    click.option("--fluids", is_flag=True, help="Place water and lava sources from buckets."),
    click.option(
        "--skip-missing", is_flag=True, help="Leave out what the chest lacks, instead of waiting."
    ),
)


def plan_options(command: _Command) -> _Command:
    """Add the flags that choose a target and a search."""
    command = target_options(gp_options(command))
    for option in reversed(_OPTIONS):
        command = option(command)
    return command


def plan_from_options(source: str, options: Mapping[str, Any]) -> "Plan":
    """Read a target and evolve a plan for it, showing progress."""
    from turtlegp.cli.search_progress import search_progress
    from turtlegp.schematic import load_target
    from turtlegp.search import Budget

    limits = ("seconds", "evaluations", "seed", "workers")
    budget = Budget(**{name: options[name] for name in limits if options[name] is not None})
    settings, checkpoint = search_settings(options["method"], options), checkpoint_from(options)
    target = load_target(source, **{name: options[name] for name in TARGET_OPTION_NAMES})
    # Only now, so that a bad file is reported without waiting for the compiler to load.
    from turtlegp.planning import evolve

    choices = ("method", "prefer", "clear", "fluids", "skip_missing")
    with search_progress(target.name, budget) as on_progress:
        return evolve(
            target,
            budget=budget,
            settings=settings,
            checkpoint=checkpoint,
            on_progress=on_progress,
            **{name: options[name] for name in choices},
        )


@click.command("evolve")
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
      turtlegp evolve thesis:5 -o cuboid --method gp
    """
    from turtlegp.cli.outputs import check_folder, default_folder, write_outputs

    folder = output or default_folder(source)
    # A resumed search means to improve on what its first run wrote.
    force = options["force"] or (options["resume"] and _holds_plan_by(folder, source, options))
    check_folder(folder, force=force)
    plan = plan_from_options(source, options)
    written = write_outputs(plan, folder, force=force)

    from turtlegp.cli.summary import describe_plan, differs, plan_json

    if as_json:
        say_json({**plan_json(plan), "lua_bytes": written.lua_bytes, "folder": str(folder)})
    else:
        next_command = command_line("build", written.plan)
        say(*describe_plan(plan), "", *written.describe(), f"Next: {next_command}")
    if differs(plan):
        raise click.exceptions.Exit(EXIT_DIFFERS)


def _holds_plan_by(folder: Path, source: str, options: Mapping[str, Any]) -> bool:
    """Whether a folder's plan is from this very search, and no turtle has reported on it."""
    from turtlegp.cli.workspace import Workspace
    from turtlegp.plan.storage import load_plan

    try:
        plan = load_plan(folder)
    except TurtleGPError:
        return False
    is_built = Workspace.of(folder, emulated=False).sightings_path.exists()
    is_alike = (plan.method, plan.seed) == (options["method"], options["seed"])
    return is_alike and plan.target.name in (source.lower(), Path(source).stem) and not is_built
