"""Which settings have an effect, given the others."""

from collections.abc import Mapping

from turtlegp.thesis.settings import CHOICES, Settings

_EVOLUTION = {"strategy": ("evolution",)}

# A setting listed here has an effect only when one of the others named has one of these values.
_NEEDS: Mapping[str, Mapping[str, tuple[str, ...]]] = {
    "population": _EVOLUTION,
    "generations": _EVOLUTION,
    "crossover": _EVOLUTION,
    "selection": _EVOLUTION,
    "replacement": _EVOLUTION,
    "niching": _EVOLUTION,
    "restart_at_zero": _EVOLUTION,
    "crossover_rate": {"crossover": tuple(name for name in CHOICES["crossover"] if name != "none")},
    "scaling": {"selection": ("roulette",)},
    "pressure": {"selection": ("fitness-proportionate",), "scaling": ("power",)},
    "temperature": {"scaling": ("boltzmann",)},
    "tournament_size": {"selection": ("tournament",)},
    "tournament_p": {"selection": ("tournament",)},
    "survivors": {"replacement": ("elitism", "mu-plus-lambda")},
    "niche_radius": {"niching": ("sharing", "speciation")},
    "patience": {"strategy": ("hill-climbing", "annealing")},
    "annealing_temperature": {"strategy": ("annealing",)},
    "half_life": {"strategy": ("annealing",)},
}


def unused(settings: Settings) -> set[str]:
    """The names of the settings whose values make no difference."""
    return {name for name in _NEEDS if needs_of(name, settings)}


def needs_of(name: str, settings: Settings) -> list[tuple[str, str]]:
    """Settings and values, one of which this one lacks to have an effect; none if it has one."""
    needs = _NEEDS.get(name, {})
    met = [other for other, values in needs.items() if getattr(settings, other) in values]
    if met:
        return min((needs_of(other, settings) for other in met), key=len)
    return [(other, value) for other, values in needs.items() for value in values]
