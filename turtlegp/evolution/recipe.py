"""A scheme given by names and numbers, as flags and configuration files give it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import TypeVar

from turtlegp.errors import TurtleGPError
from turtlegp.evolution import replacement, scaling, selection
from turtlegp.evolution.niching import Sharing, Speciation
from turtlegp.evolution.scheme import Scheme, require_between
from turtlegp.text import suggestion

__all__ = ["NICHINGS", "REPLACEMENTS", "SCALINGS", "SELECTIONS", "Recipe"]

_Operator = TypeVar("_Operator")


@dataclass(frozen=True, kw_only=True)
class Recipe:
    """Operators by name, with their parameters. Making one checks them all.

    Attributes:
        tournament_p: The chance that a tournament's fittest entrant wins.
        pressure: The exponent of `power` scaling.
        temperature: Where `boltzmann` scaling starts. It cools to a 25th in 480 generations.
        survivors: The share that lives on under `elitism` and `mu-plus-lambda`.
        restart: Start afresh when nobody's fitness is above 0.
    """

    population: int = 50
    selection: str = "tournament"
    tournament_size: int = 3
    tournament_p: float = 1.0
    scaling: str = "none"
    pressure: float = 1.0
    temperature: float = 0.5
    replacement: str = "generational"
    survivors: float = 0.1
    niching: str = "none"
    niche_radius: float = 0.1
    restart: bool = False
    crossover_rate: float = 0.9
    mutation_rate: float = 0.2

    def __post_init__(self) -> None:
        require_between("tournament size", self.tournament_size, 1, 1000)
        require_between("tournament p", self.tournament_p, 0.001, 1)
        require_between("pressure", self.pressure, 0, 1000)
        require_between("temperature", self.temperature, 1e-9, 10**9)
        require_between("survivors", self.survivors, 0, 1)
        require_between("niche radius", self.niche_radius, 0, 10**9)
        self.scheme()

    def scheme(self) -> Scheme:
        """Look the operators up."""
        return Scheme(
            population=self.population,
            selection=_named("selection", self.selection, SELECTIONS)(self),
            scaling=_named("scaling", self.scaling, SCALINGS)(self),
            replacement=_named("replacement", self.replacement, REPLACEMENTS)(self),
            niching=_named("niching", self.niching, NICHINGS)(self),
            crossover_rate=self.crossover_rate,
            mutation_rate=self.mutation_rate,
            restart_at=0.0 if self.restart else None,
        )


def _named(role: str, name: str, operators: Mapping[str, _Operator]) -> _Operator:
    if name in operators:
        return operators[name]
    remedy = suggestion(str(name).lower(), operators)
    raise TurtleGPError(f"there is no {role} {name!r:.40}; {remedy}")


SELECTIONS: Mapping[str, Callable[[Recipe], selection.Selection]] = {
    "roulette": lambda _: selection.roulette,
    "tournament": lambda recipe: partial(
        selection.tournament, size=recipe.tournament_size, p=recipe.tournament_p
    ),
    "weak-tournament": lambda _: selection.weak_tournament,
    "uniform": lambda _: selection.uniform,
}

SCALINGS: Mapping[str, Callable[[Recipe], scaling.Scaling]] = {
    "none": lambda _: scaling.unscaled,
    "power": lambda recipe: partial(scaling.power, pressure=recipe.pressure),
    "rank": lambda _: scaling.rank,
    "sigma": lambda _: scaling.sigma,
    "boltzmann": lambda recipe: partial(
        scaling.boltzmann,
        temperature=recipe.temperature,
        cooling=recipe.temperature / 500,
        coldest=recipe.temperature / 25,
    ),
}

REPLACEMENTS: Mapping[str, Callable[[Recipe], replacement.Replacement]] = {
    "generational": lambda _: replacement.generational,
    "elitism": lambda recipe: partial(replacement.elitism, share=recipe.survivors),
    "replace-worst": lambda _: replacement.replace_worst,
    "mu-plus-lambda": lambda recipe: partial(replacement.mu_plus_lambda, share=recipe.survivors),
    "rank-culling": lambda _: replacement.rank_culling,
}

NICHINGS: Mapping[str, Callable[[Recipe], Sharing | Speciation | None]] = {
    "none": lambda _: None,
    "sharing": lambda recipe: Sharing(recipe.niche_radius),
    "speciation": lambda recipe: Speciation(recipe.niche_radius),
}
