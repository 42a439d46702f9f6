"""The end of a command that verifies: the summary, the next command and the exit code."""

from collections import Counter
from collections.abc import Iterator

import click

from turtlegp.bridge.workflows import Result
from turtlegp.bridge.workspace import Workspace
from turtlegp.cli.shell import command_line
from turtlegp.cli.terminal import EXIT_DIFFERS, say, say_json
from turtlegp.plan.model import Plan
from turtlegp.plan.verification import Difference, Verification
from turtlegp.text import counted

_MOST_LISTED = 20
_COUNTERS = "moves", "turns", "places", "digs", "fuel", "ticks"


def conclude(plan: Plan, result: Result, workspace: Workspace, *, as_json: bool) -> None:
    """Print the result, and exit with 3 if the build differs.

    A survey cannot see into a sealed room, so cells that it leaves unseen are no failure. Cells
    that a build leaves unseen are: the turtle looks at every cell that it places into or digs out.
    """
    verification, turtle = result.verification, result.turtle
    if as_json:
        paths = {"plan": str(workspace.plan_path), "report": str(workspace.report_path)}
        counts = turtle and {name: getattr(turtle.counters, name) for name in _COUNTERS}
        say_json({**verification.to_json(), **paths, "emulator": counts})
    else:
        say(*_summary(plan, verification), verification.not_checked)
        if workspace.emulated:
            say("This was a rehearsal on the emulator, not in the game.")
        say("", *_next_step(plan, verification, workspace))
    if verification.differs or _has_gaps(verification):
        click.get_current_context().exit(EXIT_DIFFERS)


def _has_gaps(verification: Verification) -> bool:
    """Whether a build did not see all that it should have."""
    return not verification.now and bool(verification.unaccounted or verification.unseen_cleared)


def _summary(plan: Plan, verification: Verification) -> Iterator[str]:
    yield f"{plan.target.name}: {verification}."
    if verification.now and verification.seen_at_placement:
        yield (
            f"The survey saw {counted(verification.seen_now, 'block')}. Another"
            f" {verification.seen_at_placement:,}, out of its sight, count as when placed."
        )
    if faults := verification.faults:
        yield f"{counted(len(faults), 'fault')}, at x y z (ahead, up and right of the start):"
        yield from map(_fault_line, faults[:_MOST_LISTED])
        if len(faults) > _MOST_LISTED:
            yield f"  and {len(faults) - _MOST_LISTED:,} more; the report and --json list them all"

    unseen = set(verification.unseen)
    reasons = Counter(found.reason for found in verification.differences if found.predicted)
    reasons.update(short.reason for short in plan.shortfalls if short.position in unseen)
    if reasons:
        yield "As predicted, and so no fault:"
        for reason, count in reasons.most_common():
            yield f"  {counted(count, 'block')}: {reason}"
    if halves := verification.unseen_halves:
        yield (
            f"Not seen: the second half of {len(halves):,} of the doors, beds and tall plants."
            " Their first halves are right, and the game places both or neither."
        )
    if volatile := unseen & plan.volatile:
        yield (
            f"Redstone may have changed {counted(len(volatile), 'block')} after placing."
            " Run `turtlegp verify` to have those looked at."
        )
    explained = volatile | {short.position for short in plan.shortfalls}
    if unexplained := sorted({*verification.unaccounted} - explained):
        x, y, z = unexplained[0]
        yield f"Never seen: {counted(len(unexplained), 'block')}, the first at {x} {y} {z}."


def _fault_line(fault: Difference) -> str:
    x, y, z = fault.position
    when = "" if fault.surveyed else " when it was placed"
    verdict = fault.verdict.replace("_", " ")
    return f"  {x} {y} {z}  {verdict}: wanted {fault.wanted}, found {fault.found}{when}"


def _next_step(plan: Plan, verification: Verification, workspace: Workspace) -> Iterator[str]:
    path = workspace.plan_path
    yield f"Plan's folder: {path.absolute().parent}"
    yield f"Report: {workspace.report_path}"
    if verification.faults:
        must_dig = not plan.clear and any(not fault.found.is_air for fault in verification.faults)
        flags = ["--clear"] * must_dig + ["--emulator"] * workspace.emulated
        yield f"Next, put it right: {command_line('repair', path, *flags)}"
    elif _has_gaps(verification) and not verification.unseen_shortfalls:
        flags = ["--emulator"] * workspace.emulated
        yield f"Next, look at what was not seen: {command_line('verify', path, *flags)}"
    elif workspace.emulated:
        yield f"Next, build it in the game: {command_line('build', path)}"
    elif verification.now:
        yield f"Next, look at it: {command_line('view', path)}"
    else:
        yield f"Next, at any time, check it again: {command_line('verify', path)}"
