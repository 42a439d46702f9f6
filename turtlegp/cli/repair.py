"""`turtlegp repair`."""

from __future__ import annotations

from collections import Counter
from dataclasses import replace
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING

import click

from turtlegp.cli.connection import Connection, connection_options, open_session
from turtlegp.cli.terminal import json_option, notice
from turtlegp.text import counted, game_time

if TYPE_CHECKING:
    from turtlegp.bridge.emulator import Turtle
    from turtlegp.bridge.session import Session
    from turtlegp.plan.model import Plan
    from turtlegp.plan.verification import Sightings, Verification


@click.command("repair")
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
@connection_options
@json_option
def command(
    path: Path,
    clear: bool,
    survey: bool,
    attempts: int,
    seconds: float,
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
    from turtlegp.bridge.builds import session_name
    from turtlegp.bridge.emulator import save_world
    from turtlegp.bridge.repair import repairs
    from turtlegp.cli.verdict import conclude
    from turtlegp.cli.workspace import Workspace
    from turtlegp.plan.storage import load_plan, plan_id
    from turtlegp.plan.verification import compare
    from turtlegp.search import Budget

    budget, plan = Budget(seconds=seconds), load_plan(path)
    clear = clear or plan.clear
    workspace = Workspace.of(path, emulated=connection.emulator)
    at_placement, now = workspace.load_sightings(plan)
    verification = compare(plan, at_placement=at_placement, now=now)
    turtle = workspace.load_turtle() if connection.emulator else None
    with open_session(connection, session_name("repair", plan_id(plan)), turtle) as session:
        if clear and session.interrupted and session.interrupted.kind == "repair":
            notice(
                "The turtle first finishes its last repair, with the flags that it began with."
                " To drop that, type `turtlegp forget` into it, put it home and paste again."
            )
        # A job that was cut off has changed the build since the last survey.
        if survey or session.interrupted or not (now and verification.faults):
            now = _survey(session, plan, connection, turtle)
            workspace.save_sightings(plan, at_placement, now)
            verification = compare(plan, at_placement=at_placement, now=now)
        else:
            notice("Going by the last survey. To have the turtle look afresh, add --survey.")
        results = repairs(
            session,
            plan,
            verification,
            clear=clear,
            budget=budget,
            prepare=lambda mending: _supply(mending, connection, turtle),
        )
        for verification in islice(results, attempts):
            workspace.save_sightings(plan, at_placement, verification.now)
    if turtle is not None:
        save_world(turtle, workspace.world_path)
    _explain_faults_left(verification, clear=clear)
    conclude(plan, verification, workspace, as_json=as_json, turtle=turtle)


def _survey(
    session: Session, plan: Plan, connection: Connection, turtle: Turtle | None
) -> Sightings:
    from turtlegp.bridge.survey import fuel_for_survey, survey_coal, survey_job

    size = plan.target.area.size
    if turtle is None:
        connection.tell(
            f"Stand the turtle where it started the build, with {survey_coal(size):,} coal"
            " in the chest behind it. It looks at the build first."
        )
    else:
        fuel_for_survey(turtle, size)
    return session.run(replace(survey_job(plan), needs_turtle=True)).sightings


def _supply(mending: Plan, connection: Connection, turtle: Turtle | None) -> None:
    from turtlegp.bridge.emulator import stock
    from turtlegp.plan.supply import chest_fills

    cost = mending.cost
    needs = sum((Counter(fill.items) for fill in chest_fills(mending)), Counter[str]())
    connection.tell(
        f"Repair: {counted(cost.places, 'place')} and {counted(cost.digs, 'dig')},"
        f" in {game_time(cost.ticks)} of game time.",
        "Put into the chest:",
        *(f"  {count:>7,}  {name.removeprefix('minecraft:')}" for name, count in needs.items()),
        "",
    )
    if turtle is not None:
        stock(turtle, mending)


def _explain_faults_left(verification: Verification, *, clear: bool) -> None:
    if verification.faults and clear:
        notice("The turtle could not mend every fault. Put the rest right by hand, then verify.")
    elif verification.faults:
        notice("Nothing was dug. Wrong blocks, and holes that are walled in, need --clear.")
