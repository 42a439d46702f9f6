"""How often, how soon and with how many nodes `--method gp` is exact, with its defaults."""

import argparse
import time
from statistics import median

import numpy as np
from gp_runs import blueprint, measure, warm_up
from gp_shapes import SHAPES, THESIS_CASES
from thesis_runs import print_header, print_row

from turtlegp.search import Budget

TIME_LIMIT = 30
GROUPS = {"cases": THESIS_CASES, "shapes": list(SHAPES)}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="+", choices=[*GROUPS, *THESIS_CASES, *SHAPES])
    parser.add_argument("--runs", type=int, default=30, help="seeds, counted from 0")
    parser.add_argument("--cpu", action="store_true", help="CPU time of 1 worker, not wall of 2")
    options = parser.parse_args()
    clock, workers = (time.process_time, 1) if options.cpu else (time.perf_counter, 2)
    warm_up()
    print_header(
        "Target", "Blocks", "Exact", "Evaluations to exact", "Seconds to exact",
        "Seconds in all", "Nodes",
    )  # fmt: skip
    for name in (name for given in options.names for name in GROUPS.get(given, [given])):
        wanted = blueprint(name)
        runs = [
            measure(wanted, Budget(evaluations=10**8, seed=seed, workers=workers), clock=clock)
            for seed in range(options.runs)
        ]
        exact = sum(run.dice == 1 and run.seconds_to_exact <= TIME_LIMIT for run in runs)
        sizes = [run.size for run in runs]
        print_row(
            name,
            f"{np.count_nonzero(wanted.cells):,}",
            f"{exact}/{len(runs)}",
            f"{median(run.evaluations_to_exact for run in runs):,.0f}",
            f"{median(run.seconds_to_exact for run in runs):.2f}",
            f"{median(run.seconds for run in runs):.2f}",
            f"{median(sizes):,.0f} ({min(sizes):,}-{max(sizes):,})",
        )


if __name__ == "__main__":
    main()
