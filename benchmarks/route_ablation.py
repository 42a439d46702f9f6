"""What each phase and each move of the route search is worth, for the same processor time.

python benchmarks/route_ablation.py SCHEMATIC... [--seeds 3] [--seconds S] [--turtles N]

A search gets the processor time that the default budget takes, so other work on the machine does
not cut it short. For one turtle it runs one of the two chains, for half of that time, and the
figures are actions a block. For a crew it runs both, and they are ticks a block before traffic.
"""

import argparse
import time
from dataclasses import replace
from pathlib import Path
from types import SimpleNamespace
from unittest.mock import patch

import numpy as np

import turtlegp
from turtlegp.crew.planner import crew_task
from turtlegp.crew.row import with_row
from turtlegp.crew.worker import CrewWorker
from turtlegp.evolution import engine
from turtlegp.plan.blueprint import Blueprint
from turtlegp.route.parameters import MOVE_NAMES, RouteParams
from turtlegp.route.planner import BuildTask
from turtlegp.route.precompile import precompile
from turtlegp.route.search import RouteSearch
from turtlegp.route.worksite import Worksite

NO_LIMIT = 10**9


def variants(turtles: int) -> dict[str, RouteParams]:
    usual = RouteParams()
    if turtles > 1:
        return {
            "Selection": replace(usual, selection=False),
            "Repeated construction": replace(usual, construction_share=0.0),
        }
    found = {
        "Holes": replace(usual, passes_for_holes=NO_LIMIT),
        "The beam": replace(usual, beam_width=1),
    }
    for move, name in enumerate(MOVE_NAMES):
        weights = tuple(0 if n == move else weight for n, weight in enumerate(usual.move_weights))
        found[f"`{name}`"] = replace(usual, move_weights=weights)
    return found


def worksite_for(target: turtlegp.Target, turtles: int) -> Worksite:
    if turtles > 1:
        return crew_task(Blueprint.of(with_row(target, turtles)), turtles).worksite
    return BuildTask.of(Blueprint.of(target), None, clear=False).worksite


def cost(worksite: Worksite, params: RouteParams, budget: turtlegp.Budget) -> float:
    """For each block, the moves, turns and places of one turtle, or the ticks of a crew."""
    search = RouteSearch(budget, params)
    with patch.object(engine, "time", SimpleNamespace(monotonic=time.process_time)):
        if len(worksite.homes) > 1:
            route = replace(search, worker=CrewWorker).run(worksite)
            return route.history[-1].ticks / len(worksite.blocks)
        legs = search.run(worksite).legs
    places = int(worksite.items_of(worksite.blocks).sum())
    return (len(legs.sequence) - len(legs.steps) + places) / len(worksite.blocks)


def budget_for(worksite: Worksite, seconds: float | None) -> turtlegp.Budget:
    is_crew = len(worksite.homes) > 1
    if seconds is None:
        started = time.process_time()
        cost(worksite, RouteParams(), turtlegp.Budget(workers=1))
        seconds = (time.process_time() - started) / (1 if is_crew else 2)
    # A limit on the evaluations makes a search run two chains.
    return turtlegp.Budget(seconds=seconds, evaluations=NO_LIMIT if is_crew else None, workers=1)


def runs(budgets: list[tuple[Worksite, turtlegp.Budget]], params: RouteParams, seeds: int):
    """The costs, by seed and worksite."""
    return np.array(
        [[cost(at, params, replace(each, seed=n)) for at, each in budgets] for n in range(seeds)]
    )


def print_row(name: str, ours: np.ndarray, whole: np.ndarray) -> None:
    """The mean, and its change from the whole search's with the standard error."""
    logs, base = 100 * np.log(ours), 100 * np.log(whole)
    variance = sum(each.var(axis=0, ddof=1).sum() / len(each) for each in (logs, base))
    change = f"{logs.mean() - base.mean():+.1f} ± {np.sqrt(variance) / logs.shape[1]:.1f}"
    print(f"| {name} | {ours.mean():.3f} | {'' if ours is whole else change} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("schematics", nargs="+", type=Path)
    parser.add_argument("--seeds", type=int, default=3, help="the whole search gets twice as many")
    parser.add_argument("--seconds", type=float, help="in place of the default budget's time")
    parser.add_argument("--only", nargs="+", help="leave out only these, such as Holes or detour")
    parser.add_argument("--turtles", type=int, default=1)
    parser.add_argument("--material", help="build everything of this block")
    options = parser.parse_args()

    precompile()
    targets = [turtlegp.load(path, material=options.material) for path in options.schematics]
    worksites = [worksite_for(target, options.turtles) for target in targets]
    unannealed = [cost(each, RouteParams(), turtlegp.Budget(evaluations=2)) for each in worksites]
    budgets = [(each, budget_for(each, options.seconds)) for each in worksites]
    print("Seconds:", ", ".join(f"{budget.seconds:.1f}" for _, budget in budgets))
    print("| Without | Mean | Change, % |")
    whole = runs(budgets, RouteParams(), 2 * options.seeds)
    print_row("Nothing", whole, whole)
    print_row("Annealing", np.array([unannealed] * 2), whole)
    for name, params in variants(options.turtles).items():
        if not options.only or name.strip("`") in options.only:
            print_row(name, runs(budgets, params, options.seeds), whole)


if __name__ == "__main__":
    main()
