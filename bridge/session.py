"""A blocking way to have a turtle or a crew run jobs, one after another, from one pasted line."""

import time
from collections.abc import Callable
from contextlib import AbstractContextManager, ExitStack
from types import TracebackType
from typing import Self

from turtlegp.bridge.dispatcher import Dispatcher
from turtlegp.bridge.job import Cancelled, Job, Outcome, Status, Watcher
from turtlegp.bridge.listener import Listener
from turtlegp.bridge.server import Page, Server
from turtlegp.bridge.store import Store
from turtlegp.errors import BridgeError
from turtlegp.world.blocks import Block
from turtlegp.world.geometry import Position

# Short enough for Ctrl+C to get through on Windows, where it does not end a wait.
_POLL_SECONDS = 0.2
_FAREWELL_SECONDS = 3

# Pastes a line into a machine. It yields a check, which raises if the machine will never answer.
Paster = Callable[[str], AbstractContextManager[Callable[[], None]]]


class Session:
    """A server for a turtle or a crew. Use it in a `with` block, whose end sends them away.

    Args:
        name: Under which the session is kept on disk until it ends without an error. A later
            session of that name has the same token and goes on with the same job.
        paster: Stands in for the player, as for an emulated turtle.

    Attributes:
        url: The address of the bootstrap program, token included.
        interrupted: The job that an earlier session of this name left.

    Raises:
        BridgeError: If the port is taken, or the certificate is unusable.
    """

    def __init__(
        self,
        listener: Listener | None = None,
        *,
        name: str | None = None,
        watcher: Watcher | None = None,
        paster: Paster | None = None,
    ) -> None:
        self._listener = listener or Listener()
        self._watcher = watcher or Watcher()
        self._paster = paster
        self._machine = ExitStack()
        self._check_machine: Callable[[], None] = lambda: None
        self._invited = self._is_forgotten = False
        self._store = Store() if name is None else Store.named(name)
        record = self._store.record
        try:
            self._dispatcher = Dispatcher(self._store)
            self._server = Server(self._listener, self._dispatcher, record.token, record.port)
        except BaseException:
            self._store.close(forget=False)
            raise
        self._resumed = bool(record.tickets) and record.port == self._server.address[1]
        record.port = self._server.address[1]
        self._store.save()
        self._base_url = self._listener.base_url(self._server.address)
        self.url = f"{self._base_url}/{record.token}"
        self.interrupted = self._store.job
        self._server.start()

    @property
    def line(self) -> str:
        """What the player pastes into the turtle."""
        return f"wget run {self.url}"

    @property
    def status(self) -> Status:
        """How the current job is going."""
        with self._server.changed:
            return self._dispatcher.status

    @property
    def sightings(self) -> dict[Position, Block]:
        """What counts so far of what the current job has seen."""
        with self._server.changed:
            return self._dispatcher.log.settled()

    def publish(self, path: str, page: Page) -> str:
        """Serve something more, and return its address. That does not give the token away."""
        self._server.pages[path] = page
        return f"{self._base_url}/{self._server.viewing_key}/{path}"

    def run(self, job: Job) -> Outcome:
        """Have the turtle do a job, after finishing an interrupted one that it is busy with.

        Raises:
            BridgeError: If the Lua stops with an error, or no turtle connects in time.
        """
        earlier, self.interrupted = self.interrupted, None
        if earlier and earlier.same_as(job):
            if earlier.variant != job.variant:
                self._switch(earlier, job)
            return self._follow()
        if earlier and self._store.record.tickets:
            self._dispatcher.replacement = job
            outcome = self._follow()
            if self._store.job is job:
                return outcome
        with self._server.changed:
            self._dispatcher.assign(job)
        return self._follow()

    def forget_job(self) -> None:
        """Send the turtle away and keep nothing, even if the session ends with an error."""
        self._is_forgotten = True

    def _switch(self, earlier: Job, job: Job) -> None:
        with self._server.changed:
            # Two variants of a longer job may be cut into parts at different points.
            if len(earlier.parts) == len(job.parts) == 1 or not self._store.record.tickets:
                self._store.revise(job)
                return
        self._watcher.warn("This job comes in parts, and keeps the flags that it began with.")

    def _invite(self) -> None:
        self._invited = True
        if warning := self._listener.warning(self._server.address[0]):
            self._watcher.warn(warning)
        if self._paster:
            self._check_machine = self._machine.enter_context(self._paster(self.line))
        else:
            self._watcher.invite(self.line, resumed=self._resumed)

    def _follow(self) -> Outcome:
        if not self._invited:
            self._invite()
        dispatcher, timeout = self._dispatcher, self._listener.timeout
        shown = None
        last_in_touch = time.monotonic()
        while True:
            with self._server.changed:
                if dispatcher.status == shown and not self._has_ended():
                    self._server.changed.wait(_POLL_SECONDS)
                status, failure, outcome = dispatcher.status, dispatcher.failure, dispatcher.outcome
                notices, dispatcher.notices = dispatcher.notices, []
            for text in notices:
                self._watcher.inform(text)
            while not self._server.complaints.empty():
                self._watcher.warn(self._server.complaints.get())
            if status != shown:
                self._watcher.update(shown := status)
            if outcome is not None:
                return outcome
            if failure is not None:
                raise BridgeError(failure)
            if self._watcher.cancelled():
                raise Cancelled("stopped following the job; the turtle works on")
            if dispatcher.has_callers:
                last_in_touch = time.monotonic()
            elif timeout is not None and time.monotonic() - last_in_touch > timeout:
                raise BridgeError(
                    f"no turtle connected for {timeout:g} s; run this again to keep waiting,"
                    " and paste the line if you have not yet"
                )
            try:
                self._check_machine()
            except BridgeError:
                # The machine may have ended for a reason that it has just reported.
                if not self._has_ended():
                    raise

    def _has_ended(self) -> bool:
        return self._dispatcher.failure is not None or self._dispatcher.outcome is not None

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self,
        kind: type[BaseException] | None,
        error: BaseException | None,
        traceback: TracebackType | None,
    ) -> None:
        is_over = error is None or self._is_forgotten
        with ExitStack() as cleanup:
            cleanup.callback(self._store.close, forget=is_over)
            cleanup.callback(self._server.close)
            cleanup.enter_context(self._machine)
            if is_over or self._dispatcher.failure is not None:
                self._see_off(dismiss=is_over)

    def _see_off(self, *, dismiss: bool) -> None:
        """Give the turtle a moment to hear the last reply and hang up, even after a reboot."""
        dispatcher = self._dispatcher

        def has_left() -> bool:
            return not (dispatcher.status.connected or (dismiss and dispatcher.expects_callers))

        with self._server.changed:
            dispatcher.closing = dismiss
            self._server.changed.wait_for(has_left, _FAREWELL_SECONDS)
