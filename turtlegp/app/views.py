"""What the page shows of a build. Slow parts are kept for as long as its files stay the same."""

import hashlib
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any

from turtlegp.app.checklist import checklist
from turtlegp.app.design import Design
from turtlegp.app.projects import Project
from turtlegp.app.tasks import JOBS, PLAN, REHEARSAL, BackgroundTask
from turtlegp.app.wording import flags_in
from turtlegp.bridge.job import Status
from turtlegp.bridge.workflows import is_being_built
from turtlegp.bridge.workspace import Workspace
from turtlegp.crew.estimate import estimate_ticks, estimates, most_useful_turtles
from turtlegp.crew.row import MAX_TURTLES, with_row
from turtlegp.ground.advice import suggested_sink
from turtlegp.ground.site import has_groundwork
from turtlegp.plan.model import Plan
from turtlegp.plan.shopping import Requirements
from turtlegp.plan.storage import load_plan
from turtlegp.plan.supply import chest_fills
from turtlegp.plan.verification import Verification
from turtlegp.report.findings import findings
from turtlegp.report.scene import Scene, plan_scene, structure_scene
from turtlegp.report.site_map import SiteMap
from turtlegp.rules.catalogue import known_versions, version_numbers
from turtlegp.world.site import Target

# The first that has a release of the mod that turtlegp works with.
_OLDEST_VERSION = (1, 16, 5)

# The name, the time of the last change and the size of each file in a folder.
_Stamp = tuple[tuple[str, int, int], ...]


@dataclass(frozen=True)
class Preview:
    """A design before any search.

    Attributes:
        block_names: The blocks of the file as it came, which can be swapped.
        notes: What could not be read from the file as it is.
        remedies: The flags that its warnings suggest, whose controls are then shown.
    """

    target: Target
    requirements: Requirements
    site: SiteMap
    block_names: list[str]
    notes: tuple[str, ...]
    materials: dict[str, int]
    remedies: set[str]
    suggested_sink: int


@dataclass(frozen=True)
class Planned:
    """A plan, with what real and emulated turtles last found."""

    plan: Plan
    verdict: Verification | None
    rehearsal: Verification | None


@lru_cache(4)
def preview_of(schematic: Path, name: str, design: Design) -> Preview:
    """Apply a design to a schematic."""
    contents, target = design.load(schematic, name)
    target = with_row(target, design.turtles)
    requirements = Requirements.of(target, fluids=design.fluids)
    materials = {each.item.name: each.count for each in requirements.purchases}
    reasons = [problem.reason for problem in requirements.problems]
    return Preview(
        target=target,
        requirements=requirements,
        materials=materials | dict.fromkeys(requirements.tools, design.turtles),
        remedies=flags_in(requirements.warnings + reasons),
        suggested_sink=0 if has_groundwork(target) or design.sink else suggested_sink(target),
        site=SiteMap.of(target, design.turtles),
        block_names=sorted({block.name for block in contents.structure.counts()}),
        notes=tuple(contents.notes),
    )


@lru_cache(2)
def _planned(folder: Path, _stamp: _Stamp) -> Planned:
    plan = load_plan(folder)
    verdict, rehearsal = (
        Workspace.of(folder, emulated=emulated).load_verification(plan)
        for emulated in (False, True)
    )
    return Planned(plan, verdict, rehearsal)


class View:
    """A build at one moment."""

    def __init__(self, project: Project, task: BackgroundTask | None) -> None:
        self._project, self._task = project, task
        self.running = task if task and task.is_running else None
        self._state, self._folder = project.state, project.plan_folder
        self._stamp = _stamp(self._folder) if project.is_planned else ()

    @property
    def scene_revision(self) -> str:
        """Changes whenever `scene` does."""
        return _digest(self._state.design, self._stamp, self._is_outdated)

    @property
    def revision(self) -> str:
        """Changes whenever `values` does."""
        task = self._task
        said = task and (task.kind, task.line, task.instructions, task.notices, task.error)
        joined = task and [(each.computer, each.connected) for each in task.status.turtles]
        stock = task and (task.status.stock, task.status.waiting_for)
        return _digest(self._state, self._stamp, bool(self.running), said, joined, stock)

    def scene(self) -> Scene:
        """The 3D view."""
        if not (planned := self._planned):
            return structure_scene(self._preview.target, self._state.design.turtles)
        found = None if self._is_outdated else planned.verdict or planned.rehearsal
        return plan_scene(planned.plan, found)

    def values(self) -> dict[str, Any]:
        """What the templates are given."""
        planned = self._planned
        build = planned.plan if planned else self._preview.target
        return {
            "ticks": estimate_ticks(build, self._state.design.turtles),
            "estimates": estimates(build),
            "most_useful_turtles": most_useful_turtles(build),
            "max_turtles": MAX_TURTLES,
            "project": self._project,
            "state": self._state,
            "design": self._state.design,
            "preview": self._preview,
            "task": self._task,
            "running": self.running,
            "job": self.running if self.running and self.running.kind in JOBS else None,
            "revision": self.revision,
            "versions": _versions(self._state.design),
            "step": self._step(planned),
            "plan": None,
        } | (self._plan_values(planned) if planned else {})

    def _plan_values(self, planned: Planned) -> dict[str, Any]:
        plan, fills = planned.plan, chest_fills(planned.plan)
        verdict, rehearsal = (
            (None, None) if self._is_outdated else (planned.verdict, planned.rehearsal)
        )
        real = Workspace.of(self._folder, emulated=False)
        status = self.running.status if self.running and self.running.kind == "build" else Status()
        return {
            "plan": plan,
            "fills": fills,
            "is_unfinished": self._is_unfinished(plan),
            "checklist": checklist(plan, self._state.ticked, status),
            "verdict": verdict,
            "verdict_time": verdict and real.sightings_path.stat().st_mtime,
            "rehearsal": rehearsal,
            "findings": findings(plan, verdict or rehearsal),
            "programs": sorted(programs(self._project)),
        }

    def _is_unfinished(self, plan: Plan) -> bool:
        return self._state.fixed and is_being_built(plan)

    def _step(self, planned: Planned | None) -> str:
        """The step that the player most likely wants to see."""
        if not planned:
            return "design"
        if self.running and self.running.kind != PLAN:
            return "build" if self.running.kind in ("build", REHEARSAL) else "result"
        if planned.verdict and not self._is_unfinished(planned.plan):
            return "result"
        return "build" if self._state.fixed or planned.rehearsal else "materials"

    @property
    def _is_outdated(self) -> bool:
        """Whether earlier verdicts are about to be replaced."""
        return self.running is not None and self.running.kind in ("build", REHEARSAL)

    @property
    def _preview(self) -> Preview:
        return preview_of(self._project.schematic, self._state.name, self._state.design)

    @property
    def _planned(self) -> Planned | None:
        return _planned(self._folder, self._stamp) if self._stamp else None


def programs(project: Project) -> dict[str, Path]:
    """The Lua files to put on a turtle by hand: the whole program, or its parts if it has any."""
    found = {path.name: path for path in project.plan_folder.glob("build*.lua")}
    return {name: path for name, path in found.items() if len(found) == 1 or name != "build.lua"}


def _versions(design: Design) -> list[str]:
    """The versions of the game to choose from, newest first."""
    known = (each for each in known_versions() if version_numbers(each) >= _OLDEST_VERSION)
    return sorted({*known, design.minecraft}, key=version_numbers, reverse=True)


def _stamp(folder: Path) -> _Stamp:
    stats = ((path.name, path.stat()) for path in sorted(folder.glob("[!.]*.json")))
    return tuple((name, stat.st_mtime_ns, stat.st_size) for name, stat in stats)


def _digest(*values: object) -> str:
    return hashlib.sha256(ascii(values).encode()).hexdigest()[:16]
