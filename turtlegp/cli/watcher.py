"""How a job looks in the terminal: instructions, notices and a progress bar."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import ExitStack
from itertools import zip_longest
from typing import TYPE_CHECKING
from urllib.parse import urlsplit

from turtlegp.bridge.job import Status, TurtleStatus, Watcher, turtle_name
from turtlegp.cli.terminal import Advance, notice, progress_bar
from turtlegp.text import game_time

if TYPE_CHECKING:
    from turtlegp.bridge.rehearsal import Emulated
    from turtlegp.bridge.session import Session
    from turtlegp.cli.watch import LiveView
    from turtlegp.plan.model import Plan
    from turtlegp.plan.verification import Verification

_LOCAL_ADDRESS_HELP = (
    'If it says "Domain not permitted", the mod is blocking local addresses. Close the world,',
    "open <world>/serverconfig/computercraft-server.toml (if it is not there, look in config/),",
    'and put this above the rule with host = "$private":',
    "    [[http.rules]]",
    '        host = "{host}"',
    '        action = "allow"',
)


class TerminalWatcher(Watcher):
    """Shows a workflow in the terminal.

    Args:
        tell: Prints instructions for the player.
        is_local: Whether the game reaches the host directly, and not through a tunnel.
        watched: A plan to show in the browser too.

    Attributes:
        has_real_turtle: Whether a turtle in the game has taken the job.
    """

    def __init__(self, tell: Callable[..., None], *, is_local: bool, watched: Plan | None) -> None:
        self.has_real_turtle = False
        self._tell = tell
        self._is_local = is_local
        self._watched = watched
        self._view: LiveView | None = None
        self._is_emulated = False
        self._bars = ExitStack()
        self._advance: Advance | None = None
        self._last = Status()

    def opened(self, session: Session, turtle: Emulated | None) -> None:
        self._is_emulated = turtle is not None
        if self._watched is None:
            return
        from turtlegp.cli.watch import LiveView

        self._view = LiveView(session, self._watched, emulated=self._is_emulated)
        self._tell(f"Watch it at {self._view.url}", "")
        self._view.open()
        if turtle is not None:
            self._view.slow_down(turtle)

    def invite(self, line: str, *, resumed: bool) -> None:
        if resumed:
            self._tell(
                "Picking the job up. The turtle calls back by itself; if it does not, paste:"
            )
        else:
            self._tell("Paste this into the turtle:")
        self._tell("", line, "")
        if not resumed and self._is_local:
            host = urlsplit(line.split()[-1]).hostname
            self._tell(*(text.format(host=host) for text in _LOCAL_ADDRESS_HELP), "")
        notice("Waiting for the turtle. Ctrl+C stops waiting.")

    def instruct(self, lines: Sequence[str]) -> None:
        self._tell(*lines, "")

    def inform(self, text: str) -> None:
        notice(text)

    def warn(self, text: str) -> None:
        self.inform(text)

    def judged(self, verification: Verification) -> None:
        self.close_bar()
        if self._view:
            self._view.finish(verification)

    def update(self, status: Status) -> None:
        last, self._last = self._last, status
        # An emulated turtle is looked after, so its news would only mislead.
        if not self._is_emulated:
            self.has_real_turtle |= status.computer is not None
            for line in _news(last, status):
                self.inform(line)
        if status.title != last.title:
            self.close_bar()
        # Until a turtle comes, a moving bar would make the line hard to copy.
        if self._advance is None and status.connected:
            self._advance = self._bars.enter_context(
                progress_bar(status.title, estimates_time=status.ticks_left is None)
            )
        if self._advance and status.total:
            self._advance(status.done, status.total, _detail(status))

    def close_bar(self) -> None:
        """Take the progress bar away."""
        self._bars.close()
        self._advance = None


def _news(last: Status, status: Status) -> list[str]:
    lines, is_crew = [], len(status.turtles) > 1
    away = (
        "The others may have to wait for it" if is_crew else "It works on while its chunk is loaded"
    )
    pairs = zip_longest(last.turtles, status.turtles, fillvalue=TurtleStatus())
    for member, (before, turtle) in enumerate(pairs):
        name = f"Turtle {turtle_name(turtle.computer, member, len(status.turtles))}"
        if turtle.connected != before.connected and turtle.computer is not None:
            state = "is connected" if turtle.connected else f"has disconnected. {away}"
            lines.append(f"{name} {state}.")
        if turtle.waiting_for and turtle.waiting_for != before.waiting_for:
            lines.append(f"{name if is_crew else 'The turtle'} says: {turtle.waiting_for}")
    is_about_row = not any(turtle.waiting_for for turtle in status.turtles)
    if is_about_row and status.waiting_for and status.waiting_for != last.waiting_for:
        lines.append(status.waiting_for)
    return lines


def _detail(status: Status) -> str:
    parts = [f"{min(status.done / status.total, 1):.0%}"]
    if status.ticks_left is not None:
        parts.append(f"{game_time(status.ticks_left)} left")
    if len(status.turtles) > 1:
        parts.append("turtles " + "".join(map(_symbol, status.turtles)))
    else:
        parts.append("at {} {} {}".format(*status.pose))
    return ", ".join(parts)


def _symbol(turtle: TurtleStatus) -> str:
    """One character for each member of a crew: at work, waiting for the player, or disconnected."""
    if not turtle.connected:
        return "?"
    return "!" if turtle.waiting_for else ">"
