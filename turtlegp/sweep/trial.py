"""One run of a search: what a worker is sent, and what it answers."""

import hashlib
import json
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path
from typing import NamedTuple, Self

from turtlegp import gp, thesis
from turtlegp.errors import TurtleGPError
from turtlegp.plan.blueprint import Blueprint
from turtlegp.program import tree
from turtlegp.schematic import load_target
from turtlegp.search import Budget, Solution
from turtlegp.sweep.config import Sweep
from turtlegp.sweep.grid import MethodSettings
from turtlegp.world.commands import Item
from turtlegp.world.structure import Cells

_RELEASE = version("turtlegp")


class Key(NamedTuple):
    """Which run of a sweep is meant. Runs count from 1."""

    target: str
    labels: tuple[str, ...]
    run: int


class Score(NamedTuple):
    """The best program of a run, and after how many of the run's evaluations it was found."""

    dice: float
    depth: int
    size: int
    found_at: int
    evaluations: int


@dataclass(frozen=True, eq=False)
class Shape:
    """A target as searches take it."""

    cells: Cells
    items: tuple[Item, ...]

    @classmethod
    def load(cls, name: str, sweep: Sweep) -> Self:
        """Read one of a sweep's targets."""
        blueprint = Blueprint.of(load_target(source_of(name, sweep), material=sweep.material))
        return cls(blueprint.cells, blueprint.items)

    def digest(self) -> str:
        """Changes whenever the target does."""
        header = f"{self.cells.shape}{[item.name for item in self.items]}".encode()
        return hashlib.sha256(header + self.cells.astype("<u2").tobytes()).hexdigest()[:16]


@dataclass(frozen=True, eq=False)
class Trial:
    """All that decides a run's score, so that it does not matter where the run is made."""

    key: Key
    shape: Shape
    settings: MethodSettings
    seed: int
    evaluations: int | None
    release: str = _RELEASE

    def run(self) -> Score:
        """Search, on one core."""
        if self.release != _RELEASE:
            raise TurtleGPError(
                f"a worker has turtlegp {_RELEASE}, and the sweep {self.release}; "
                "install the same version everywhere"
            )
        is_gp = isinstance(self.settings, gp.Settings)
        search: Callable[..., Solution] = gp.search if is_gp else thesis.search
        budget = Budget(evaluations=self.evaluations, seed=self.seed, workers=1)
        solution = search(self.shape.cells, self.shape.items, budget, settings=self.settings)
        if solution.interrupted:
            raise KeyboardInterrupt
        best = solution.history[-1]
        depth = max(level for _, level in tree.walk(solution.program))
        size = tree.size(solution.program)
        return Score(round(best.dice, 6), depth, size, best.evaluations, solution.evaluations)


def source_of(target: str, sweep: Sweep) -> str | Path:
    """A target as `load_target` takes it."""
    return target if target.lower().startswith("thesis:") else sweep.folder / target


def keys(sweep: Sweep) -> Iterator[Key]:
    """Every run of a sweep. All first runs come first, so an unfinished sweep is a fair sample."""
    for run in range(1, sweep.runs + 1):
        for target in sweep.targets:
            for combination in sweep.combinations:
                yield Key(target, combination.labels, run)


def seed_of(key: Key, sweep: Sweep) -> int:
    """A run's own seed, which stays the same when the sweep gains targets, values or runs."""
    choice = sorted(zip(sweep.parameters, key.labels, strict=True))
    digest = hashlib.sha256(json.dumps([sweep.seed, key.target, choice, key.run]).encode())
    return int(digest.hexdigest()[:8], 16)


def trials(sweep: Sweep, shapes: Mapping[str, Shape], done: Mapping[Key, Score]) -> Iterator[Trial]:
    """The runs that are still to be made."""
    settings = {combination.labels: combination.settings for combination in sweep.combinations}
    for key in keys(sweep):
        if key not in done:
            seed = seed_of(key, sweep)
            yield Trial(key, shapes[key.target], settings[key.labels], seed, sweep.evaluations)
