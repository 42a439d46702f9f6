"""The files that commands keep beside a plan."""

from dataclasses import dataclass
from pathlib import Path
from typing import Self

from turtlegp.bridge.emulator import Turtle, load_world
from turtlegp.codegen import emit
from turtlegp.errors import PlanError
from turtlegp.files import write_atomically
from turtlegp.plan import sightings
from turtlegp.plan.model import Plan
from turtlegp.plan.storage import FILE_NAME, plan_id
from turtlegp.plan.verification import Sightings, Verification
from turtlegp.report import render_report


@dataclass(frozen=True)
class Workspace:
    """A plan's file and its neighbours. What an emulator saw never speaks for a real build."""

    plan_path: Path
    emulated: bool

    @classmethod
    def of(cls, path: Path, *, emulated: bool) -> Self:
        """The workspace of a plan's file, or of the folder that holds it."""
        return cls(path / FILE_NAME if path.is_dir() else path, emulated)

    @property
    def report_path(self) -> Path:
        """The page that shows the plan, and its differences once verified."""
        return self._beside("report.html")

    @property
    def world_path(self) -> Path:
        """The emulated turtle and its world, as the last command left them."""
        return self._beside("emulated-world.json")

    def load_turtle(self) -> Turtle:
        """The emulated turtle that built the plan."""
        if not self.world_path.exists():
            raise PlanError(
                f"{self.plan_path} has not been built on the emulator;"
                " run `turtlegp build` on it with --emulator first"
            )
        return load_world(self.world_path)

    def load_sightings(self, plan: Plan) -> tuple[Sightings, Sightings]:
        """What was seen during the build, and by the last survey."""
        return sightings.load_sightings(self.sightings_path, plan_id(plan))

    def save_sightings(self, plan: Plan, at_placement: Sightings, now: Sightings) -> None:
        """Keep both for later commands."""
        sightings.save_sightings(self.sightings_path, plan_id(plan), at_placement, now)

    def write_report(self, plan: Plan, verification: Verification) -> None:
        """Write the report again, with the differences."""
        write_atomically(self.report_path, render_report(plan, emit(plan), verification))

    @property
    def sightings_path(self) -> Path:
        """Where what the turtle saw is kept."""
        return self._beside("emulated-sightings.json" if self.emulated else "sightings.json")

    def _beside(self, name: str) -> Path:
        # A renamed plan may share its folder with other plans, and with the user's own files.
        own_folder = self.plan_path.name == FILE_NAME
        return self.plan_path.with_name(name if own_folder else f"{self.plan_path.stem}.{name}")
