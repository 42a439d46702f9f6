"""A sweep, as its TOML file describes it."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from turtlegp.errors import TurtleGPError
from turtlegp.formats import Format
from turtlegp.sweep import values
from turtlegp.sweep.document import read_document
from turtlegp.sweep.grid import METHODS, Combination, ValueGrid, combinations, defaults, read_grid

FORMAT = Format("sweep", remedy="write `version = 1`, or leave that line out")
MAX_RUNS = 5_000_000
DEFAULT_RUNS = 30
DEFAULT_EVALUATIONS = 50_000

_KEYS = ("version", "method", "targets", "material", "runs", "evaluations", "seed", "grid")
_NO_CLOCK = {"seconds": "runs must be repeatable, so limit them with evaluations"}


@dataclass(frozen=True, kw_only=True)
class Sweep:
    """Every combination is run `runs` times on each target.

    Attributes:
        targets: As the file names them. Paths are relative to `folder`.
        evaluations: The limit of one run; None where the grid sets `generations` instead.
        parameters: The settings that the grid names, in the order of a combination's labels.
    """

    method: str
    targets: tuple[str, ...]
    folder: Path
    material: str | None
    runs: int
    evaluations: int | None
    seed: int
    parameters: tuple[str, ...]
    combinations: tuple[Combination, ...]

    @property
    def total_runs(self) -> int:
        """How many searches the whole sweep is."""
        return len(self.targets) * len(self.combinations) * self.runs


def read_sweep(path: Path, *, runs: int | None = None) -> Sweep:
    """Read and check a sweep's file. `runs` overrides the file's."""
    document = read_document(path)
    try:
        sweep = _parsed(document, path.absolute().parent, runs)
    except TurtleGPError as error:
        raise TurtleGPError(f"{path}: {error}") from None
    if sweep.total_runs > MAX_RUNS:
        raise TurtleGPError(
            f"{path} makes {sweep.total_runs:,} runs, and the limit is {MAX_RUNS:,}; split it up"
        )
    return sweep


def _parsed(document: Mapping[str, Any], folder: Path, runs: int | None) -> Sweep:
    below = {key: "move it below [grid]" for method in METHODS for key in defaults(method)}
    top = values.known_keys(document, _KEYS, below | _NO_CLOCK)
    version = values.whole_number("version", top.get("version", 1))
    top = FORMAT.migrate(top | {"version": version}, "it")
    method = values.text("method", top.get("method", "thesis")).lower()
    if method not in METHODS:
        raise TurtleGPError(f"cannot sweep the method {method!r:.40}; use {' or '.join(METHODS)}")
    grids = _grids(top.get("grid", {}), method)
    parameters = tuple(dict.fromkeys(key for grid in grids for key in grid))
    evaluations = None if "generations" in parameters else DEFAULT_EVALUATIONS
    if "evaluations" in top:
        evaluations = values.whole_number("evaluations", top["evaluations"], 1)
    file_runs = values.whole_number("runs", top.get("runs", DEFAULT_RUNS), 1, MAX_RUNS)
    return Sweep(
        method=method,
        targets=_targets(top.get("targets", [])),
        folder=folder,
        material=values.text("material", top["material"]) if "material" in top else None,
        runs=runs or file_runs,
        evaluations=evaluations,
        seed=values.whole_number("seed", top.get("seed", 0)),
        parameters=parameters,
        combinations=combinations(grids, parameters, method, folder),
    )


def _grids(given: object, method: str) -> list[ValueGrid]:
    tables = values.listed(given) or [{}]
    if not all(isinstance(table, dict) for table in tables):
        raise TurtleGPError("grid must be a table; write [grid] on a line, and settings below it")
    misplaced = {
        key: f'it needs method = "{other}"' for other in METHODS for key in defaults(other)
    }
    misplaced |= dict.fromkeys(_KEYS, "move it above the first [grid]") | _NO_CLOCK
    valid = defaults(method)
    return [read_grid(values.known_keys(table, valid, misplaced), method) for table in tables]


def _targets(given: object) -> tuple[str, ...]:
    names = tuple(dict.fromkeys(values.text("targets", name) for name in values.listed(given)))
    if not names or not all(names):
        raise TurtleGPError('it names no target; begin it with, say, targets = ["thesis:3"]')
    return names
