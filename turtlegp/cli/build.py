"""`turtlegp build`."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click
from click.core import ParameterSource

from turtlegp.cli.connection import Connection, connection_options, facing_option
from turtlegp.cli.plan_options import plan_from_options, plan_options
from turtlegp.cli.sections import SectionedCommand
from turtlegp.cli.shell import command_line
from turtlegp.cli.terminal import force_option, json_option, notice
from turtlegp.errors import BridgeError

if TYPE_CHECKING:
    from turtlegp.bridge.workflows import Result
    from turtlegp.bridge.workspace import Workspace
    from turtlegp.plan.model import Plan

# These steer the turtle as well as the search, and so may be added to a finished plan.
_TURTLE_FLAGS = ("clear", "skip_missing")
_SAME_JOB = {*_TURTLE_FLAGS, "workers"}


@click.command("build", cls=SectionedCommand)
@click.argument("source", metavar="TARGET_OR_PLAN")
@click.option(
    "-o",
    "--output",
    metavar="DIR",
    type=click.Path(path_type=Path),
    help="Where to write the plan.  [default: the target's name, with -build]",
)
@click.option("--watch", is_flag=True, help="Follow the turtle in a 3D view in the browser.")
@click.option(
    "--world",
    metavar="FILE",
    type=click.Path(exists=True, dir_okay=False, path_type=Path),
    help="With --emulator: start from this saved world, not from flat ground.",
)
@click.option(
    "--trace",
    metavar="FILE",
    type=click.Path(dir_okay=False, path_type=Path),
    help="With --emulator: write a line of JSON for each move, turn, place and dig.",
)
@facing_option
@connection_options
@plan_options
@force_option
@json_option
def command(
    source: str,
    connection: Connection,
    watch: bool,
    world: Path | None,
    trace: Path | None,
    facing: str | None,
    force: bool,
    as_json: bool,
    **options: Any,
) -> None:
    """Send a program to a turtle, follow the build, and verify what the turtle saw.

    TARGET_OR_PLAN is a schematic, which is planned first, or a plan.json or its folder. If this
    command is stopped the turtle builds on, and the same command picks the job up. --clear and
    --skip-missing may be added to a plan, even then. The exit code is 3 if the build differs from
    the target.

    \b
    Examples:
      turtlegp build house.schem --emulator
      turtlegp build house.schem --material stone_bricks --watch
      turtlegp build house-build/plan.json --host 0.0.0.0
    """
    from turtlegp.plan.storage import load_plan, looks_like_plan

    if (world or trace) and not connection.emulator:
        raise click.UsageError(f"--{'world' if world else 'trace'} needs --emulator")
    connection.listener.check()
    bookmark = None
    if looks_like_plan(path := Path(source)):
        _refuse_search_flags(options)
        plan = load_plan(path)
        _mention_newer_plan(path)
    elif connection.emulator:
        plan, path = _make_plan(source, options, force=force)
    else:
        from turtlegp.cli.bookmark import Bookmark

        bookmark = Bookmark(source, {name: options[name] for name in _given(options) - _SAME_JOB})
        # Even --force goes on, as a turtle may be halfway through that plan.
        if begun := bookmark.find():
            notice(
                f"Going on with {begun[1]}, which this command started and has no verdict on yet."
                " To plan afresh, name another folder with -o."
            )
        plan, path = begun or _make_plan(source, options, force=force)
        bookmark.leave(plan, path)

    from turtlegp.bridge.workspace import Workspace
    from turtlegp.cli.verdict import conclude

    workspace = Workspace.of(path, emulated=connection.emulator)
    _introduce(plan, workspace, connection)
    flags = {flag: options[flag] for flag in _TURTLE_FLAGS}
    result = _build(
        plan, workspace, connection, watch=watch, facing=facing, world=world, trace=trace, **flags
    )
    if bookmark:
        bookmark.remove()
    conclude(plan, result, workspace, as_json=as_json)


def _given(options: dict[str, Any]) -> set[str]:
    source_of = click.get_current_context().get_parameter_source
    return {name for name in options if source_of(name) == ParameterSource.COMMANDLINE}


def _refuse_search_flags(options: dict[str, Any]) -> None:
    refused = _given(options).difference(_TURTLE_FLAGS)
    for parameter in click.get_current_context().command.params:
        if parameter.name in refused:
            raise click.UsageError(
                f"{parameter.opts[-1]} is for making a plan, and this is one already;"
                " leave it out, or name the schematic"
            )


def _make_plan(source: str, options: dict[str, Any], *, force: bool) -> tuple[Plan, Path]:
    from turtlegp.bridge import outputs

    folder, aside = options["output"] or outputs.default_folder(source), None
    if not (options["output"] or force):
        folder, aside = outputs.folder_for_new_plan(source)
    outputs.check_folder(folder, force=force or aside is not None)
    plan = plan_from_options(source, options | {"force": force})
    if aside:
        outputs.set_aside(folder, aside)
        notice(f"The plan that you rehearsed before is now in {aside}.")
    written = outputs.write_outputs(plan, folder, force=force, plain=bool(options["plain"]))
    return plan, written.plan


def _mention_newer_plan(path: Path) -> None:
    from turtlegp.bridge.outputs import newer_folder

    if newer := newer_folder(path if path.is_dir() else path.parent):
        notice(f"There is a newer plan of this name. To build that: {command_line('build', newer)}")


def _introduce(plan: Plan, workspace: Workspace, connection: Connection) -> None:
    from turtlegp.bridge.workflows import is_being_built
    from turtlegp.cli.site_diagram import site_diagram
    from turtlegp.cli.summary import describe_plan

    connection.tell(*describe_plan(plan), "")
    if workspace.emulated:
        return
    # Now as well as at the end, which may be hours away.
    connection.tell(f"Plan's folder: {workspace.plan_path.absolute().parent}", "")
    connection.tell(*site_diagram(plan), "")
    if any(workspace.load_sightings(plan)) and not is_being_built(plan):
        notice(f"This plan has been built before. {_how_to_check(workspace)}")


def _how_to_check(workspace: Workspace) -> str:
    words = workspace.plan_path, *["--emulator"] * workspace.emulated
    return (
        f"To check that house, run: {command_line('verify', *words)}"
        f"  To mend it: {command_line('repair', *words)}"
    )


def _build(
    plan: Plan,
    workspace: Workspace,
    connection: Connection,
    *,
    watch: bool,
    facing: str | None,
    **options: Any,
) -> Result:
    from turtlegp.bridge import workflows

    try:
        with connection.access(watched=plan if watch else None, facing=facing) as access:
            return workflows.build(plan, workspace, access, **options)
    except BridgeError as error:
        if workflows.ALREADY_BUILT in str(error):
            raise BridgeError(f"{error} {_how_to_check(workspace)}") from None
        raise
