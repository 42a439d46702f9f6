"""`turtlegp verify`."""

from pathlib import Path

import click

from turtlegp.cli.connection import Connection, connection_options, open_session
from turtlegp.cli.terminal import json_option, notice
from turtlegp.errors import PlanError


@click.command("verify")
@click.argument("path", metavar="PLAN", type=click.Path(path_type=Path))
@connection_options
@json_option
def command(path: Path, connection: Connection, as_json: bool) -> None:
    """Have the turtle survey a finished build, and compare it with the plan.

    PLAN is a plan.json, or its folder. The turtle starts where it started the build, flies round
    everything that it can reach, and changes nothing. Blocks that are sealed in count as they were
    seen when placed, or else as unseen. The exit code is 3 if anything differs.

    \b
    Examples:
      turtlegp verify house/plan.json
      turtlegp verify house --emulator --json
    """
    from turtlegp.bridge.builds import session_name
    from turtlegp.bridge.emulator import save_world
    from turtlegp.bridge.survey import fuel_for_survey, survey_coal, survey_job
    from turtlegp.cli.verdict import conclude
    from turtlegp.cli.workspace import Workspace
    from turtlegp.plan.storage import load_plan, looks_like_plan, plan_id
    from turtlegp.plan.verification import compare

    if path.is_file() and not looks_like_plan(path):
        raise PlanError(f"{path} is not a plan; name the plan.json that `turtlegp build` wrote")
    plan = load_plan(path)
    workspace = Workspace.of(path, emulated=connection.emulator)
    at_placement, _ = workspace.load_sightings(plan)
    turtle = workspace.load_turtle() if connection.emulator else None
    if turtle is None:
        coal = survey_coal(plan.target.area.size)
        connection.tell(f"Stand the turtle where it started, with {coal:,} coal in its chest.", "")
    else:
        fuel_for_survey(turtle, plan.target.area.size)
    with open_session(connection, session_name("verify", plan_id(plan)), turtle) as session:
        outcome = session.run(survey_job(plan))
        workspace.save_sightings(plan, at_placement, outcome.sightings)
    if outcome.result:
        notice(f"The turtle says: {outcome.result}")
    if turtle is not None:
        save_world(turtle, workspace.world_path)
    verification = compare(plan, at_placement=at_placement, now=outcome.sightings)
    conclude(plan, verification, workspace, as_json=as_json, turtle=turtle)
