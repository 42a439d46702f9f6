"""The numbers that steer the route search. docs/route-search.md explains its parts."""

from dataclasses import dataclass, field

from turtlegp.route.construct.priorities import Priorities

MOVE_NAMES = ("shortcut", "detour", "insert_hole", "fetch_hole")


@dataclass(frozen=True, kw_only=True)
class RouteParams:
    """Parameters of the search. Costs are in steps, each a move or a turn.

    Attributes:
        priorities: The weights that steer construction.
        beam_width: How many candidates the beam search keeps at each depth.
        construction_share: The share of the budget in which a crew's territories are balanced,
        most_constructions: unless this many evaluations are made first.
        attempts: How many moves annealing tries at each step of a route.
        move_weights: How often it tries each of `MOVE_NAMES`.
        selection: Whether the better half of the chains replace the others after each generation.
            This pays for crews, and makes no difference to one turtle.
        hottest: The first temperature of a long search. A short one starts cooler.
        coldest: The last temperature.
        hole_penalty: What it costs to leave out a block that has been in the route for a while.
        compounding: The share by which each step of a high penalty speeds its growth up.
        closing: The share of the annealing after which penalties rise fast, to close all holes.
        passes_for_holes: With fewer passes than this in all, there is no time to fill holes again,
            and so they are priced out from the start.
        margin: In a crew, a step that depends on another turtle's should come this many actions
            after it, or any small delay would make it wait.
        closeness: What it costs to come right after it instead.
        balancing: What each of a turtle's blocks costs for each action that it finishes after the
            crew's mean. This moves blocks from late turtles to early ones. Much more than the
            default makes late turtles leave holes that they never fill.
    """

    priorities: Priorities = field(default_factory=Priorities)
    beam_width: int = 16
    construction_share: float = 0.05
    most_constructions: int = 100
    attempts: int = 14
    move_weights: tuple[int, ...] = (1, 2, 8, 1)
    selection: bool = True
    hottest: float = 1.2
    coldest: float = 0.18
    hole_penalty: float = 1.5
    compounding: float = 0.2
    closing: float = 0.88
    passes_for_holes: int = 250
    margin: float = 20.0
    closeness: float = 0.2
    balancing: float = 0.01

    def __post_init__(self) -> None:
        weights = self.move_weights
        if len(weights) != len(MOVE_NAMES) or min(weights) < 0 or not any(weights):
            raise ValueError(f"move_weights needs {len(MOVE_NAMES)} counts, not all of them 0")
        if min(self.beam_width, self.attempts, self.margin) < 1:
            raise ValueError("beam_width, attempts and margin must be at least 1")
        if not 0 < self.coldest <= self.hottest:
            raise ValueError("coldest must be above 0, and no higher than hottest")
        if not all(0 <= share <= 1 for share in (self.construction_share, self.closing)):
            raise ValueError("construction_share and closing must be from 0 to 1")
