"""What each phase and each move of the route search is worth, for the same processor time.

python benchmarks/route_ablation.py SCHEMATIC... [--seeds 3] [--seconds 30] [--material BLOCK]

Each search runs two chains on one thread. Its clock counts that thread's processor time, so other
work on the machine does not cut it short.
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
        "Nothing": usual,
        "Annealing": replace(usual, construction_share=1.0, most_constructions=NO_LIMIT),
        "Evolution of the priorities": replace(usual, construction_share=0.0),
        "The beam, too": replace(usual, construction_share=0.0, beam_width=1),
        "Holes": replace(usual, passes_for_holes=NO_LIMIT),
        "Selection": replace(usual, selection=False),
    }
    for move, name in enumerate(MOVE_NAMES):
        weights = tuple(0 if n == move else weight for n, weight in enumerate(usual.move_weights))
        found[f"`{name}`"] = replace(usual, move_weights=weights)
    return found


def actions(worksite: Worksite, params: RouteParams, seconds: float, seed: int) -> int:
    """The moves, turns and places of the route that a search finds."""
    # A limit on the evaluations makes the search use two chains, whatever the workers.
    budget = turtlegp.Budget(seconds=seconds, evaluations=NO_LIMIT, seed=seed, workers=1)
    with patch.object(engine, "time", SimpleNamespace(monotonic=time.process_time)):
        legs = RouteSearch(budget, params).run(worksite).legs
    return len(legs.sequence) - len(legs.steps) + int(worksite.items_of(worksite.blocks).sum())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("schematics", nargs="+", type=Path)
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--seconds", type=float, default=30)
    parser.add_argument("--material", help="build everything of this block")
    options = parser.parse_args()

    precompile()
    targets = [turtlegp.load(path, material=options.material) for path in options.schematics]
    worksites = [BuildTask.of(Blueprint.of(t), None, clear=False).worksite for t in targets]
    blocks = np.array([target.area.block_count for target in targets])
    print(f"| Without | {' | '.join(target.name for target in targets)} | Mean |")
    for name, params in variants().items():
        runs = [
            [actions(worksite, params, options.seconds, seed) for worksite in worksites] / blocks
            for seed in range(options.seeds)
        ]
        cells = " | ".join(f"{mean:.3f}" for mean in np.mean(runs, axis=0))
        error = np.sqrt(np.var(runs, axis=0, ddof=1).sum() / options.seeds) / len(targets)
        print(f"| {name} | {cells} | {np.mean(runs):.3f} ± {error:.3f} |", flush=True)


if __name__ == "__main__":
    main()
