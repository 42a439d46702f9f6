"""What a sweep's runs say about each combination, and about each value of each parameter.

As in the thesis, runs with different selection methods are summed up apart.
"""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from turtlegp.sweep.config import Sweep
from turtlegp.sweep.trial import Key, Score

SPLIT_BY = "selection"
ALL_RUNS = ("all", "")

_Pools = dict[tuple[str, str], list[Score]]  # By parameter and value.


class Mean(NamedTuple):
    """Figures over some runs. An error is the standard error of the mean, and 0 for one run."""

    runs: int
    exact: int
    dice: float
    dice_error: float
    depth: float
    depth_error: float
    size: float

    @classmethod
    def of(cls, scores: Sequence[Score]) -> Self:
        """Sum up at least one run."""
        figures = np.array([(score.dice, score.depth, score.size) for score in scores], float)
        dice, depth, size = figures.mean(axis=0).round(6).tolist()
        errors = figures.std(axis=0) / math.sqrt(max(len(scores) - 1, 1))
        dice_error, depth_error, _ = errors.round(6).tolist()
        exact = sum(score.dice == 1 for score in scores)
        return cls(len(scores), exact, dice, dice_error, depth, depth_error, size)


@dataclass(frozen=True)
class CombinationMean:
    """The runs of one combination on one target. `selection` is "" where the sweep names none."""

    target: str
    selection: str
    labels: tuple[str, ...]
    mean: Mean


@dataclass(frozen=True)
class ParameterMean:
    """The runs on one target in which a parameter had a value, or `ALL_RUNS`."""

    target: str
    selection: str
    parameter: str
    value: str
    mean: Mean

    @property
    def name(self) -> str:
        """How tables and plots label it."""
        return row_name(self.parameter, self.value)


@dataclass(frozen=True)
class Means:
    """A sweep summed up, in the order of its file.

    Attributes:
        best: For each target and selection method, the highest mean Dice, then the lowest depth.
    """

    combinations: tuple[CombinationMean, ...]
    parameters: tuple[ParameterMean, ...]
    best: tuple[CombinationMean, ...]

    @classmethod
    def of(cls, sweep: Sweep, scores: Mapping[Key, Score]) -> Self:
        """Sum up the runs that have been made."""
        runs: dict[tuple[str, tuple[str, ...]], list[Score]] = defaultdict(list)
        for key, score in scores.items():
            runs[key.target, key.labels].append(score)
        rows = compared_values(sweep)
        combinations: list[CombinationMean] = []
        pooled: dict[tuple[str, str], _Pools] = defaultdict(lambda: defaultdict(list))
        for (target, labels), made in runs.items():
            choice = dict(zip(sweep.parameters, labels, strict=True))
            selection = choice.get(SPLIT_BY, "")
            combinations.append(CombinationMean(target, selection, labels, Mean.of(made)))
            for row in ALL_RUNS, *choice.items():
                pooled[target, selection][row] += made
        parameters = tuple(
            ParameterMean(*group, *row, Mean.of(pools[row]))
            for group, pools in pooled.items()
            for row in rows
            if row in pools
        )
        return cls(tuple(combinations), parameters, _best(combinations))


def compared_values(sweep: Sweep) -> list[tuple[str, str]]:
    """`ALL_RUNS`, then each parameter that has several values, with each of them."""
    compared = [ALL_RUNS]
    for column, name in enumerate(sweep.parameters):
        labels = (combination.labels[column] for combination in sweep.combinations)
        values = dict.fromkeys(filter(None, labels))
        if len(values) > 1 and name != SPLIT_BY:
            compared += [(name, value) for value in values]
    return compared


def row_name(parameter: str, value: str) -> str:
    """The label for one of the `compared_values`."""
    return "all runs" if (parameter, value) == ALL_RUNS else f"{parameter} = {value}"


def _best(combinations: Sequence[CombinationMean]) -> tuple[CombinationMean, ...]:
    groups: dict[tuple[str, str], list[CombinationMean]] = defaultdict(list)
    for combination in combinations:
        groups[combination.target, combination.selection].append(combination)
    return tuple(
        max(group, key=lambda one: (one.mean.dice, -one.mean.depth)) for group in groups.values()
    )
