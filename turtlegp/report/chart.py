"""How a search improved on its first result, as the geometry of a small chart."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from turtlegp.search import Progress
from turtlegp.text import game_time

# The plotting area, which the template surrounds with labels.
WIDTH, HEIGHT = 300, 100
_MOST_POINTS = 400


@dataclass(frozen=True)
class Chart:
    """A step curve over evaluations on a logarithmic axis, beside the level where it began.

    Attributes:
        path: The curve, as SVG path data.
        baseline: The y of the first result.
        marks: The x and the label of each mark on the axis.
    """

    title: str
    first: str
    best: str
    path: str
    baseline: float
    final: float
    marks: list[tuple[float, str]]


def convergence(history: Sequence[Progress], evaluations: int) -> list[Chart]:
    """A chart for each measure that the search improved, or else one flat chart."""
    if not history:
        return []
    measures: list[tuple[str, list[float], Callable[[float], str]]] = [
        ("Match with the target (Dice)", [step.dice for step in history], "{:.3f}".format)
    ]
    if all(step.ticks is not None for step in history):
        ticks: list[float] = [step.ticks or 0 for step in history]
        measures.insert(0, ("Estimated game time", ticks, lambda value: game_time(int(value))))
    else:
        measures.append(("Program size", [step.size for step in history], "{:,} nodes".format))
    changed = [measure for measure in measures if len(set(measure[1])) > 1]
    moments = [max(step.evaluations, 1) for step in history]
    return [_chart(moments, evaluations, *measure) for measure in changed or measures[:1]]


def _chart(
    moments: list[int], end: int, title: str, values: list[float], label: Callable[[float], str]
) -> Chart:
    start, stop = math.log10(moments[0]), math.log10(max(end, *moments))
    low, high = min(values), max(values)

    def x(moment: int) -> float:
        return round(WIDTH * (math.log10(moment) - start) / (stop - start or 1), 1)

    def y(value: float) -> float:
        return round(HEIGHT * ((high - value) / (high - low) if high > low else 0.5), 1)

    stride = math.ceil(len(values) / _MOST_POINTS)
    shown = [*range(stride, len(values) - 1, stride), len(values) - 1]
    steps = "".join(f"H{x(moments[index])}V{y(values[index])}" for index in shown)
    powers = range(math.ceil(start), math.floor(stop) + 1)
    return Chart(
        title=title,
        first=label(values[0]),
        best=label(values[-1]),
        path=f"M0 {y(values[0])}{steps}H{WIDTH}",
        baseline=y(values[0]),
        final=y(values[-1]),
        marks=[(x(10**power), _power_of_ten(power)) for power in powers],
    )


def _power_of_ten(power: int) -> str:
    thousands = min(power // 3, 3)
    return f"{10 ** (power - 3 * thousands)}{('', 'k', 'M', 'G')[thousands]}"
