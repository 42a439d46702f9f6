"""Results go to stdout; notices and progress go to stderr."""

import json
import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager

import click

from turtlegp.text import printable

EXIT_DIFFERS = 3

json_option = click.option("--json", "as_json", is_flag=True, help="Print the result as JSON.")
force_option = click.option("--force", is_flag=True, help="Overwrite existing output.")

# Takes the amount done, the total, and a few words of detail.
Advance = Callable[[float, float, str], None]


def say(*lines: str, err: bool = False) -> None:
    """Print lines of the result, whatever characters they hold and the stream can encode."""
    encoding = getattr(sys.stderr if err else sys.stdout, "encoding", None) or "utf-8"
    for line in lines:
        click.echo(printable(line).encode(encoding, "backslashreplace").decode(encoding), err=err)


def notice(*lines: str) -> None:
    """Print lines that are no part of the result."""
    say(*lines, err=True)


def say_json(result: Mapping[str, object]) -> None:
    """Print the result for programs."""
    click.echo(json.dumps(result, indent=2))


@contextmanager
def progress_bar(title: str) -> Iterator[Advance]:
    """Show a bar with the time left, unless stderr is piped."""
    if not sys.stderr.isatty():
        yield lambda _done, _total, _detail: None
        return
    # Imported late: piped runs do without rich, which is slow to load.
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TextColumn, TimeRemainingColumn

    columns = (
        TextColumn("{task.description}", markup=False),
        BarColumn(bar_width=20),
        TimeRemainingColumn(compact=True),
        TextColumn("left  {task.fields[detail]}", markup=False),
    )
    with Progress(*columns, console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task(printable(title), total=None, detail="")
        yield lambda done, total, detail: bar.update(
            task, completed=done, total=total, detail=printable(detail)
        )
