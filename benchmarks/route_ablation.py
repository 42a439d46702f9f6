"""What each phase and each move of the route search is worth, for the same processor time.

python benchmarks/route_ablation.py SCHEMATIC... [--seeds 3] [--seconds 30] [--material BLOCK]

Each search is one chain, as one core runs it. Its clock counts processor time, so other work on the
machine does not cut it short.
"""

import argparse
import time
from dataclasses import replace
from pathlib import Path
from types import SimpleNamespace
from unittest.mock import patch

import numpy as np

import turtlegp
from turtlegp.evolution import engine
from turtlegp.plan.blueprint import Blueprint
from turtlegp.route.parameters import MOVE_NAMES, RouteParams
from turtlegp.route.planner import BuildTask
from turtlegp.route.precompile import precompile
from turtlegp.route.search import RouteSearch
from turtlegp.route.worksite import Worksite

NO_LIMIT = 10**9


def variants() -> dict[str, RouteParams]:
    usual = RouteParams()
    found = {
        "The beam": replace(usual, beam_width=1),
        "Holes": replace(usual, passes_for_holes=NO_LIMIT),
    }
    for move, name in enumerate(MOVE_NAMES):
        weights = tuple(0 if n == move else weight for n, weight in enumerate(usual.move_weights))
        found[f"`{name}`"] = replace(usual, move_weights=weights)
    return found


def actions(worksite: Worksite, params: RouteParams, budget: turtlegp.Budget) -> float:
    """The moves, turns and places for each block, in the route that a search finds."""
    with patch.object(engine, "time", SimpleNamespace(monotonic=time.process_time)):
        legs = RouteSearch(budget, params).run(worksite).legs
    places = int(worksite.items_of(worksite.blocks).sum())
    return (len(legs.sequence) - len(legs.steps) + places) / len(worksite.blocks)


def runs(worksites: list[Worksite], params: RouteParams, seconds: float, seeds: int) -> np.ndarray:
    """The actions, by seed and worksite."""
    budgets = (turtlegp.Budget(seconds=seconds, seed=seed, workers=1) for seed in range(seeds))
    return np.array([[actions(each, params, budget) for each in worksites] for budget in budgets])


def print_row(name: str, ours: np.ndarray, whole: np.ndarray) -> None:
    """The means, and the mean change from the whole search with its standard error."""
    logs, base = 100 * np.log(ours), 100 * np.log(whole)
    variance = sum(each.var(axis=0, ddof=1).sum() / len(each) for each in (logs, base))
    change = f"{logs.mean() - base.mean():+.1f} ± {np.sqrt(variance) / logs.shape[1]:.1f}"
    cells = " | ".join(f"{mean:.3f}" for mean in ours.mean(axis=0))
    print(f"| {name} | {cells} | {'' if ours is whole else change} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("schematics", nargs="+", type=Path)
    parser.add_argument("--seeds", type=int, default=3, help="the whole search gets twice as many")
    parser.add_argument("--seconds", type=float, default=30)
    parser.add_argument("--material", help="build everything of this block")
    options = parser.parse_args()

    precompile()
    targets = [turtlegp.load(path, material=options.material) for path in options.schematics]
    worksites = [BuildTask.of(Blueprint.of(t), None, clear=False).worksite for t in targets]
    print(f"| Without | {' | '.join(target.name for target in targets)} | Change, % |")
    whole = runs(worksites, RouteParams(), options.seconds, 2 * options.seeds)
    print_row("Nothing", whole, whole)
    constructed = [actions(w, RouteParams(), turtlegp.Budget(evaluations=2)) for w in worksites]
    print_row("Annealing", np.array([constructed] * 2), whole)
    for name, params in variants().items():
        print_row(name, runs(worksites, params, options.seconds, options.seeds), whole)


if __name__ == "__main__":
    main()
