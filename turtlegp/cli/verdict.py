"""The end of a command that verifies: the summary, the next command and the exit code."""

from collections import Counter
from collections.abc import Iterator, Mapping

import click

from turtlegp.cli.terminal import EXIT_DIFFERS, say, say_json, shell_word
from turtlegp.cli.workspace import Workspace
from turtlegp.plan.model import Plan
from turtlegp.plan.verification import Difference, Verification
from turtlegp.text import counted

_MOST_LISTED = 20


def conclude(
    plan: Plan,
    verification: Verification,
    workspace: Workspace,
    *,
    as_json: bool,
    extra: Mapping[str, object] | None = None,
) -> None:
    """Rewrite the report, print the result, and exit with 3 if the build differs.

    A survey cannot see into a sealed room, so cells that it leaves unseen are no failure. Cells
    that a build leaves unseen are: the turtle looks at every block that it places.
    """
    workspace.write_report(plan, verification)
    if as_json:
        paths = {"plan": str(workspace.plan_path), "report": str(workspace.report_path)}
        say_json({**verification.to_json(), **paths, **(extra or {})})
    else:
        say(*_summary(plan, verification), "", *_next_step(verification, workspace))
    if verification.differs or (verification.unseen and not verification.now):
        click.get_current_context().exit(EXIT_DIFFERS)


def _summary(plan: Plan, verification: Verification) -> Iterator[str]:
    yield f"{plan.target.name}: {verification}."
    if verification.now and verification.seen_at_placement:
        yield (
            f"The survey saw {counted(verification.seen_now, 'block')}. Another"
            f" {verification.seen_at_placement:,}, out of its sight, count as they were when placed."
        )
    if faults := verification.faults:
        yield f"{counted(len(faults), 'fault')}, at x y z (blocks ahead, up and right of the start):"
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
    if unexplained := sorted(unseen - {short.position for short in plan.shortfalls}):
        x, y, z = unexplained[0]
        yield f"Never seen, so not known: {counted(len(unexplained), 'block')}, from {x} {y} {z} on."


def _fault_line(fault: Difference) -> str:
    x, y, z = fault.position
    when = "" if fault.surveyed else " when it was placed"
    verdict = fault.verdict.replace("_", " ")
    return f"  {x} {y} {z}  {verdict}: wanted {fault.wanted}, found {fault.found}{when}"


def _next_step(verification: Verification, workspace: Workspace) -> Iterator[str]:
    plan = shell_word(workspace.plan_path)
    flag = " --emulator" if workspace.emulated else ""
    yield f"Report: {workspace.report_path}"
    if verification.faults:
        yield f"Next, put it right: turtlegp repair {plan}{flag}"
    elif workspace.emulated:
        yield f"Next, build it in the game: turtlegp build {plan}"
    elif verification.now:
        yield f"Next, look at it: turtlegp view {plan}"
    else:
        yield f"Next, at any time, check it again: turtlegp verify {plan}"
