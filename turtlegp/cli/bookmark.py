"""Leads a repeated `turtlegp build TARGET` back to the plan that its turtle is still building."""

import contextlib
import hashlib
import json
from collections.abc import Mapping
from pathlib import Path

from turtlegp.bridge.store import data_folder
from turtlegp.bridge.workflows import is_being_built
from turtlegp.errors import TurtleGPError
from turtlegp.files import write_atomically
from turtlegp.formats import Format
from turtlegp.plan.model import Plan
from turtlegp.plan.storage import load_plan, plan_id

FORMAT = Format("bookmark")

# Release 0.1.0 digested all of its options, so these stay in the digest with the defaults that
# they had. Any other option is in it only when given. Never add to this table.
_FIRST_OPTIONS: dict[str, object] = {
    "method": "auto",
    "prefer": "speed",
    **dict.fromkeys(["seed", "rotate"], 0),
    **dict.fromkeys(["fluids", "resume"], False),
    **dict.fromkeys(["replace", "skip", "without", "start_from"], ()),
    **dict.fromkeys(
        """output seconds evaluations material mirror crop minecraft checkpoint islands population
        patience strategy generations min_initial_depth max_initial_depth max_depth leaf_chance
        depth_softener step_budget crossover crossover_rate function_weight subtree_mutation
        node_mutation selection scaling pressure temperature tournament_size tournament_p
        replacement survivors niching niche_radius restart_at_zero annealing_temperature
        half_life""".split()  # noqa: SIM905
    ),
}


class Bookmark:
    """A note in the data folder, under a digest of the command.

    A second search would not do, as one that is limited by time finds another program.

    Args:
        given: The options that the user typed.
    """

    def __init__(self, source: str, given: Mapping[str, object]) -> None:
        options = sorted({**_FIRST_OPTIONS, **given}.items())
        digest = hashlib.sha256(ascii((Path.cwd(), source, options)).encode())
        with contextlib.suppress(OSError, ValueError):
            stat = Path(source).stat()
            digest.update(f"{stat.st_size} {stat.st_mtime_ns}".encode())
        self._path = data_folder() / "jobs" / f"{digest.hexdigest()[:16]}.json"

    def find(self) -> tuple[Plan, Path] | None:
        """The plan and its file, unless that has been changed, deleted or built since."""
        with contextlib.suppress(OSError, ValueError, LookupError, TypeError, TurtleGPError):
            note = FORMAT.migrate(json.loads(self._path.read_bytes()), self._path)
            path = Path(note["path"])
            if plan_id(plan := load_plan(path)) == note["plan"] and is_being_built(plan):
                return plan, path
        return None

    def leave(self, plan: Plan, path: Path) -> None:
        """Note that the command is building this plan."""
        note = {"version": FORMAT.version, "path": str(path), "plan": plan_id(plan)}
        write_atomically(self._path, json.dumps(note))

    def remove(self) -> None:
        """Note that it has finished."""
        self._path.unlink(missing_ok=True)
