"""Dot plots as SVG: a row for each thing compared, a panel for each target, a colour a series."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

import jinja2

from turtlegp.text import printable

# Okabe and Ito's colours, which colour-blind readers can tell apart.
_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9")
_MOST_INTERVALS = 5


class Dot(NamedTuple):
    """A mean, with the standard error that its whiskers show."""

    panel: str
    row: str
    series: str
    value: float
    error: float


@dataclass(frozen=True)
class _Axis:
    ticks: tuple[float, ...]

    @classmethod
    def around(cls, dots: Sequence[Dot]) -> Self:
        """Round numbers that span the dots and their whiskers."""
        low = min(dot.value - dot.error for dot in dots)
        high = max(dot.value + dot.error for dot in dots)
        least = max(high - low, 0.001) / _MOST_INTERVALS
        unit = 10 ** math.floor(math.log10(least))
        step = next(unit * factor for factor in (1, 2, 5, 10) if unit * factor >= least)
        first, last = math.floor(round(low / step, 6)), math.ceil(round(high / step, 6))
        if first == last:
            first, last = (first - 1, last) if first else (0, 1)
        return cls(tuple(round(index * step, 9) for index in range(first, last + 1)))

    def share(self, value: float) -> float:
        """How far along a value lies, from 0 to 1."""
        return (value - self.ticks[0]) / (self.ticks[-1] - self.ticks[0])


def dot_plot(title: str, dots: Sequence[Dot], rows: Sequence[str]) -> str:
    """Draw dots in the given order of rows. Each panel has an axis of its own."""
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("turtlegp.sweep"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=lambda value: round(value, 1) if isinstance(value, float) else value,
    )
    environment.filters["printable"] = printable
    panels: dict[str, list[Dot]] = {}
    for dot in dots:
        panels.setdefault(dot.panel, []).append(dot)
    return environment.get_template("dots.svg.j2").render(
        title=title,
        rows=list(rows),
        series=list(dict.fromkeys(dot.series for dot in dots)),
        panels=[(name, _Axis.around(inside), inside) for name, inside in panels.items()],
        colours=_COLOURS,
    )
