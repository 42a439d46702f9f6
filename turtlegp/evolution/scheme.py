"""The operators and rates of an evolution, whatever its genome."""

from dataclasses import dataclass

from turtlegp.errors import TurtleGPError
from turtlegp.evolution.niching import Sharing, Speciation
from turtlegp.evolution.replacement import Replacement, elitism
from turtlegp.evolution.scaling import Scaling, unscaled
from turtlegp.evolution.selection import Selection, tournament

MAX_POPULATION = 1_000_000
MAX_NICHED_POPULATION = 10_000  # Niching holds the distance between every two individuals.


@dataclass(frozen=True, kw_only=True)
class Scheme:
    """How one generation becomes the next.

    Attributes:
        crossover_rate: The chance that a child has two parents; otherwise it copies the first.
        mutation_rate: The chance that it is then mutated.
        fitter_first: Hand crossover the fitter parent first.
        restart_at: Start from a new random population when nobody's fitness is above this.
    """

    population: int = 100
    selection: Selection = tournament
    scaling: Scaling = unscaled
    replacement: Replacement = elitism
    niching: Sharing | Speciation | None = None
    crossover_rate: float = 0.7
    mutation_rate: float = 1.0
    fitter_first: bool = False
    restart_at: float | None = None

    def __post_init__(self) -> None:
        largest = MAX_NICHED_POPULATION if self.niching else MAX_POPULATION
        require_between("population", self.population, 2, largest)
        require_between("crossover rate", self.crossover_rate, 0, 1)
        require_between("mutation rate", self.mutation_rate, 0, 1)


def require_between(name: str, value: float, low: float, high: float) -> None:
    """Refuse a setting that is out of range, or NaN."""
    if not low <= value <= high:
        raise TurtleGPError(f"{name} must be from {low:,} to {high:,}, not {value}")
