"""`build --watch`: the report's 3D view, served by the bridge and following the turtle."""

import json
import threading
import webbrowser
from dataclasses import asdict
from functools import partial
from typing import TYPE_CHECKING

from turtlegp.bridge.session import Session
from turtlegp.codegen import emit
from turtlegp.plan.model import Plan
from turtlegp.plan.verification import Verification
from turtlegp.report import render_report

if TYPE_CHECKING:
    from turtlegp.bridge.rehearsal import Emulated

# How long the end of a command waits for an open page to fetch the verdict.
_FAREWELL_SECONDS = 5
# An emulated turtle would be done before the page had loaded.
_BROWSER_SECONDS = 10
_SHOW_SECONDS = 30


class LiveView:
    """The page and the state that it polls.

    Attributes:
        url: The page's address. Whoever has it can watch, but cannot take the job.
    """

    def __init__(self, session: Session, plan: Plan, *, emulated: bool = False) -> None:
        self._session = session
        self._plan = plan
        self._render = partial(render_report, plan, emit(plan), emulated=emulated)
        self._live_page = self._render(live="state")
        self._final_page: str | None = None
        self._polled, self._concluded = threading.Event(), threading.Event()
        self.url = session.publish("watch", self._page)
        session.publish("state", self._state)

    def open(self) -> None:
        """Show the page in the user's browser, if there is one."""
        threading.Thread(target=webbrowser.open, args=(self.url,), daemon=True).start()

    def slow_down(self, emulated: "Emulated") -> None:
        """Give the page time to open, and then have emulated turtles build at a visible pace."""
        # Imported late: a real build does without the emulator.
        from turtlegp.app.pacing import slow_down

        if self._polled.wait(_BROWSER_SECONDS):
            slow_down(emulated, self._plan.commands, _SHOW_SECONDS)

    def finish(self, verification: Verification) -> None:
        """Replace the live page with the verdict, and let an open one fetch that."""
        self._final_page = self._render(verification)
        if self._polled.is_set():
            self._concluded.wait(_FAREWELL_SECONDS)

    def _page(self) -> tuple[str, str]:
        if self._final_page:
            self._concluded.set()
        return "text/html", self._final_page or self._live_page

    def _state(self) -> tuple[str, str]:
        self._polled.set()
        status = self._session.status
        state = {
            "turtles": [asdict(turtle) for turtle in status.turtles],
            "waiting_for": status.waiting_for,
            "share": min(status.done / (status.total or 1), 1),
            "finished": self._final_page is not None,
        }
        return "application/json", json.dumps(state)
