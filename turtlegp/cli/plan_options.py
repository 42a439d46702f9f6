"""The flags that choose a site and a search, which `evolve` and `build` share."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import click

from turtlegp.cli.gp_options import checkpoint_from, gp_options, search_settings
from turtlegp.cli.sections import RESEARCH, Decorated, section
from turtlegp.cli.targets import TARGET_OPTION_NAMES, target_options
from turtlegp.crew.row import MAX_TURTLES

if TYPE_CHECKING:
    from turtlegp.plan.model import Plan

# The options that are passed on to `evolve` as they are.
_KEYWORDS = (
    "method",
    "prefer",
    "turtles",
    "fluids",
    "skip_missing",
    "clear",
    "level",
    "sink",
    "foundation",
)

_ground_options = section(
    "The ground",
    click.option(
        "--clear",
        is_flag=True,
        help="Let the turtle dig in the work area: obstacles, and its own temporary supports.",
    ),
    click.option(
        "--level",
        is_flag=True,
        help="First dig out the hills and trees where the building will stand. Needs --clear.",
    ),
    click.option(
        "--sink",
        type=int,
        default=0,
        metavar="N",
        help="Bury the lowest N layers, which needs --clear. A negative N raises the building.",
    ),
    click.option(
        "--foundation",
        metavar="BLOCK",
        help="Fill with this block from the lowest layer down to the land, over dips and water.",
    ),
)

_planning_options = section(
    "Planning",
    click.option(
        "--turtles",
        type=click.IntRange(1, MAX_TURTLES),
        default=1,
        metavar="N",
        help="Share the build among a row of N turtles, which fetch from a store.",
    ),
    click.option("--fluids", is_flag=True, help="Place water and lava sources from buckets."),
    click.option(
        "--skip-missing", is_flag=True, help="Leave out what the chest lacks, instead of waiting."
    ),
    click.option(
        "--seconds",
        type=click.FloatRange(min=0),
        metavar="SECONDS",
        help="Search for this long. A longer search finds a quicker build.",
    ),
    click.option(
        "--workers", type=click.IntRange(1, 1024), metavar="N", help="Cores to use.  [default: all]"
    ),
)

_search_options = section(
    f"{RESEARCH}: choosing a search",
    click.option(
        "--method",
        type=click.Choice(["auto", "route", "gp", "thesis"], case_sensitive=False),
        default="auto",
        show_default=True,
        help="route places every block that it can. gp and thesis evolve whole programs, which may"
        " miss some. auto takes the route; with --prefer size it tries gp too.",
    ),
    click.option(
        "--prefer",
        type=click.Choice(["speed", "size"], case_sensitive=False),
        default="speed",
        show_default=True,
        help="What auto looks for: less game time, or a smaller program.",
    ),
    click.option(
        "--evaluations",
        type=click.IntRange(min=1),
        metavar="N",
        help="Try this many candidates. Without --seconds, a seed then always gives the same plan.",
    ),
    click.option(
        "--seed", type=int, default=0, show_default=True, metavar="N", help="Seed the search."
    ),
)


def plan_options(command: Decorated) -> Decorated:
    """Add the flags that choose a target, its site and a search."""
    return section(
        f"{RESEARCH}: checkpoints, and the settings of gp and thesis",
        target_options,
        _ground_options,
        _planning_options,
        _search_options,
        gp_options,
    )(command)


def plan_from_options(source: str, options: Mapping[str, Any]) -> "Plan":
    """Read a target and evolve a plan for it, showing progress."""
    from turtlegp.cli.search_progress import search_progress
    from turtlegp.schematic import load_target
    from turtlegp.search import Budget

    limits = ("seconds", "evaluations", "seed", "workers")
    budget = Budget(**{name: options[name] for name in limits if options[name] is not None})
    settings, checkpoint = search_settings(options["method"], options), checkpoint_from(options)
    target = load_target(source, **{name: options[name] for name in TARGET_OPTION_NAMES})
    # Only now, so that a bad file is reported without waiting for the compiler to load.
    from turtlegp.planning import evolve

    with search_progress(target.name, budget) as on_progress:
        return evolve(
            target,
            budget=budget,
            settings=settings,
            checkpoint=checkpoint,
            on_progress=on_progress,
            **{name: options[name] for name in _KEYWORDS},
        )
