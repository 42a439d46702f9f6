"""What each ingredient of `--method gp` buys: the search without it, at the default budget.

A run ends when its patience does. The default's other limit, a minute, is replaced by a number of
evaluations, so that the figures do not depend on the machine.
"""

import argparse
import math
from statistics import mean, variance
from time import process_time

from gp_runs import blueprint, measure, warm_up
from thesis_runs import print_header, print_row

from turtlegp import gp
from turtlegp.search import Budget

SHAPES = ["thesis:5", "table", "stairs", "hollow-box", "hut"]
INGREDIENTS = list(filter(gp.Settings().uses, gp.INGREDIENTS))
MOST_EVALUATIONS = 10_000_000
# Their effects are large, or their runs long, so they get fewer seeds.
COARSE = ("residual", "shaping", "openness", "loops", "restarts", "registers")


def runs_without(ingredient, seeds, options):
    """For each shape, a run for each seed."""
    settings = gp.Settings(without=(ingredient,), plain=options.plain, patience=options.patience)
    budgets = [Budget(evaluations=MOST_EVALUATIONS, seed=seed, workers=1) for seed in seeds]
    return [
        [measure(blueprint(name), budget, settings, process_time) for budget in budgets]
        for name in options.shapes
    ]


def logs(runs, figure):
    return [math.log(getattr(run, figure)) for run in runs if run.dice == 1]


def ratio(lacking, whole, figure):
    """The geometric mean over the shapes that have exact runs, with its 95% interval."""
    pairs = [[logs(runs, figure) for runs in pair] for pair in zip(lacking, whole, strict=True)]
    pairs = [(ours, base) for ours, base in pairs if ours and len(base) > 1]
    if not pairs:
        return ""
    shift = mean(mean(ours) - mean(base) for ours, base in pairs)
    spread = sum(
        variance(ours if len(ours) > 1 else base) / len(ours) + variance(base) / len(base)
        for ours, base in pairs
    )
    margin = 2 * math.sqrt(spread) / len(pairs)
    middle, low, high = (math.exp(shift + side) for side in (0, -margin, margin))
    return f"{middle:.2f} ({low:.2f}-{high:.2f})"


def print_runs(name, by_shape, whole):
    runs = [run for shape in by_shape for run in shape]
    sizes = [logs(shape, "size") for shape in by_shape]
    figures = "size", "evaluations_to_exact"
    print_row(
        name,
        f"{sum(run.dice == 1 for run in runs)}/{len(runs)}",
        *(f"{math.exp(mean(each)):.0f}" if each else "-" for each in sizes),
        *("1" if by_shape is whole else ratio(by_shape, whole, figure) for figure in figures),
        f"{mean(run.seconds for run in runs):.1f}",
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("ingredients", nargs="*", default=INGREDIENTS, help="a,b omits both")
    parser.add_argument("--runs", type=int, default=10, help="seeds; the whole search gets twice")
    parser.add_argument("--coarse-runs", type=int, default=3, help=f"seeds for {', '.join(COARSE)}")
    parser.add_argument("--first-seed", type=int, default=0)
    parser.add_argument("--shapes", nargs="+", default=SHAPES)
    parser.add_argument("--plain", action="store_true")
    parser.add_argument("--patience", type=int, default=gp.Settings().patience)
    options = parser.parse_args()
    first = options.first_seed
    warm_up()
    print_header(
        "Without",
        "Exact",
        *options.shapes,
        "Size ratio",
        "Ratio of evaluations to exact",
        "CPU seconds a run",
    )
    whole = runs_without("", range(first, first + 2 * options.runs), options)
    print_runs("(nothing)", whole, whole)
    for ingredient in options.ingredients:
        count = options.coarse_runs if ingredient in COARSE else options.runs
        lacking = runs_without(ingredient, range(first, first + count), options)
        print_runs(f"`{ingredient}`", lacking, whole)


if __name__ == "__main__":
    main()
