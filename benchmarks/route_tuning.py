"""Tune the priorities that steer the construction of routes.

python benchmarks/route_tuning.py FOLDER [--generations 60] [--width 4]

FOLDER holds the test buildings. None of the parts that are used here is among the ten buildings
whose results are reported. The search is a separable evolution strategy with weighted
recombination, on the mean logarithm of the ticks of one constructed route for each part.
"""

import argparse
from pathlib import Path

import numpy as np

import turtlegp
from turtlegp.plan.blueprint import Blueprint
from turtlegp.route.construct.priorities import Priorities
from turtlegp.route.planner import BuildTask
from turtlegp.route.worker import RouteWorker
from turtlegp.route.worksite import Worksite

# A file, the corners of the part to keep, and a block to build everything of.
PARTS = [
    ("mansion.litematic", ((12, 0, 6), (27, 15, 21)), None),
    ("mansion.litematic", ((0, 8, 0), (19, 27, 19)), None),
    ("mansion.litematic", ((20, 8, 20), (38, 27, 39)), "stone"),
    ("battleship.schem", ((78, 14, 6), (92, 26, 24)), None),
    ("island_house.schem", ((18, 30, 48), (33, 43, 63)), None),
    ("rose_farm.litematic", None, None),
    ("player_statue.schem", None, "stone"),
]
CHILDREN, PARENTS = 16, 5
FIRST_SPREAD, LAST_SPREAD = 0.12, 0.04


def tuning_worksites(folder: Path) -> list[Worksite]:
    targets = (turtlegp.load(folder / name, crop=crop, material=one) for name, crop, one in PARTS)
    return [BuildTask.of(Blueprint.of(target), None, clear=False).worksite for target in targets]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--generations", type=int, default=60)
    parser.add_argument("--width", type=int, default=4)
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()

    workers = [RouteWorker(worksite) for worksite in tuning_worksites(options.folder)]

    def cost(weights: np.ndarray) -> float:
        priorities = Priorities(*weights.tolist())
        return np.mean([np.log(each.decode(priorities, options.width).ticks) for each in workers])

    rng, mean = np.random.default_rng(options.seed), np.array(Priorities())
    shares = np.log(PARENTS + 0.5) - np.log(np.arange(1, PARENTS + 1))
    first = cost(mean)
    for spread in np.geomspace(FIRST_SPREAD, LAST_SPREAD, options.generations):
        # Mirrored pairs, with larger steps for larger weights.
        changes = rng.normal(0, spread, (CHILDREN // 2, len(mean))) * np.maximum(2 * abs(mean), 1)
        children = mean + np.concatenate([changes, -changes])
        best = np.argsort([cost(child) for child in children])[:PARENTS]
        mean = np.average(children[best], axis=0, weights=shares)
        print(
            f"{np.exp(cost(mean) - first):.3f} of the ticks with {mean.round(2).tolist()}",
            flush=True,
        )
    for name, weight in zip(Priorities._fields, mean, strict=True):
        print(f"{name}: float = {weight:.2f}")


if __name__ == "__main__":
    main()
