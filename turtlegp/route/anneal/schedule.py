"""The cooling schedule: the temperature and the penalties as annealing goes on."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from turtlegp.route.parameters import RouteParams

# A search of few passes starts at this temperature, and one of many at `RouteParams.hottest`.
_FEW_PASSES, _MANY_PASSES = 20, 4000
_COOL_START = 0.35
# Penalties decay by this share over the whole search, and grow with the root of its length.
_DECAY, _GROWTH = 8, 1.3
_CLOSING_SURCHARGE, _CLOSING_GROWTH = 2, 10
# A search with no time for holes.
_HURRIED_START, _HURRIED_END, _PROHIBITIVE = 0.35, 0.1, 20.0


class PassParams(NamedTuple):
    """How freely a pass changes a route.

    Attributes:
        temperature: The loss, in steps, that is accepted about one time in three.
        base_penalty: What the penalty of a block that is taken tends to,
        penalty_decay: and the share of the difference that goes with each pass.
        penalty_growth: What each pass adds to the penalty of a hole.
        moves: What each move is drawn from. The rest is as in `RouteParams`.
    """

    temperature: float
    base_penalty: float
    penalty_decay: float
    penalty_growth: float
    moves: NDArray[np.int64]
    attempts: int
    compounding: float
    margin: float
    closeness: float
    balancing: float


def hurried_schedule(params: RouteParams, progress: float) -> PassParams:
    """The parameters after a share of a short search: cool, and with holes priced out."""
    temperature = _HURRIED_START - (_HURRIED_START - _HURRIED_END) * progress
    return PassParams(temperature, _PROHIBITIVE, 0.0, 0.0, *_constants(params))


def schedule(params: RouteParams, progress: float, passes: float) -> PassParams:
    """The parameters after a share of about this many passes."""
    passes = min(max(passes, _FEW_PASSES), _MANY_PASSES)
    length = math.log(passes / _FEW_PASSES) / math.log(_MANY_PASSES / _FEW_PASSES)
    hottest = _COOL_START + (params.hottest - _COOL_START) * length
    temperature = hottest * (params.coldest / hottest) ** progress
    penalty = params.hole_penalty + params.hole_penalty * (1 - length) ** 2
    growth = _GROWTH / math.sqrt(passes)
    if progress >= params.closing:
        penalty, growth = penalty + _CLOSING_SURCHARGE, _CLOSING_GROWTH * growth
    return PassParams(temperature, penalty, _DECAY / passes, growth, *_constants(params))


def _constants(params: RouteParams) -> tuple[NDArray[np.int64], int, float, float, float, float]:
    moves = np.repeat(np.arange(len(params.move_weights), dtype=np.int64), params.move_weights)
    margin, closeness, balancing = map(float, (params.margin, params.closeness, params.balancing))
    return moves, params.attempts, float(params.compounding), margin, closeness, balancing
