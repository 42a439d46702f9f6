"""The schedule of annealing."""

import math

from turtlegp.route.draft import Climate

# From this share of the sweeps on, holes are priced out.
_CLOSING = 0.88
_FEW_SWEEPS, _MANY_SWEEPS = 20, 4000
# With fewer sweeps than this, there is no time to fill holes again.
SWEEPS_FOR_HOLES = 250


def cautious_climate(progress: float) -> Climate:
    """The climate after a share of a short search: cool, and with holes priced out."""
    return Climate(0.35 - 0.25 * progress, 20.0, 0.0, 0.0)


def climate(progress: float, sweeps: float) -> Climate:
    """The climate after a share of about this many sweeps."""
    sweeps = min(max(sweeps, _FEW_SWEEPS), _MANY_SWEEPS)
    leisure = math.log(sweeps / _FEW_SWEEPS) / math.log(_MANY_SWEEPS / _FEW_SWEEPS)
    hottest, coldest = 0.2 + 0.8 * leisure, 0.18
    temperature = hottest * (coldest / hottest) ** progress
    fair_price, easing, rise = 1.5 + 1.5 * (1 - leisure) ** 2, 8 / sweeps, 1.3 / math.sqrt(sweeps)
    if progress < _CLOSING:
        return Climate(temperature, fair_price, easing, rise)
    return Climate(temperature, fair_price + 2, easing, 10 * rise)
