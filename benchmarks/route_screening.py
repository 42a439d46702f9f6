"""Which parameters of the annealing are worth changing, from a randomised factorial experiment.

python benchmarks/route_screening.py FOLDER [--rounds 30] [--seconds 3]

FOLDER holds the test buildings, of which the parts of route_tuning.py are used. Each run draws
every parameter from its default and one other value, and a linear model then separates their
effects. All runs count towards each effect, so this needs far fewer than changing one at a time.
"""

import argparse
from dataclasses import replace
from itertools import compress
from pathlib import Path

import numpy as np
from route_ablation import cost
from route_tuning import tuning_worksites

import turtlegp
from turtlegp.route.parameters import RouteParams
from turtlegp.route.precompile import precompile

OTHER_VALUES = {
    "attempts": 7,
    "move_weights": (1, 5, 4, 1),
    "hottest": 0.85,
    "coldest": 0.27,
    "hole_penalty": 2.3,
    "compounding": 0.5,
    "closing": 0.76,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--rounds", type=int, default=30, help="runs on each part; at least 3")
    parser.add_argument("--seconds", type=float, default=3)
    options = parser.parse_args()

    precompile()
    worksites, rng = tuning_worksites(options.folder), np.random.default_rng(0)
    parts = np.tile(np.arange(len(worksites)), options.rounds)
    changed = rng.random((len(parts), len(OTHER_VALUES))) < 0.5
    costs = np.empty(len(parts))
    for run, part in enumerate(parts):
        params = replace(RouteParams(), **dict(compress(OTHER_VALUES.items(), changed[run])))
        budget = turtlegp.Budget(seconds=options.seconds, seed=run, workers=1)
        costs[run] = 100 * np.log(cost(worksites[part], params, budget))

    design = np.hstack([changed, np.eye(len(worksites))[parts]])
    effects = np.linalg.lstsq(design, costs, rcond=None)[0]
    variance = np.square(costs - design @ effects).sum() / (len(costs) - len(effects))
    errors = np.sqrt(variance * np.diag(np.linalg.pinv(design.T @ design)))
    print("| Parameter | Default | Other | Change in actions, % |")
    for (name, value), effect, error in zip(OTHER_VALUES.items(), effects, errors, strict=False):
        default = getattr(RouteParams(), name)
        print(f"| `{name}` | {default} | {value} | {effect:+.2f} ± {error:.2f} |")


if __name__ == "__main__":
    main()
