"""`build --watch`: the report's 3D view, served by the bridge and following the turtle."""

import json
import threading
import time
import webbrowser

from turtlegp.bridge.emulator import Moment, Step, Turtle
from turtlegp.bridge.session import Session
from turtlegp.codegen import emit
from turtlegp.plan.model import Plan
from turtlegp.plan.verification import Verification
from turtlegp.report import render_report

# How long the end of a command waits for an open page to fetch the verdict.
_FAREWELL_SECONDS = 5
# An emulated turtle would be done before the page had loaded.
_BROWSER_SECONDS = 10
_SHOW_SECONDS = 30
_LONGEST_STEP_SECONDS = 0.1


class LiveView:
    """The page and the state that it polls.

    Attributes:
        url: The page's address, token included.
    """

    def __init__(self, session: Session, plan: Plan) -> None:
        self._session = session
        self._plan = plan
        self._lua = emit(plan)
        self._live_page = render_report(plan, self._lua, live="state")
        self._final_page: str | None = None
        self._polled, self._concluded = threading.Event(), threading.Event()
        self.url = session.publish("watch", self._page)
        session.publish("state", self._state)

    def open(self) -> None:
        """Show the page in the user's browser, if there is one."""
        threading.Thread(target=webbrowser.open, args=(self.url,), daemon=True).start()

    def slow_down(self, turtle: Turtle) -> None:
        """Give the page time to open, and then have an emulated turtle build at a visible pace."""
        if not self._polled.wait(_BROWSER_SECONDS):
            return
        delay = min(_SHOW_SECONDS / max(self._plan.commands, 1), _LONGEST_STEP_SECONDS)
        other_duties = turtle.on_step

        def pace(step: Step) -> None:
            if step.moment == Moment.BEFORE:
                time.sleep(delay)
            if other_duties:
                other_duties(step)

        turtle.on_step = pace

    def finish(self, verification: Verification) -> None:
        """Replace the live page with the verdict, and let an open one fetch that."""
        self._final_page = render_report(self._plan, self._lua, verification)
        if self._polled.is_set():
            self._concluded.wait(_FAREWELL_SECONDS)

    def _page(self) -> tuple[str, str]:
        if self._final_page:
            self._concluded.set()
        return "text/html", self._final_page or self._live_page

    def _state(self) -> tuple[str, str]:
        self._polled.set()
        status = self._session.status
        shown = "done", "pose", "connected", "waiting_for"
        turtles = [{name: getattr(status, name) for name in shown}]
        state = {"turtles": turtles, "share": status.done / (status.total or 1)}
        return "application/json", json.dumps(state | {"finished": self._final_page is not None})
