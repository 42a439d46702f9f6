"""The player's builds on disk: a folder for each, with its schematic, its choices and its plans."""

import json
import secrets
import shutil
import threading
import time
from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import Any, Self

from turtlegp.app.design import Design
from turtlegp.errors import TurtleGPError
from turtlegp.files import write_atomically
from turtlegp.formats import Document, Format
from turtlegp.plan.storage import FILE_NAME

_FORMAT = Format("build", "turtlegp-app-build", remedy="delete its folder")
_STATE, _SCHEMATIC = "build.json", "schematic"
_STATE_BYTES = 10_000_000
_NAME_CHARACTERS = 80


@dataclass(frozen=True, kw_only=True)
class JobRequest:
    """A job for real turtles, and the flags of its workflow."""

    kind: str
    clear: bool = False
    skip_missing: bool = False
    survey: bool = False


@dataclass(frozen=True, kw_only=True)
class ProjectState:
    """All that the player has entered for a build.

    Attributes:
        created: Seconds since 1970.
        seed: The search's. Jobs go by their plan's id, so two builds must not have equal plans.
        ticked: How many of each item were needed when it was ticked off the checklist.
        fixed: Whether the plan has reached a turtle, so that the design must stay as it is.
        job: The job that is under way, which a restarted app picks up.
        reach: Where the game runs: `local`, `network` or `tunnel`.
        public_url: The tunnel's address.
    """

    name: str
    created: float
    seed: int = 0
    design: Design = field(default_factory=Design)
    ticked: Mapping[str, int] = field(default_factory=dict)
    fixed: bool = False
    job: JobRequest | None = None
    reach: str = "local"
    public_url: str = ""

    @classmethod
    def from_json(cls, document: Document) -> Self:
        """Read what `to_json` gave."""
        return cls(
            name=str(document["name"]),
            created=float(document["created"]),
            seed=int(document["seed"]),
            design=Design.from_json(document["design"]),
            ticked={name: int(count) for name, count in document["ticked"].items()},
            fixed=bool(document["fixed"]),
            job=document["job"] and JobRequest(**document["job"]),
            reach=str(document["reach"]),
            public_url=str(document["public_url"]),
        )

    def to_json(self) -> Document:
        """The stored form."""
        return _FORMAT.header() | asdict(self) | {"design": self.design.to_json()}


class Project:
    """One build. Each design has a plan's folder of its own, so that no change loses a plan.

    Attributes:
        lock: Held by whoever changes the state on the strength of what it says.
    """

    def __init__(self, folder: Path, state: ProjectState) -> None:
        self.folder, self.state = folder, state
        self.id = folder.name
        self.schematic = folder / _SCHEMATIC
        self.lock = threading.RLock()

    @property
    def plan_folder(self) -> Path:
        """Where the plan for the present design is, or will be."""
        return self.folder / f"plan-{self.state.design.key}"

    @property
    def is_planned(self) -> bool:
        """Whether the present design has a plan."""
        return (self.plan_folder / FILE_NAME).exists()

    def update(self, **changes: Any) -> None:
        """Change fields of the state, on disk first."""
        with self.lock:
            state = replace(self.state, **changes)
            write_atomically(self.folder / _STATE, json.dumps(state.to_json()))
            self.state = state


class Projects:
    """All builds. A request names one by its id, which is only ever a key in this table.

    Attributes:
        unreadable: What is wrong with each folder that could not be opened.
    """

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.unreadable: list[str] = []
        self._by_id: dict[str, Project] = {}
        for path in folder.glob(f"*/{_STATE}"):
            try:
                document = _FORMAT.read(path, limit=_STATE_BYTES)
                with _FORMAT.decoding(path):
                    self._by_id[path.parent.name] = Project(
                        path.parent, ProjectState.from_json(document)
                    )
            except TurtleGPError as error:
                self.unreadable.append(str(error))

    def __iter__(self) -> Iterator[Project]:
        """The newest first."""
        return iter(sorted(self._by_id.values(), key=lambda project: -project.state.created))

    def get(self, project_id: str) -> Project | None:
        """The build with this id, if there is one."""
        return self._by_id.get(project_id)

    def add(self, file_name: str, data: bytes) -> Project:
        """Start a build from a schematic's bytes, unless they cannot be read."""
        stem = file_name.rpartition(".")[0] or file_name
        state = ProjectState(name=stem[:_NAME_CHARACTERS] or "house", created=time.time())
        # The player most likely still plays the same game.
        if last := next((project.state for project in self), None):
            design = Design(minecraft=last.design.minecraft)
            state = replace(state, design=design, reach=last.reach, public_url=last.public_url)
        return self._add(state, data)

    def copy(self, project: Project) -> Project:
        """Start another build of the same schematic, with the same choices."""
        state = replace(project.state, created=time.time(), ticked={}, fixed=False, job=None)
        return self._add(state, project.schematic.read_bytes())

    def remove(self, project: Project) -> None:
        """Delete a build's files."""
        (project.folder / _STATE).unlink()
        del self._by_id[project.id]
        shutil.rmtree(project.folder, ignore_errors=True)

    def _add(self, state: ProjectState, data: bytes) -> Project:
        seed = max((project.state.seed + 1 for project in self), default=0)
        project = Project(self.folder / secrets.token_hex(6), replace(state, seed=seed))
        try:
            write_atomically(project.schematic, data)
            state.design.load(project.schematic, state.name)
            project.update()
        except BaseException:
            shutil.rmtree(project.folder, ignore_errors=True)
            raise
        self._by_id[project.id] = project
        return project
