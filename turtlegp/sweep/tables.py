"""Writing CSV in which text stays text."""

import csv
import io
from collections.abc import Iterable, Sequence

from turtlegp.text import as_cell


def csv_text(rows: Iterable[Sequence[object]]) -> str:
    """Rows as CSV, with fractions to six places."""
    buffer = io.StringIO()
    csv.writer(buffer, lineterminator="\n").writerows(map(_written, row) for row in rows)
    return buffer.getvalue()


def _written(value: object) -> object:
    if isinstance(value, float):
        return f"{value:.6f}"
    return as_cell(value) if isinstance(value, str) else value
