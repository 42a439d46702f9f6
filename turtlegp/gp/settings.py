"""What can be chosen about the search. Importing this does not load the compiler."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from turtlegp.errors import TurtleGPError
from turtlegp.gp.parameters import Parameters
from turtlegp.text import suggestion

__all__ = ["INGREDIENTS", "Settings"]

MAX_CELLS = 64**3
MAX_BLOCKS = 10_000

# docs/gp.md says what each is, and what it buys.
INGREDIENTS = (
    "residual",
    "shaping",
    "tidiness",
    "openness",
    "loops",
    "pruning",
    "crossover",
    "tolerance",
    "shrinking",
    "restarts",
    "veto",
    "printing",
    "extrusion",
    "registers",
    "migration",
    "truncation",
    "bending",
    "variety",
)
# The search no longer has these, but commands, sweeps and checkpoints may still name them.
_RETIRED = ("tolerance", "pruning", "shrinking", "migration")

# For each ingredient, the parameters' values without it, and the operators that need it.
_SWITCHED_OFF: Mapping[str, Mapping[str, Any]] = {
    "residual": {"node_overhead": 1000.0},  # A whole program must put blocks before size.
    "shaping": {"shaping": False},
    "tidiness": {"tidiness": 0.0},
    "openness": {"openness": False},
    "printing": {"printing": False},
    "veto": {"veto": False},
    "truncation": {"truncation": False},
    "variety": {"overhead_factors": (1.0,) * 3},
}
_OPERATORS = {
    "loops": ("insert_loop", "wrap", "roll", "extrude", "taper", "follow"),
    "extrusion": ("extrude", "taper"),
    "registers": ("taper", "follow"),
    "bending": ("bend",),
    "crossover": ("cross_neighbour", "cross_archive"),
}

_RANGES = {"islands": (1, 256), "population": (1, 4096), "patience": (0, 10**15)}


@dataclass(frozen=True, kw_only=True)
class Settings:
    """The parameters of `turtlegp.gp.search`.

    Attributes:
        islands: Populations that evolve side by side; at most this many cores are used.
        population: Programs on each island.
        patience: Once exact, the evaluations to go on for since the program last shrank by 5%.
            A program under 44 nodes gets fewer, and a plain one five times as many.
        without: Names of `INGREDIENTS` to switch off. A list or "a,b" is read as a tuple.
        plain: Give no command that is refused, by a wall of the work area or by a block. Such a
            program needs no runtime, and `turtlegp.codegen.emit_plain` can write it.
    """

    islands: int = 8
    population: int = 4
    patience: int = 4_000_000
    without: tuple[str, ...] = ()
    plain: bool = False

    def __post_init__(self) -> None:
        for name, (low, high) in _RANGES.items():
            value = getattr(self, name)
            if type(value) is not int or not low <= value <= high:
                raise TurtleGPError(
                    f"{name} must be a whole number from {low} to {high:,}, not {value!r}"
                )
        if type(self.plain) is not bool:
            raise TurtleGPError(f"plain must be True or False, not {self.plain!r:.40}")
        object.__setattr__(self, "without", _ingredient_names(self.without))

    def uses(self, ingredient: str) -> bool:
        """Whether one of the `INGREDIENTS` is switched on."""
        return ingredient not in (*self.without, *_RETIRED)

    def parameters(self) -> Parameters:
        """The tuned parameters, less the ingredients that are switched off."""
        parameters = Parameters(plain=self.plain)
        for name in self.without:
            operators = parameters.operators._replace(**dict.fromkeys(_OPERATORS.get(name, ()), 0))
            parameters = parameters._replace(operators=operators, **_SWITCHED_OFF.get(name, {}))
        return parameters


def _ingredient_names(given: object) -> tuple[str, ...]:
    listed = given if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    names = {name.strip().lower() for entry in listed for name in str(entry).split(",")} - {""}
    for name in sorted(names - set(INGREDIENTS)):
        raise TurtleGPError(f"gp has no ingredient {name!r}; {suggestion(name, INGREDIENTS)}")
    return tuple(name for name in INGREDIENTS if name in names)
