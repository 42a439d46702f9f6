"""Building a plan with a turtle, and reading the result back."""

from dataclasses import replace
from functools import partial

from turtlegp.bridge.emulator import Turtle
from turtlegp.bridge.job import Job, Watcher
from turtlegp.bridge.listener import Listener
from turtlegp.bridge.session import Session
from turtlegp.bridge.stand_in import paste_into
from turtlegp.bridge.survey import fuel_for_survey, survey_job
from turtlegp.codegen import emit_parts
from turtlegp.plan.model import Plan
from turtlegp.plan.storage import plan_id
from turtlegp.plan.verification import Verification, compare


def build_job(plan: Plan, *, clear: bool = False, skip_missing: bool = False) -> Job:
    """The job of building a plan. The flags add to the plan's own, even in mid-build."""
    flagged = replace(
        plan, clear=clear or plan.clear, skip_missing=skip_missing or plan.skip_missing
    )
    return Job(
        "build",
        f"Building {plan.target.name}",
        tuple(emit_parts(flagged)),
        total=plan.commands,
        subject=plan_id(plan),
        variant=f"clear={flagged.clear} skip_missing={flagged.skip_missing}",
    )


def session_name(kind: str, subject: str) -> str:
    """The name of a session that does one job, by which a restarted host finds it."""
    return f"{kind}-{subject}"


def make_session(
    name: str, listener: Listener | None, emulator: Turtle | None, watcher: Watcher | None
) -> Session:
    """A session with a real turtle, or with an emulated one, which does not outlive the host."""
    if emulator is None:
        return Session(listener, name=name, watcher=watcher)
    listener = listener or Listener(port=0)
    return Session(listener, watcher=watcher, paster=partial(paste_into, emulator))


def push(
    plan: Plan,
    *,
    listener: Listener | None = None,
    emulator: Turtle | None = None,
    watcher: Watcher | None = None,
) -> Verification:
    """Have a turtle build a plan, and judge what it saw as it placed each block.

    This prints a line to paste into the turtle, and blocks until the build is done. If it is
    interrupted the turtle builds on, and another call with the same plan picks the job up.

    Args:
        emulator: An emulated turtle to paste the line into instead, as from `stocked_turtle`.

    Raises:
        BridgeError: If the port is taken, the turtle stops, or the listener's timeout passes.
    """
    job = build_job(plan)
    with make_session(session_name(job.kind, job.subject), listener, emulator, watcher) as session:
        return compare(plan, at_placement=session.run(job).sightings)


def verify(
    plan: Plan,
    earlier: Verification | None = None,
    *,
    listener: Listener | None = None,
    emulator: Turtle | None = None,
    watcher: Watcher | None = None,
) -> Verification:
    """Have a turtle at home survey a finished build. The keywords are those of `push`.

    Args:
        earlier: What `push` returned. It speaks for the cells that are now sealed in, which are
            otherwise `unseen`.
    """
    if emulator is not None:
        fuel_for_survey(emulator, plan.target.area.size)
    name = session_name("verify", plan_id(plan))
    with make_session(name, listener, emulator, watcher) as session:
        now = session.run(survey_job(plan)).sightings
        return compare(plan, at_placement=earlier.at_placement if earlier else None, now=now)
