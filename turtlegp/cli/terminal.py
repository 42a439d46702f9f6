"""Results go to stdout; notices and progress go to stderr."""

import json
import sys
import threading
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import TYPE_CHECKING

import click

from turtlegp.text import printable

if TYPE_CHECKING:
    from rich.progress import Progress

EXIT_DIFFERS = 3

json_option = click.option("--json", "as_json", is_flag=True, help="Print the result as JSON.")
force_option = click.option("--force", is_flag=True, help="Overwrite existing output.")

# Takes the amount done, the total, and a few words of detail.
Advance = Callable[[float, float, str], None]

_bars_shown: list["Progress"] = []
_screen_lock = threading.RLock()


@contextmanager
def _bars_hidden() -> Iterator[None]:
    """Clear the progress bar's line, so that what is printed does not start at its end."""
    with _screen_lock:
        for bar in reversed(_bars_shown):
            bar.stop()
        try:
            yield
        finally:
            for bar in _bars_shown:
                bar.start()


def say(*lines: str, err: bool = False) -> None:
    """Print lines of the result, whatever characters they hold and the stream can encode."""
    encoding = getattr(sys.stderr if err else sys.stdout, "encoding", None) or "utf-8"
    with _bars_hidden():
        for line in lines:
            text = printable(line).encode(encoding, "backslashreplace").decode(encoding)
            click.echo(text, err=err)


def notice(*lines: str) -> None:
    """Print lines that are no part of the result."""
    say(*lines, err=True)


def say_json(result: Mapping[str, object]) -> None:
    """Print the result for programs."""
    click.echo(json.dumps(result, indent=2))


@contextmanager
def progress_bar(title: str, *, estimates_time: bool = True) -> Iterator[Advance]:
    """Show a bar, by default with the time left at its present pace, unless stderr is piped."""
    if not sys.stderr.isatty():
        yield lambda _done, _total, _detail: None
        return
    # Imported late: piped runs do without rich, which is slow to load.
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TextColumn, TimeRemainingColumn

    time_left = TimeRemainingColumn(compact=True), TextColumn("left ")
    columns = (
        TextColumn("{task.description}", markup=False),
        BarColumn(bar_width=20),
        *(time_left if estimates_time else ()),
        TextColumn("{task.fields[detail]}", markup=False),
    )
    bar = Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False)
    task = bar.add_task(printable(title), total=None, detail="")
    with _screen_lock:
        _bars_shown.append(bar)
        bar.start()
    try:
        yield lambda done, total, detail: bar.update(
            task, completed=done, total=total, detail=printable(detail)
        )
    finally:
        with _screen_lock:
            _bars_shown.remove(bar)
            bar.stop()
