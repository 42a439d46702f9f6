"""The files that commands keep beside a plan."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Self

from turtlegp.codegen import emit
from turtlegp.files import write_atomically
from turtlegp.plan import sightings
from turtlegp.plan.model import Plan
from turtlegp.plan.storage import FILE_NAME, plan_id
from turtlegp.plan.verification import Sightings, Verification, compare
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
        """The page that shows the plan, and its differences once verified.

        A rehearsal has a page of its own once a real turtle has reported on the plan.
        """
        is_apart = self.emulated and replace(self, emulated=False).sightings_path.exists()
        return self._beside("emulated-report.html" if is_apart else "report.html")

    @property
    def world_path(self) -> Path:
        """The emulated turtle and its world, as the last command left them."""
        return self._beside("emulated-world.json")

    def load_sightings(self, plan: Plan) -> tuple[Sightings, Sightings]:
        """What was seen during the build, and by the last survey."""
        return sightings.load_sightings(self.sightings_path, plan_id(plan))

    def load_verification(self, plan: Plan) -> Verification | None:
        """The last verdict, or None if no turtle has reported on the plan."""
        at_placement, now = self.load_sightings(plan)
        if not (at_placement or now):
            return None
        return compare(plan, at_placement=at_placement, now=now, facing=self.load_facing(plan))

    def load_facing(self, plan: Plan) -> str | None:
        """The compass direction that the player said the turtle faced, if any."""
        return sightings.load_facing(self.sightings_path, plan_id(plan))

    def save_sightings(
        self, plan: Plan, at_placement: Sightings, now: Sightings, facing: str | None = None
    ) -> None:
        """Keep both for later commands."""
        sightings.save_sightings(self.sightings_path, plan_id(plan), at_placement, now, facing)

    def write_report(self, plan: Plan, verification: Verification) -> None:
        """Write the report again, with the differences."""
        write_atomically(
            self.report_path, render_report(plan, emit(plan), verification, emulated=self.emulated)
        )

    @property
    def sightings_path(self) -> Path:
        """Where what the turtle saw is kept."""
        return self._beside("emulated-sightings.json" if self.emulated else "sightings.json")

    def _beside(self, name: str) -> Path:
        # A renamed plan may share its folder with other plans, and with the user's own files.
        own_folder = self.plan_path.name == FILE_NAME
        return self.plan_path.with_name(name if own_folder else f"{self.plan_path.stem}.{name}")
