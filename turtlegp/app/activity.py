"""What a task is doing at this moment, in the words of the page's banner."""

from dataclasses import dataclass
from typing import Any

from turtlegp.app.tasks import PLAN, REHEARSAL, BackgroundTask
from turtlegp.app.wording import with_controls
from turtlegp.text import game_time


@dataclass(frozen=True)
class Activity:
    """The banner, and the turtles for the 3D view.

    Attributes:
        share: How much is done, from 0 to 1, or None if that is not known.
        needs_player: Whether nothing goes on until the player acts.
        turtles: Each turtle's pose, and its count of the plan's commands if it is running those.
    """

    headline: str
    detail: str = ""
    share: float | None = None
    needs_player: bool = False
    turtles: list[dict[str, Any]] | None = None


def activity_of(task: BackgroundTask) -> Activity:
    """Describe a task that is running."""
    if task.cancelled():
        return Activity("Stopping")
    return _search(task) if task.kind == PLAN else _job(task)


def _search(task: BackgroundTask) -> Activity:
    if task.is_compiling:
        return Activity(
            "Preparing the search", "This takes up to a minute, and only the first time."
        )
    if not (task.progress and task.progress.ticks):
        return Activity("Planning")
    best = f"The quickest route so far takes about {game_time(task.progress.ticks)}."
    return Activity("Planning", best, task.progress.spent)


def _job(task: BackgroundTask) -> Activity:
    status, is_building = task.status, task.kind in ("build", REHEARSAL)
    share = min(status.done / status.total, 1) if status.total else None
    turtles = [
        {"done": turtle.done if is_building else None, "pose": turtle.pose}
        for turtle in status.turtles
    ]
    left = f"{game_time(status.ticks_left)} of game time left" if status.ticks_left else ""
    detail = " · ".join(filter(None, ["" if share is None else f"{int(100 * share)}%", left]))
    if task.kind == REHEARSAL:
        return Activity("Rehearsing on the emulator", detail, share, False, turtles)
    if status.waiting_for and (status.connected or status.computer is None):
        return Activity(with_controls(status.waiting_for), detail, share, True, turtles)
    if not task.line:
        return Activity("Getting ready")
    if status.computer is None:
        headline = "Waiting for the turtle to call" if task.resumed else "Paste the line"
        return Activity(headline, "", None, not task.resumed, turtles if is_building else None)
    if not status.connected:
        detail = "The turtle goes on by itself while its chunk is loaded. Nothing is lost."
        return Activity("Not connected", detail, share, False, turtles)
    verb = {"survey": "Surveying", "repair": "Repairing"}.get(status.kind, "Building")
    return Activity(verb, detail, share, False, turtles)
