"""Whether GP earns a share of `--method auto`: its exact programs beside routes, on small shapes.

The route gets little effort, which favours GP.
"""

import argparse
from statistics import median

from gp_shapes import THESIS_CASES, target
from thesis_runs import print_header, print_row

from turtlegp import Budget, evolve
from turtlegp.program import tree

# The suite's shapes of up to 64 blocks.
SHAPES = [*THESIS_CASES, "floor", "wall", "pillars", "table", "chessboard", "striped-wall"]
MEASURES = (lambda plan: plan.cost.ticks), (lambda plan: tree.size(plan.program))


def plans(name, method, evaluations, runs):
    budgets = (Budget(evaluations=evaluations, seed=seed, workers=1) for seed in range(runs))
    return [evolve(target(name), method=method, budget=budget) for budget in budgets]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=10, help="seeds, counted from 0")
    parser.add_argument("--gp-evaluations", type=int, default=200_000)
    parser.add_argument("--route-evaluations", type=int, default=200)
    options = parser.parse_args()
    print_header(
        "Target", "Ticks, route", "Ticks, GP", "GP is faster", "Nodes, route", "Nodes, GP",
        "GP is smaller",
    )  # fmt: skip
    for name in SHAPES:
        routes = plans(name, "route", options.route_evaluations, options.runs)
        rivals = plans(name, "gp", options.gp_evaluations, options.runs)
        cells = []
        for measure in MEASURES:
            pairs = zip(rivals, routes, strict=True)
            wins = sum(ours.dice == 1 and measure(ours) < measure(route) for ours, route in pairs)
            cells += [f"{median(map(measure, each)):,g}" for each in (routes, rivals)]
            cells.append(f"{wins}/{options.runs}")
        print_row(name, *cells)


if __name__ == "__main__":
    main()
