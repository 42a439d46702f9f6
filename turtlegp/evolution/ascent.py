"""Hill climbing over real parameters, with momentum, adaptive steps and restarts."""

import math

import numpy as np

from turtlegp.evolution.checkpoint import restore_arrays
from turtlegp.evolution.problem import Evaluator, Problem
from turtlegp.evolution.scheme import require_between
from turtlegp.evolution.strategy import Floats, Outcome, State, Step

_GROWTH = 1.5
_SHRINKAGE = 0.5


class SteepestAscent:
    """Nudge each parameter up and down in turn, and move to the best of those points.

    It uses the problem's `create` and `evaluate`. Each step's details hold the `current` fitness,
    the `stride` and the number of `starts`.

    Args:
        low, high: The parameters' bounds, one for each.
        stride: The first nudge, as a share of each parameter's range.
        momentum: The share of each earlier gain that is carried on. The climb crosses a dip while
            what it carries outweighs the loss.
        adaptive: Lengthen the stride after a gain, and halve it when stuck.
        resolution: Restart when stuck with a stride below this, or with one that is not adaptive.
    """

    def __init__(
        self,
        problem: Problem[Floats],
        low: Floats,
        high: Floats,
        *,
        stride: float = 0.05,
        momentum: float = 0.0,
        adaptive: bool = True,
        resolution: float = 1e-6,
    ) -> None:
        require_between("stride", stride, 1e-12, 1)
        require_between("momentum", momentum, 0, 0.999)
        self._problem = problem
        self._low, self._high = np.asarray(low, np.float64), np.asarray(high, np.float64)
        self._first_stride = stride
        self._momentum = momentum
        self._adaptive = adaptive
        self._resolution = resolution
        self._evaluator = Evaluator(problem)
        axes = np.diag(self._high - self._low)
        self._nudges = np.concatenate((axes, -axes))
        self._point = self._low.copy()
        self._fitness = -math.inf
        self._stride = 0.0  # 0 when the next step is a start.
        self._carried = 0.0
        self._heading = 0  # The nudge that last gained.
        self._starts = 0

    @property
    def step_size(self) -> int:
        """One evaluation for a start, and otherwise two for each parameter."""
        return len(self._nudges) if self._stride else 1

    def step(self, step: Step) -> Outcome:
        """Start somewhere, or make one move."""
        if self._stride:
            self._climb(step)
        else:
            self._point = np.array(self._problem.create(step.rng), np.float64)
            self._fitness = float(self._evaluator.score([self._point], step)[0])
            self._stride, self._carried = self._first_stride, 0.0
            self._starts += 1
        return self._evaluator.outcome(
            step.allowance, current=self._fitness, stride=self._stride, starts=self._starts
        )

    def best(self) -> Floats:
        """The best point of any start."""
        return self._evaluator.best()

    def save(self) -> State:
        """Where the climb stands, and the best so far."""
        return {
            "point": self._point,
            "measures": [self._fitness, self._stride, self._carried],
            "counts": [self._heading, self._starts],
            "best": self._evaluator.save(),
        }

    def restore(self, state: State) -> None:
        """Continue from what `save` returned."""
        restore_arrays(state, {"point": self._point})
        self._fitness, self._stride, self._carried = map(float, state["measures"])
        self._heading, self._starts = map(int, state["counts"])
        self._evaluator.restore(state["best"])

    def _climb(self, step: Step) -> None:
        nudged = self._point + self._stride * self._nudges[: step.allowance]
        points = np.clip(nudged, self._low, self._high)
        fitness = self._evaluator.score(list(points), step).tolist()
        ahead = min(self._heading, len(points) - 1)
        steepest = int(np.argmax(fitness))
        loss_ahead = self._fitness - fitness[ahead]
        # Momentum goes first: inside a dip, the steepest way is back to where the climb came from.
        if 0 < loss_ahead < self._carried:
            self._move(points[ahead], fitness[ahead])
        elif fitness[steepest] > self._fitness:
            self._heading = steepest
            self._move(points[steepest], fitness[steepest])
            if self._adaptive:
                self._stride = min(self._stride * _GROWTH, 1.0)
        elif self._adaptive and self._stride >= self._resolution:
            self._stride *= _SHRINKAGE
            self._carried = 0.0
        else:
            self._stride = 0.0

    def _move(self, point: Floats, fitness: float) -> None:
        gain = fitness - self._fitness
        self._carried = self._momentum * (self._carried + gain) if math.isfinite(gain) else 0.0
        self._point, self._fitness = point, fitness
