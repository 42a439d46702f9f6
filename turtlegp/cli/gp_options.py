"""The flags of the `gp` and `thesis` methods: one for each of their settings, and checkpoints."""

from collections.abc import Callable, Mapping
from dataclasses import fields
from pathlib import Path
from typing import Any, TypeVar

import click

from turtlegp import gp, thesis
from turtlegp.errors import TurtleGPError
from turtlegp.evolution import Checkpoint
from turtlegp.thesis.relevance import needs_of, unused
from turtlegp.thesis.settings import CHOICES

_Command = TypeVar("_Command", bound=Callable[..., Any])
_FILE = click.Path(dir_okay=False, path_type=Path)

_SETTINGS: Mapping[str, type[gp.Settings | thesis.Settings]] = {
    "gp": gp.Settings,
    "thesis": thesis.Settings,
}
_DEFAULTS = {
    method: {field.name: field.default for field in fields(settings)}
    for method, settings in _SETTINGS.items()
}
_SETTING_NAMES = tuple({**_DEFAULTS["gp"], **_DEFAULTS["thesis"]})
_INGREDIENTS = ", ".join(filter(gp.Settings().uses, gp.INGREDIENTS))

_HELP = {
    "islands": "populations that evolve side by side.",
    "population": "programs in a population.",
    "patience": "evaluations to go on for without a gain. After them gp stops, if it is exact, and"
    " hill climbing or annealing restarts.",
    "without": f"switch off one of {_INGREDIENTS}. May be repeated.",
    "plain": "give no command that is refused, and also write plain.lua, which needs no runtime.",
    "strategy": "a population, or one program and its mutants.",
    "generations": "stop after this many. With no other limit, 1000.",
    "min_initial_depth": "levels below the root in the shallowest first trees.",
    "max_initial_depth": "levels below the root in the deepest first trees.",
    "max_depth": "deeper trees fail.",
    "leaf_chance": "how often growing a tree ends a branch early.",
    "depth_softener": "the larger, the less depth costs a tree.",
    "step_budget": "programs that need more steps fail.",
    "crossover": "how two parents make a child; none breeds asexually.",
    "crossover_rate": "the share of children with two parents.",
    "function_weight": "how much likelier than a leaf a function is cut out.",
    "subtree_mutation": "the chance that a child has a subtree grown anew.",
    "node_mutation": "the chance that each node is replaced.",
    "selection": "how parents are chosen.",
    "scaling": "how roulette selection weighs scores.",
    "pressure": "the exponent of fitness-proportionate selection and power scaling.",
    "temperature": "where boltzmann scaling starts.",
    "tournament_size": "entrants in a tournament.",
    "tournament_p": "the chance that the best entrant wins.",
    "replacement": "who lives on.",
    "survivors": "the share that lives on under elitism and mu-plus-lambda.",
    "niching": "how the population is kept diverse.",
    "niche_radius": "the share of nodes in which neighbours may differ.",
    "restart_at_zero": "start afresh when a whole generation scores 0.",
    "annealing_temperature": "where annealing starts.",
    "half_life": "evaluations in which the annealing temperature halves.",
    "start_from": "begin with the best program of an earlier checkpoint. May be repeated.",
}

# What a flag takes, where the type of its default does not say.
_SPECIAL: Mapping[str, Mapping[str, Any]] = {
    "without": {"metavar": "NAME", "multiple": True},
    "plain": {"is_flag": True, "default": None},
    "generations": {"type": int, "metavar": "N"},
    "restart_at_zero": {"is_flag": True, "default": None},
    "start_from": {"type": _FILE, "multiple": True},
}


def gp_options(command: _Command) -> _Command:
    """Add the flags to a command. One that is not given is None or empty."""
    for name in reversed(_SETTING_NAMES):
        command = _setting_option(name)(command)
    resume = click.option("--resume", is_flag=True, help="Continue the run in --checkpoint.")
    checkpoint = click.option(
        "--checkpoint", type=_FILE, help="Save the search here every 10 s and at its end."
    )
    return checkpoint(resume(command))


def search_settings(
    method: str, options: Mapping[str, Any]
) -> gp.Settings | thesis.Settings | None:
    """The settings for a method. Those of `auto` are for its `gp` search; `route` has none.

    Raises:
        click.UsageError: If a flag is out of range, or would have no effect.
    """
    if method == "auto" and options.get("checkpoint"):
        raise click.UsageError("--checkpoint keeps one search; add --method gp, thesis or route")
    if method == "auto" and options.get("plain"):
        raise click.UsageError("--plain needs --method gp")
    searching = "gp" if method == "auto" else method
    given = {name: options[name] for name in _SETTING_NAMES if options.get(name) not in (None, ())}
    for name in given:
        if name not in _DEFAULTS.get(searching, ()):
            methods = " or ".join(f"--method {owner}" for owner in _methods_with(name))
            raise click.UsageError(f"{_flag(name)} needs {methods}")
    if searching not in _SETTINGS:
        return None
    try:
        settings = _SETTINGS[searching](**given)
    except TurtleGPError as error:
        raise click.UsageError(str(error)) from None
    if isinstance(settings, thesis.Settings):
        for name in sorted(unused(settings) & given.keys()):
            wanted = " or ".join(f"{_flag(key)} {value}" for key, value in needs_of(name, settings))
            raise click.UsageError(f"{_flag(name)} has no effect without {wanted}")
    return settings


def checkpoint_from(options: Mapping[str, Any]) -> Checkpoint | None:
    """Where the flags say that the run is kept, if anywhere."""
    path, resume = options.get("checkpoint"), bool(options.get("resume"))
    if path is None:
        if resume:
            raise click.UsageError("--resume needs --checkpoint FILE, the run to continue")
        return None
    return Checkpoint(path, resume=resume, force=bool(options.get("force")))


def _flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def _methods_with(name: str) -> list[str]:
    return [method for method, defaults in _DEFAULTS.items() if name in defaults]


def _setting_option(name: str) -> Callable[[_Command], _Command]:
    methods = _methods_with(name)
    text = f"{', '.join(methods)}: {_HELP.get(name, 'see the manual.')}"
    if name in _SPECIAL:
        return click.option(_flag(name), help=text, **_SPECIAL[name])
    defaults = [_DEFAULTS[method][name] for method in methods]
    text += f"  [default: {', '.join(map(str, defaults))}]"
    if name in CHOICES:
        choice = click.Choice(CHOICES[name], case_sensitive=False)
        return click.option(_flag(name), type=choice, help=text)
    return click.option(_flag(name), type=type(defaults[0]), metavar="N", help=text)
