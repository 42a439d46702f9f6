"""What the command lines of the walker and the sun tree share."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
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


@dataclass(frozen=True)
class RunOptions:
    """The options that both examples take."""

    seed: int
    evaluations: int
    population: int
    load: tuple[Path, ...]
    output: Path | None
    force: bool
    as_json: bool

    def make_folder(self, name: str) -> Path:
        """Make the folder for a run's files: the chosen one, or `out/<name>-<number>`."""
        if self.output:
            self.output.mkdir(parents=True, exist_ok=True)
            if not self.force and any(self.output.iterdir()):
                raise TurtleGPError(f"{self.output} is not empty; name another, or use --force")
            return self.output
        Path("out").mkdir(exist_ok=True)
        for number in count(1):
            folder = Path("out", f"{name}-{number}")
            with suppress(FileExistsError):  # Runs side by side never get the same folder.
                folder.mkdir()
                break
        return folder


def run_options(evaluations: int) -> Callable[[_Command], _Command]:
    """Add an option for each field of `RunOptions`."""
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
