"""Leads a repeated `turtlegp build TARGET` back to the plan that its turtle is still building."""

import contextlib
import hashlib
import json
from collections.abc import Mapping
from pathlib import Path

from turtlegp.bridge.store import data_folder
from turtlegp.errors import TurtleGPError
from turtlegp.files import write_atomically
from turtlegp.formats import Format
from turtlegp.plan.model import Plan
from turtlegp.plan.storage import load_plan, plan_id

FORMAT = Format("bookmark")


class Bookmark:
    """A note in the data folder, under a digest of the command. A second search would not do, as
    one that is limited by time finds another program."""

    def __init__(self, source: str, options: Mapping[str, object]) -> None:
        digest = hashlib.sha256(ascii((Path.cwd(), source, sorted(options.items()))).encode())
        with contextlib.suppress(OSError, ValueError):
            stat = Path(source).stat()
            digest.update(f"{stat.st_size} {stat.st_mtime_ns}".encode())
        self._path = data_folder() / "jobs" / f"{digest.hexdigest()[:16]}.json"

    def find(self) -> tuple[Plan, Path] | None:
        """The unfinished plan and its file, unless that has been changed or deleted since."""
        with contextlib.suppress(OSError, ValueError, LookupError, TypeError, TurtleGPError):
            note = FORMAT.migrate(json.loads(self._path.read_bytes()), self._path)
            path = Path(note["path"])
            if plan_id(plan := load_plan(path)) == note["plan"]:
                return plan, path
        return None

    def leave(self, plan: Plan, path: Path) -> None:
        """Note that the command is building this plan."""
        note = {"version": FORMAT.version, "path": str(path), "plan": plan_id(plan)}
        write_atomically(self._path, json.dumps(note))

    def remove(self) -> None:
        """Note that it has finished."""
        self._path.unlink(missing_ok=True)
