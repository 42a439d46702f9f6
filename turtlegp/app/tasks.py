"""The slow work of a build, each piece on a thread: planning, rehearsing, and the turtles' jobs."""

import logging
import shutil
import threading
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from turtlegp.app.projects import JobRequest, Project, ProjectState
from turtlegp.bridge import workflows
from turtlegp.bridge.job import Cancelled, Status, Watcher
from turtlegp.bridge.listener import DEFAULT_PORT, Listener
from turtlegp.bridge.outputs import write_outputs
from turtlegp.bridge.session import Session
from turtlegp.bridge.workspace import Workspace
from turtlegp.compiled import compile_notice
from turtlegp.errors import BridgeError, TurtleGPError
from turtlegp.plan.storage import load_plan
from turtlegp.search import Budget, Progress

if TYPE_CHECKING:
    from turtlegp.bridge.rehearsal import Emulated

PLAN, REHEARSAL = "plan", "rehearsal"
JOBS = ("build", "verify", "repair")

_MOST_NOTICES = 6
_REHEARSAL_SECONDS = 10
_STOP_SECONDS = 10

_log = logging.getLogger(__name__)


class BackgroundTask(Watcher):
    """One piece of work, and all that it has had to say. Only its own thread changes it.

    Attributes:
        kind: `PLAN`, `REHEARSAL` or one of `JOBS`.
        progress: The search's best result so far.
        commands: How many commands a rehearsal has, which sets its pace.
        line: What to paste into the turtles.
        resumed: Whether the turtles have that line already.
        error: Why it ended early, or "".
    """

    def __init__(self, kind: str, project: Project) -> None:
        self.kind, self.project = kind, project
        self.is_running = True
        self.is_compiling = False
        self.progress: Progress | None = None
        self.commands = 0
        self.status = Status()
        self.line, self.resumed = "", False
        self.instructions: Sequence[str] = ()
        self.notices: Sequence[str] = ()
        self.error = ""
        self._stop, self._ended = threading.Event(), threading.Event()

    def start(self, work: Callable[[], None]) -> None:
        """Do the work on a new thread."""
        threading.Thread(target=self._run, args=(work,), daemon=True).start()

    def stop(self, *, wait: bool = True) -> None:
        """Ask the work to end, and wait a while for that."""
        self._stop.set()
        self._ended.wait(_STOP_SECONDS if wait else 0)

    def _run(self, work: Callable[[], None]) -> None:
        try:
            work()
        except Cancelled:
            pass
        except (TurtleGPError, OSError) as error:
            self.error = str(error)
        except Exception:
            # A search that the end of the process cuts off has not failed.
            if not self.cancelled():
                _log.exception("turtlegp failed")
                self.error = "something went wrong, and the app's window has the details"
        finally:
            self.is_running = False
            self._ended.set()

    def compiling(self) -> None:
        """The search has to be compiled first."""
        self.is_compiling = True

    def searched(self, progress: Progress) -> None:
        """The search has got further. Raising here is what ends it early."""
        self.progress, self.is_compiling = progress, False
        if self.cancelled():
            raise Cancelled

    def opened(self, session: Session, turtle: "Emulated | None") -> None:
        if turtle is not None:
            # Imported late: a real build does without the emulator.
            from turtlegp.app.pacing import slow_down

            slow_down(turtle, self.commands, _REHEARSAL_SECONDS)

    def invite(self, line: str, *, resumed: bool) -> None:
        self.line, self.resumed = line, resumed

    def update(self, status: Status) -> None:
        self.status = status
        if self.kind in JOBS and status.computer is not None and not self.project.state.fixed:
            self.project.update(fixed=True)

    def inform(self, text: str) -> None:
        self.notices = [*self.notices, text][-_MOST_NOTICES:]

    def warn(self, text: str) -> None:
        self.inform(text)

    def instruct(self, lines: Sequence[str]) -> None:
        self.instructions = lines

    def cancelled(self) -> bool:
        return self._stop.is_set()


class Runner:
    """Starts and stops tasks. A build has one at a time, and one job has the turtles' port."""

    def __init__(self, turtle_port: int = DEFAULT_PORT, budget: Budget | None = None) -> None:
        self.turtle_port = turtle_port
        self._budget = budget or Budget()
        self._tasks: dict[Project, BackgroundTask] = {}

    def last_task(self, project: Project) -> BackgroundTask | None:
        """The build's task that is running, or else the one that ended last."""
        return self._tasks.get(project)

    def require_idle(self, project: Project) -> None:
        """Raise if the build has a task that is running."""
        if (task := self.last_task(project)) and task.is_running:
            raise TurtleGPError("this build is busy; wait for it, or press Stop")

    def forget(self, project: Project) -> None:
        """Drop what the build's last task said, as it no longer applies."""
        self._tasks.pop(project, None)

    def plan(self, project: Project) -> None:
        """Search for a plan for the present design."""
        with project.lock:
            if project.is_planned:
                raise TurtleGPError("this design has its plan already")
            self._start(PLAN, project, self._search)

    def rehearse(self, project: Project) -> None:
        """Build the plan on the emulator."""
        self._start(REHEARSAL, project, self._rehearse)

    def send(self, project: Project, job: JobRequest) -> None:
        """Offer a job to the turtles in the game."""
        with project.lock:
            for task in list(self._tasks.values()):
                if task.is_running and task.kind in JOBS:
                    name = task.project.state.name
                    raise TurtleGPError(f"{name} has a job under way; finish or stop that first")
            listener = self._listener(project.state)
            self._start(job.kind, project, partial(self._follow, job, listener))

    def _listener(self, state: ProjectState) -> Listener:
        """How the turtles of a build reach this computer."""
        if state.reach == "tunnel" and not state.public_url:
            raise TurtleGPError("enter the tunnel's address first")
        return Listener(
            host="0.0.0.0" if state.reach == "network" else "127.0.0.1",
            port=self.turtle_port,
            public_url=state.public_url if state.reach == "tunnel" else None,
        )

    def stop(self, project: Project) -> None:
        """End the build's task at the player's wish, so that a restart does not pick it up."""
        if task := self.last_task(project):
            task.stop()
        project.update(job=None)

    def resume(self, projects: Iterable[Project]) -> None:
        """Pick up the job that was under way when the app last ended."""
        for project in projects:
            if project.state.job and project.is_planned:
                # Another may have the port, and the player can still start this one by hand.
                with suppress(TurtleGPError):
                    self.send(project, project.state.job)

    def close(self) -> None:
        """Free the turtles' port. The turtles work on, and `resume` finds their job again."""
        for task in list(self._tasks.values()):
            task.stop(wait=task.kind != PLAN)

    def _start(self, kind: str, project: Project, work: Callable[[BackgroundTask], None]) -> None:
        with project.lock:
            self.require_idle(project)
            if kind != PLAN and not project.is_planned:
                raise TurtleGPError("plan the build first")
            task = self._tasks[project] = BackgroundTask(kind, project)
            task.start(partial(work, task))

    def _search(self, task: BackgroundTask) -> None:
        project, design = task.project, task.project.state.design
        _, target = design.load(project.schematic, project.state.name)
        budget = replace(self._budget, seed=project.state.seed)
        with compile_notice(task.compiling):
            plan = design.plan(target, budget, task.searched)
        # The folder appears whole or not at all.
        draft = project.folder / "draft"
        shutil.rmtree(draft, ignore_errors=True)
        write_outputs(plan, draft, force=True)
        shutil.rmtree(project.plan_folder, ignore_errors=True)
        draft.rename(project.plan_folder)

    def _rehearse(self, task: BackgroundTask) -> None:
        folder = task.project.plan_folder
        task.commands = (plan := load_plan(folder)).commands
        workflows.build(plan, Workspace.of(folder, emulated=True), workflows.Access(watcher=task))

    def _follow(self, job: JobRequest, listener: Listener, task: BackgroundTask) -> None:
        project = task.project
        try:
            listener.check()
        except BridgeError:
            raise BridgeError(
                f"port {listener.port} is taken, perhaps by another turtlegp; close that, or start"
                " the app with --turtle-port and another number"
            ) from None
        project.update(job=job)
        try:
            _carry_out(job, project.plan_folder, workflows.Access(listener=listener, watcher=task))
        except Cancelled:
            return
        except BaseException:
            project.update(job=None)
            raise
        project.update(job=None)


def _carry_out(job: JobRequest, folder: Path, access: workflows.Access) -> None:
    plan, workspace = load_plan(folder), Workspace.of(folder, emulated=False)
    if job.kind == "build":
        workflows.build(plan, workspace, access, clear=job.clear, skip_missing=job.skip_missing)
    elif job.kind == "verify":
        workflows.verify(plan, workspace, access)
    else:
        workflows.repair(plan, workspace, access, clear=job.clear, survey=job.survey)
