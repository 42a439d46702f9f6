"""The tables and plots of a sweep's means."""

from contextlib import suppress
from pathlib import Path

from turtlegp.files import write_atomically
from turtlegp.sweep.config import Sweep
from turtlegp.sweep.means import SPLIT_BY, Mean, Means, compared_values, row_name
from turtlegp.sweep.plots import Dot, dot_plot
from turtlegp.sweep.tables import csv_text

SUMMARIES = ("combinations.csv", "parameters.csv", "best.svg", "dice.svg", "depth.svg")


def write_summaries(folder: Path, sweep: Sweep, means: Means) -> None:
    """Write the files named in `SUMMARIES`, for at least one run."""
    contents = (
        _combinations_table(sweep, means),
        _parameters_table(means),
        _best_plot(sweep, means),
        _parameters_plot(sweep, means, "dice", "Mean Dice by parameter"),
        _parameters_plot(sweep, means, "depth", "Mean depth by parameter"),
    )
    for name, content in zip(SUMMARIES, contents, strict=True):
        write_atomically(folder / name, content)


def remove_summaries(folder: Path) -> None:
    """Delete those of runs that were discarded."""
    for name in SUMMARIES:
        with suppress(OSError):
            (folder / name).unlink()


def _combinations_table(sweep: Sweep, means: Means) -> str:
    rows = ([one.target, *one.labels, *one.mean] for one in means.combinations)
    return csv_text([["target", *sweep.parameters, *Mean._fields], *rows])


def _parameters_table(means: Means) -> str:
    rows = (
        [one.target, one.selection, one.parameter, one.value, *one.mean] for one in means.parameters
    )
    return csv_text([["target", SPLIT_BY, "parameter", "value", *Mean._fields], *rows])


def _best_plot(sweep: Sweep, means: Means) -> str:
    dots = [
        Dot("", one.target, one.selection, one.mean.dice, one.mean.dice_error) for one in means.best
    ]
    return dot_plot("Mean Dice of the best combination", dots, sweep.targets)


def _parameters_plot(sweep: Sweep, means: Means, figure: str, title: str) -> str:
    dots = [
        Dot(
            one.target,
            one.name,
            one.selection,
            getattr(one.mean, figure),
            getattr(one.mean, f"{figure}_error"),
        )
        for one in means.parameters
    ]
    return dot_plot(title, dots, [row_name(*row) for row in compared_values(sweep)])
