"""What can be chosen about the search. Importing this does not load the compiler."""

from dataclasses import dataclass, fields, replace
from numbers import Integral
from pathlib import Path

import numpy as np

from turtlegp.errors import TurtleGPError
from turtlegp.evolution import Recipe, Scheme, scaling
from turtlegp.evolution.recipe import NICHINGS, REPLACEMENTS, SCALINGS, SELECTIONS
from turtlegp.evolution.scheme import MAX_POPULATION, require_between
from turtlegp.evolution.strategy import Floats
from turtlegp.text import suggestion

__all__ = ["Settings"]

DEFAULT_GENERATIONS = 1000
_PROPORTIONATE = "fitness-proportionate"

CHOICES = {
    "strategy": ("evolution", "hill-climbing", "annealing"),
    "crossover": ("graft", "one-point", "two-point", "uniform", "none"),
    "selection": (_PROPORTIONATE, *SELECTIONS),
    "scaling": tuple(SCALINGS),
    "replacement": tuple(REPLACEMENTS),
    "niching": tuple(NICHINGS),
}

_RANGES = {
    "population": (2, MAX_POPULATION),
    "generations": (1, 10**9),
    "min_initial_depth": (0, 12),
    "max_initial_depth": (0, 12),
    "max_depth": (1, 50),
    "leaf_chance": (0, 1),
    "depth_softener": (0, 10**9),
    "step_budget": (2, 10**7),
    "function_weight": (1, 1000),
    "subtree_mutation": (0, 1),
    "node_mutation": (0, 1),
    "patience": (1, 10**12),
    "annealing_temperature": (0, 10**9),
    "half_life": (1, 10**12),
}


@dataclass(frozen=True, kw_only=True)
class Settings:
    """The parameters of `turtlegp.thesis.search`; by default the thesis's best for its case 4.

    Attributes:
        generations: Stop after this many times `population` evaluations.
        min_initial_depth: With `max_initial_depth`, the levels below the root in the first trees.
        max_depth: Deeper trees fail. A lone leaf has depth 1.
        leaf_chance: How often the grow method ends a branch early.
        depth_softener: The larger it is, the less depth costs a tree.
        step_budget: Programs that need more steps of the VM fail.
        crossover: `graft` is the thesis's, and `none` breeds asexually.
        function_weight: How much likelier than a leaf a function is to be cut out of a tree.
        subtree_mutation: The chance that a child has one subtree grown anew.
        node_mutation: The chance, for each of its nodes, that the node is replaced.
        restart_at_zero: Start afresh whenever a whole generation scores 0.
        patience: A hill climber or annealer restarts after this many tries without a gain.
        half_life: The evaluations in which `annealing_temperature` halves.
        start_from: Checkpoints of earlier runs, whose best programs are among the first tried.

    The rest are those of `turtlegp.evolution.Recipe`.
    """

    strategy: str = "evolution"
    population: int = 50
    generations: int | None = None
    min_initial_depth: int = 2
    max_initial_depth: int = 6
    max_depth: int = 12
    leaf_chance: float = 0.1
    depth_softener: float = 10.0
    step_budget: int = 10_000
    crossover: str = "graft"
    crossover_rate: float = 0.9
    function_weight: int = 9
    subtree_mutation: float = 0.05
    node_mutation: float = 0.1
    selection: str = _PROPORTIONATE
    scaling: str = "none"
    pressure: float = 1.0
    temperature: float = 0.5
    tournament_size: int = 2
    tournament_p: float = 0.8
    replacement: str = "generational"
    survivors: float = 0.1
    niching: str = "none"
    niche_radius: float = 0.1
    restart_at_zero: bool = False
    patience: int = 1000
    annealing_temperature: float = 0.1
    half_life: int = 5000
    start_from: tuple[Path, ...] = ()

    def __post_init__(self) -> None:
        for name, choices in CHOICES.items():
            if (value := getattr(self, name)) not in choices:
                remedy = suggestion(str(value).lower(), choices)
                raise TurtleGPError(f"there is no {name} {value!r:.40}; {remedy}")
        for field in fields(self):
            value = getattr(self, field.name)
            if field.type in (int, int | None) and not isinstance(value, Integral | None):
                name = field.name.replace("_", " ")
                raise TurtleGPError(f"{name} must be a whole number, not {value!r:.40}")
        for name, (low, high) in _RANGES.items():
            if (value := getattr(self, name)) is not None:
                require_between(name.replace("_", " "), value, low, high)
        if self.min_initial_depth > self.max_initial_depth:
            raise TurtleGPError(
                f"min initial depth {self.min_initial_depth} is above "
                f"max initial depth {self.max_initial_depth}; change one of them"
            )
        if self.min_initial_depth >= self.max_depth:
            raise TurtleGPError(
                f"even the shallowest first trees are deeper than max depth {self.max_depth}; "
                "raise it, or lower min initial depth"
            )
        self.scheme()

    def scheme(self) -> Scheme:
        """The operators of the `evolution` strategy."""
        proportionate = self.selection == _PROPORTIONATE
        scheme = Recipe(
            population=self.population,
            selection="roulette" if proportionate else self.selection,
            tournament_size=self.tournament_size,
            tournament_p=self.tournament_p,
            scaling=self.scaling,
            pressure=self.pressure,
            temperature=self.temperature,
            replacement=self.replacement,
            survivors=self.survivors,
            niching=self.niching,
            niche_radius=self.niche_radius,
            restart=self.restart_at_zero,
            crossover_rate=self.crossover_rate,
        ).scheme()
        return replace(scheme, scaling=self._proportionate_weights) if proportionate else scheme

    def _proportionate_weights(self, scores: Floats, generation: int) -> Floats:
        """Stretch scores to run from 1 to 2, and raise them to the power of `pressure`.

        The thesis prints the formula from 0 to 1, but its figures were measured with this one.
        """
        weights = scaling.power(scores)
        finite = np.isfinite(weights)
        weights[finite] = (1 + weights[finite]) ** self.pressure
        return weights
