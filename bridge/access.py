"""How a workflow reaches its turtles, real or emulated, and where it keeps its verdict."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

from turtlegp.bridge.job import Job, Outcome, Watcher
from turtlegp.bridge.listener import Listener
from turtlegp.bridge.session import Session
from turtlegp.bridge.workspace import Workspace
from turtlegp.errors import TurtleGPError
from turtlegp.plan.model import Plan
from turtlegp.plan.verification import Sightings, Verification, compare

if TYPE_CHECKING:
    from turtlegp.bridge.rehearsal import Emulated


@dataclass(frozen=True, kw_only=True)
class Access:
    """How a workflow reaches its turtles and its user.

    Attributes:
        emulator: An emulated turtle to paste the line into. An emulated workspace brings its own.
        facing: The compass direction that the turtle faces at home, if the player has said.
    """

    listener: Listener | None = None
    watcher: Watcher = field(default_factory=Watcher)
    emulator: Emulated | None = None
    facing: str | None = None


@dataclass(frozen=True)
class Result:
    """A workflow's verdict, and the emulated turtle that it ran on, if any."""

    verification: Verification
    turtle: Emulated | None


@dataclass(frozen=True)
class WorkflowSession:
    """A session that tells the player what a job says, and keeps each verdict in the workspace."""

    inner: Session
    workspace: Workspace | None
    access: Access

    def run(self, job: Job) -> Outcome:
        """Have the turtles do a job."""
        if self.workspace:
            job = replace(job, plan_folder=str(self.workspace.plan_path.absolute().parent))
        outcome = self.inner.run(job)
        if outcome.result:
            self.access.watcher.inform(f"The turtle says: {outcome.result}")
        return outcome

    def judge(self, plan: Plan, at_placement: Sightings, now: Sightings) -> Verification:
        """Keep the sightings now, as the session deletes its own record of them when it ends."""
        facing = self.access.facing
        if self.workspace:
            # A new build may stand elsewhere, but a survey looks at the last one.
            facing = facing or (self.workspace.load_facing(plan) if now else None)
            self.workspace.save_sightings(plan, at_placement, now, facing)
        return compare(plan, at_placement=at_placement, now=now, facing=facing)

    def conclude(self, plan: Plan, verification: Verification) -> Result:
        """Rewrite the report, and announce the verdict."""
        try:
            if self.workspace:
                self.workspace.write_report(plan, verification)
        except TurtleGPError as error:
            self.access.watcher.inform(f"The report is out of date: {error}")
        self.access.watcher.judged(verification)
        return Result(verification, self.access.emulator)


def session_name(kind: str, subject: str) -> str:
    """The name by which a restarted host finds a workflow's session."""
    return f"{kind}-{subject}"


@contextmanager
def open_session(
    kind: str, subject: str, workspace: Workspace | None, access: Access, members: int = 1
) -> Iterator[WorkflowSession]:
    """Listen for real turtles, or paste the line into emulated ones."""
    turtles, listener, watcher = access.emulator, access.listener, access.watcher
    if turtles is None and workspace and workspace.emulated:
        from turtlegp.bridge.rehearsal import load_rehearsed

        turtles = load_rehearsed(workspace)
    opening: AbstractContextManager[Session]
    if turtles is None:
        opening = Session(listener, name=session_name(kind, subject), watcher=watcher)
    else:
        from turtlegp.bridge.rehearsal import emulated_session

        access = replace(access, emulator=turtles, facing=access.facing or turtles.settings.facing)
        opening = emulated_session(turtles, workspace, listener, watcher, is_for_crew=members > 1)
    with opening as session:
        watcher.opened(session, turtles)
        yield WorkflowSession(session, workspace, access)
