"""What the command lines of the walker and the sun tree share."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import count
from pathlib import Path
from typing import Any, TypeVar

import click
from rich.console import Console
from rich.live import Live
from rich.text import Text

from turtlegp import TurtleGPError
from turtlegp.evolution import Record

_Command = TypeVar("_Command", bound=Callable[..., Any])

POPULATION_FILE = "population.zip"
CURVE_FILE = "fitness.csv"
SETTINGS = {"show_default": True, "help_option_names": ["-h", "--help"]}


def run_options(evaluations: int) -> Callable[[_Command], _Command]:
    """Add the options that both examples take."""
    folder, file = click.Path(file_okay=False, path_type=Path), click.Path(path_type=Path)
    options = [
        click.option("--seed", default=0, help="The same seed gives the same result."),
        click.option(
            "--evaluations", default=evaluations, type=click.IntRange(1), help="Genomes to try."
        ),
        click.option(
            "--population", default=100, type=click.IntRange(2, 10_000), help="In a generation."
        ),
        click.option(
            "--load",
            type=file,
            multiple=True,
            help=f"Start from an earlier run's {POPULATION_FILE}; repeatable.",
        ),
        click.option("-o", "--output", type=folder, help="Default: a new folder in out/."),
        click.option("--force", is_flag=True, help="Write into a folder that is not empty."),
        click.option("--json", "as_json", is_flag=True, help="Print the result as JSON."),
    ]

    def decorate(command: _Command) -> _Command:
        for option in reversed(options):
            command = option(command)
        return command

    return decorate


@contextmanager
def plain_errors() -> Iterator[None]:
    """Report what a user can mend in one line, with no traceback."""
    try:
        yield
    except TurtleGPError as error:
        raise click.ClickException(str(error)) from None
    except OSError as error:
        raise click.ClickException(f"cannot write {error.filename}: {error.strerror}") from None


def make_folder(chosen: Path | None, name: str, *, force: bool) -> Path:
    """Make the folder for a run's files: the chosen one, or `out/<name>-<number>`."""
    if chosen:
        chosen.mkdir(parents=True, exist_ok=True)
        if not force and any(chosen.iterdir()):
            raise TurtleGPError(f"{chosen} is not empty; name another folder, or use --force")
        return chosen
    Path("out").mkdir(exist_ok=True)
    for number in count(1):
        folder = Path("out", f"{name}-{number}")
        try:
            folder.mkdir()
        except FileExistsError:
            continue
        break
    return folder


class Monitor:
    """Keeps each generation's record, and shows the latest on a terminal while it is entered."""

    def __init__(self, evaluations: int, picture: Callable[[], str] = str) -> None:
        self._records: list[Record] = []
        self._evaluations = evaluations
        self._picture = picture
        self._drawn = ""
        self._live = Live("Compiling...", console=Console(stderr=True), transient=True)

    def __enter__(self) -> Callable[[Record], None]:
        if sys.stderr.isatty():
            self._live.start()
        return self._show

    def __exit__(self, *_error: object) -> None:
        self._live.stop()

    @property
    def mean(self) -> float:
        """The last generation's mean fitness."""
        return self._records[-1].details["mean"]

    def write_curve(self, folder: Path) -> None:
        """Write each generation's best and mean fitness as CSV."""
        rows = ["generation,evaluations,best,mean"] + [
            f"{one.steps},{one.evaluations},{one.fitness:.4f},{one.details['mean']:.4f}"
            for one in self._records
        ]
        (folder / CURVE_FILE).write_text("\n".join(rows) + "\n", encoding="utf-8")

    def _show(self, record: Record) -> None:
        if self._live.is_started:
            if not self._records or record.fitness > self._records[-1].fitness:
                self._drawn = self._picture()
            done = record.evaluations / self._evaluations
            status = f"{done:4.0%}  best {record.fitness:.2f}  mean {record.details['mean']:.2f}"
            self._live.update(Text(f"{self._drawn}\n{status}".lstrip("\n")))
        self._records.append(record)
