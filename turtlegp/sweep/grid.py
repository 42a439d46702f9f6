"""From lists of values to the distinct combinations of a method's settings."""

import itertools
import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, fields, replace
from pathlib import Path
from typing import Any

from turtlegp import gp, thesis
from turtlegp.errors import TurtleGPError
from turtlegp.sweep import values
from turtlegp.thesis.relevance import needs_of, unused

MAX_COMBINATIONS = 100_000

MethodSettings = gp.Settings | thesis.Settings
ValueGrid = Mapping[str, Sequence[Any]]

METHODS: Mapping[str, type[MethodSettings]] = {"thesis": thesis.Settings, "gp": gp.Settings}


@dataclass(frozen=True)
class Combination:
    """One choice of settings. A label is a parameter's value, or "" if it has no effect."""

    labels: tuple[str, ...]
    settings: MethodSettings


def defaults(method: str) -> dict[str, Any]:
    """Each of a method's settings, with its default."""
    return {field.name: field.default for field in fields(METHODS[method])}


def read_grid(table: Mapping[str, Any], method: str) -> ValueGrid:
    """Give each value the type of its setting."""
    grid = {}
    for key, given in table.items():
        default = defaults(method)[key]
        grid[key] = choices = [_typed(key, value, default) for value in values.listed(given)]
        if not choices:
            raise TurtleGPError(f"{key} lists no values; give one, or remove the line")
        if len(set(choices)) < len(choices):
            raise TurtleGPError(f"{key} lists a value twice; note that decimals take a point: 0.5")
    return grid


def combinations(
    grids: Sequence[ValueGrid], parameters: Sequence[str], method: str, folder: Path
) -> tuple[Combination, ...]:
    """Those of every grid. Two that differ only in what has no effect count as one."""
    if sum(math.prod(map(len, grid.values())) for grid in grids) > MAX_COMBINATIONS:
        raise TurtleGPError(
            f"the grid has over {MAX_COMBINATIONS:,} combinations; list fewer values"
        )
    distinct: dict[tuple[str, ...], Combination] = {}
    for grid in grids:
        for combination in _expanded(grid, parameters, method, folder):
            distinct.setdefault(combination.labels, combination)
    return tuple(distinct.values())


def _expanded(
    grid: ValueGrid, parameters: Sequence[str], method: str, folder: Path
) -> Iterator[Combination]:
    usual, never_used = defaults(method), set(grid)
    for choice in itertools.product(*grid.values()):
        chosen = usual | dict(zip(grid, choice, strict=True))
        labels = {key: values.spelled(chosen[key]) for key in parameters}
        if "start_from" in chosen:
            chosen["start_from"] = tuple(folder / name for name in chosen["start_from"])
        settings = METHODS[method](**chosen)
        idle = unused(settings) if isinstance(settings, thesis.Settings) else set()
        never_used &= idle
        settings = replace(settings, **{key: usual[key] for key in idle})
        yield Combination(tuple("" if key in idle else labels[key] for key in parameters), settings)
    if never_used and isinstance(settings, thesis.Settings):
        key = min(never_used)
        wanted = " or ".join(f'{other} = "{value}"' for other, value in needs_of(key, settings))
        raise TurtleGPError(f"{key} has no effect without {wanted}")


def _typed(key: str, value: object, default: object) -> object:
    if isinstance(default, tuple):
        return tuple(filter(None, (values.text(key, name) for name in values.listed(value))))
    if isinstance(default, str):
        return values.text(key, value).lower()
    if isinstance(default, bool):
        return values.truth(key, value)
    if isinstance(default, float):
        return values.number(key, value)
    return values.whole_number(key, value)
