"""`turtlegp build`."""

from __future__ import annotations

import itertools
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click
from click.core import ParameterSource

from turtlegp.cli.connection import Connection, connection_options, open_session
from turtlegp.cli.evolve import plan_from_options, plan_options
from turtlegp.cli.terminal import force_option, json_option, notice

if TYPE_CHECKING:
    from turtlegp.bridge.emulator import Turtle
    from turtlegp.bridge.job import Job
    from turtlegp.cli.workspace import Workspace
    from turtlegp.plan.model import Plan
    from turtlegp.plan.verification import Verification

# These steer the turtle as well as the search, and so may be added to a finished plan.
_TURTLE_FLAGS = ("clear", "skip_missing")
_SAME_JOB = {*_TURTLE_FLAGS, "workers"}


@click.command("build")
@click.argument("source", metavar="TARGET_OR_PLAN")
@click.option(
    "-o",
    "--output",
    metavar="DIR",
    type=click.Path(path_type=Path),
    help="Where to write the plan.  [default: the target's name, with -build]",
)
@click.option("--watch", is_flag=True, help="Follow the turtle in a 3D view in the browser.")
@connection_options
@plan_options
@force_option
@json_option
def command(
    source: str, connection: Connection, watch: bool, force: bool, as_json: bool, **options: Any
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
    from turtlegp.cli.bookmark import Bookmark
    from turtlegp.plan.storage import load_plan, looks_like_plan

    connection.listener.check()
    bookmark = None
    if looks_like_plan(path := Path(source)):
        _refuse_search_flags(options)
        plan = load_plan(path)
    elif connection.emulator:
        plan, path = _make_plan(source, options, force=force)
    else:
        bookmark = Bookmark(source, {name: options[name] for name in options.keys() - _SAME_JOB})
        # Even --force goes on, as a turtle may be halfway through that plan.
        if unfinished := bookmark.find():
            notice(
                f"Going on with {unfinished[1]}, which this command left unfinished."
                " To plan afresh, name another folder with -o."
            )
        plan, path = unfinished or _make_plan(source, options, force=force)
        bookmark.leave(plan, path)

    from turtlegp.bridge.builds import build_job
    from turtlegp.cli.verdict import conclude
    from turtlegp.cli.workspace import Workspace

    workspace = Workspace.of(path, emulated=connection.emulator)
    job = build_job(plan, **{flag: options[flag] for flag in _TURTLE_FLAGS})
    verification, turtle = _build(plan, job, workspace, connection, watch=watch)
    if bookmark:
        bookmark.remove()
    conclude(plan, verification, workspace, as_json=as_json, turtle=turtle)


def _refuse_search_flags(options: dict[str, Any]) -> None:
    context = click.get_current_context()
    for parameter in context.command.params:
        name = str(parameter.name)
        is_given = context.get_parameter_source(name) == ParameterSource.COMMANDLINE
        if is_given and name in options and name not in _TURTLE_FLAGS:
            raise click.UsageError(
                f"{parameter.opts[-1]} is for making a plan, and this is one already;"
                " leave it out, or name the schematic"
            )


def _make_plan(source: str, options: dict[str, Any], *, force: bool) -> tuple[Plan, Path]:
    from turtlegp.cli.outputs import check_folder, default_folder, write_outputs

    folder = options["output"] or default_folder(source)
    if not (options["output"] or force):
        # An earlier plan may be all that describes a house that stands, so it is kept.
        others = (Path(f"{folder}-{number}") for number in itertools.count(2))
        folder = next(path for path in itertools.chain([folder], others) if not path.exists())
    check_folder(folder, force=force)
    plan = plan_from_options(source, options | {"force": force})
    return plan, write_outputs(plan, folder, force=force).plan


def _build(
    plan: Plan, job: Job, workspace: Workspace, connection: Connection, *, watch: bool
) -> tuple[Verification, Turtle | None]:
    from turtlegp.bridge.builds import session_name
    from turtlegp.bridge.emulator import save_world, stocked_turtle
    from turtlegp.cli.site_diagram import site_diagram
    from turtlegp.cli.summary import describe_plan
    from turtlegp.cli.watch import LiveView
    from turtlegp.plan.verification import compare

    turtle = stocked_turtle(plan) if connection.emulator else None
    connection.tell(*describe_plan(plan), "")
    if turtle is None:
        connection.tell(*site_diagram(plan.target.area), "")
    with open_session(connection, session_name(job.kind, job.subject), turtle) as session:
        view = LiveView(session, plan) if watch else None
        if view:
            connection.tell(f"Watch it at {view.url}", "")
            view.open()
            if turtle is not None:
                view.slow_down(turtle)
        outcome = session.run(job)
        # Before the session ends, as that deletes its own record of them.
        workspace.save_sightings(plan, outcome.sightings, {})
        verification = compare(plan, at_placement=outcome.sightings)
        if view:
            view.finish(verification)
    if outcome.result:
        notice(f"The turtle says: {outcome.result}")
    if turtle is not None:
        save_world(turtle, workspace.world_path)
    return verification, turtle
