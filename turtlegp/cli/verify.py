"""`turtlegp verify`."""

from pathlib import Path

import click

from turtlegp.cli.connection import Connection, connection_options, facing_option
from turtlegp.cli.sections import SectionedCommand
from turtlegp.cli.terminal import json_option
from turtlegp.errors import PlanError


@click.command("verify", cls=SectionedCommand)
@click.argument("path", metavar="PLAN", type=click.Path(path_type=Path))
@facing_option
@connection_options
@json_option
def command(path: Path, facing: str | None, connection: Connection, as_json: bool) -> None:
    """Have the turtle survey a finished build, and compare it with the plan.

    PLAN is a plan.json, or its folder. The turtle starts where it started the build, flies round
    everything that it can reach, and changes nothing. Blocks that are sealed in count as they were
    seen when placed, or else as unseen. The exit code is 3 if anything differs.

    \b
    Examples:
      turtlegp verify house/plan.json
      turtlegp verify house --emulator --json
    """
    from turtlegp.bridge import workflows
    from turtlegp.bridge.workspace import Workspace
    from turtlegp.cli.verdict import conclude
    from turtlegp.plan.storage import load_plan, looks_like_plan

    if path.is_file() and not looks_like_plan(path):
        raise PlanError(f"{path} is not a plan; name the plan.json that `turtlegp build` wrote")
    plan = load_plan(path)
    workspace = Workspace.of(path, emulated=connection.emulator)
    with connection.access(facing=facing) as access:
        result = workflows.verify(plan, workspace, access)
    conclude(plan, result, workspace, as_json=as_json)
