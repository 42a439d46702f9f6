"""`turtlegp repair`."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

import click

from turtlegp.cli.connection import Connection, connection_options, facing_option
from turtlegp.cli.sections import SectionedCommand
from turtlegp.cli.terminal import json_option, notice

if TYPE_CHECKING:
    from turtlegp.plan.verification import Verification


@click.command("repair", cls=SectionedCommand)
@click.argument("path", metavar="PLAN", type=click.Path(path_type=Path))
@click.option(
    "--clear", is_flag=True, help="Let it dig: wrong and extra blocks, and what is in the way."
)
@click.option("--survey", is_flag=True, help="Look at the build afresh, even after `verify`.")
@click.option(
    "--attempts",
    type=click.IntRange(1, 100),
    default=3,
    show_default=True,
    help="How often to try before giving up on a fault.",
)
@click.option(
    "--seconds",
    type=click.FloatRange(min=0),
    default=2,
    show_default=True,
    help="How long to search for each attempt's route.",
)
@facing_option
@connection_options
@json_option
def command(
    path: Path,
    clear: bool,
    survey: bool,
    attempts: int,
    seconds: float,
    facing: str | None,
    connection: Connection,
    as_json: bool,
) -> None:
    """Put right what differs from the plan, and nothing else.

    PLAN is a plan.json, or its folder. The turtle starts where it started the build. If the last
    `turtlegp verify` found faults, it goes straight to those; otherwise it surveys the build first.
    It digs only with --clear, here or in the plan. The exit code is 3 if anything still differs.

    \b
    Examples:
      turtlegp repair house-build
      turtlegp repair house-build --clear --survey
    """
    from turtlegp.bridge import workflows
    from turtlegp.bridge.workspace import Workspace
    from turtlegp.cli.verdict import conclude
    from turtlegp.plan.storage import load_plan
    from turtlegp.search import Budget

    budget, plan = Budget(seconds=seconds), load_plan(path)
    workspace = Workspace.of(path, emulated=connection.emulator)
    with connection.access(facing=facing) as access:
        result = workflows.repair(
            plan, workspace, access, clear=clear, survey=survey, attempts=attempts, budget=budget
        )
    _explain_faults_left(result.verification, clear=clear or plan.clear)
    conclude(plan, result, workspace, as_json=as_json)


def _explain_faults_left(verification: Verification, *, clear: bool) -> None:
    from turtlegp.plan.verification import is_turtle

    if any(is_turtle(fault.found) for fault in verification.faults):
        notice("Other turtles stand in the work area. Pick them up, and run this again.")
    elif verification.faults and clear:
        notice("The turtle could not mend every fault. Put the rest right by hand, then verify.")
    elif verification.faults:
        notice(
            "Nothing was dug. Wrong blocks need --clear, as do holes that are walled in or that"
            " could only be filled the wrong way round."
        )
