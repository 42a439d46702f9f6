"""How long a build would take with some number of turtles, without planning it.

The work is shared evenly. On top of its share, each turtle flies out and home again, and a crowd
gets in its own way. `benchmarks/crew.py` compares these figures with real plans.
"""

from collections.abc import Sequence

from turtlegp.crew.row import MAX_TURTLES
from turtlegp.ground.writer import cost_of
from turtlegp.plan.model import Plan
from turtlegp.world.commands import ACTION_TICKS
from turtlegp.world.site import Target

USUAL_CREWS = (1, 2, 4, 8, 16)

_TICKS_A_BLOCK = 20
# A turtle's flights, in actions for each cell of the box's three edges.
_FLIGHT = 0.6
# What each further turtle adds to the others' flights and waits, in actions. It is more where the
# box is thin, as the turtles then have fewer ways round each other.
_CROWDING, _CROWDING_IF_THIN = 0.7, 14
# Twice the turtles are worth having if they save this share of the time.
_WORTHWHILE = 0.2


def estimate_ticks(build: Target | Plan, turtles: int) -> int:
    """About how many ticks it takes until the last turtle is home. A plan gives a closer figure."""
    if isinstance(build, Target):
        return round(_TICKS_A_BLOCK * build.area.block_count / turtles + _overhead(build, turtles))
    planned, ground = len(build.crew) or 1, _groundwork_ticks(build)
    if turtles == planned:
        return build.cost.ticks
    # However crowded the plan is, one turtle would take as long as its actions do.
    shared = planned * (build.cost.ticks - ground - _overhead(build.target, planned))
    alone = max(shared, 2 * ACTION_TICKS * build.cost.places * (planned > 1))
    return round(ground + alone / turtles + _overhead(build.target, turtles))


def estimates(build: Target | Plan, crews: Sequence[int] = USUAL_CREWS) -> dict[int, int]:
    """The estimated ticks for some numbers of turtles."""
    return {turtles: estimate_ticks(build, turtles) for turtles in crews}


def most_useful_turtles(build: Target | Plan) -> int:
    """The power of two beyond which twice the turtles would save less than a fifth of the time."""
    turtles = 1
    while turtles < MAX_TURTLES:
        if estimate_ticks(build, 2 * turtles) > (1 - _WORTHWHILE) * estimate_ticks(build, turtles):
            break
        turtles *= 2
    return turtles


def _overhead(target: Target, turtles: int) -> float:
    flight = _FLIGHT * sum(target.area.size) * (1 - 1 / turtles)
    crowding = _CROWDING + _CROWDING_IF_THIN / min(target.area.size)
    return ACTION_TICKS * (flight + crowding * (turtles - 1))


def _groundwork_ticks(plan: Plan) -> int:
    """One turtle prepares the land, however many build."""
    if plan.groundwork is None:
        return 0
    return cost_of(plan.trace[: plan.groundwork.commands], plan.target.depth).ticks
