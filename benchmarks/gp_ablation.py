"""What each ingredient of `--method gp` buys: the search without it, at equal evaluations."""

import argparse
from statistics import mean, median

from gp_runs import blueprint, measure
from thesis_runs import print_header, print_row

from turtlegp import gp
from turtlegp.search import Budget

COLUMNS = [
    ("thesis:5", 50_000),
    ("thesis:5", 1_000_000),
    ("hollow-box", 50_000),
    ("hollow-box", 1_000_000),
    ("noise", 1_000_000),
]


def summary(runs):
    """Exact runs, and their median size; the mean Dice unless all were exact."""
    sizes = [run.size for run in runs if run.dice == 1]
    parts = [f"{len(sizes)}/{len(runs)}"]
    if sizes:
        parts.append(f"{median(sizes):,.0f} nodes")
    if len(sizes) < len(runs):
        parts.append(f"Dice {mean(run.dice for run in runs):.3f}")
    return ", ".join(parts)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=10, help="seeds, counted from 0")
    seeds = range(parser.parse_args().runs)
    print_header("Without", *(f"{name}, {evaluations:,}" for name, evaluations in COLUMNS))
    for ingredient in ["", *gp.INGREDIENTS]:
        # Endless patience, so that no run stops before it has had its evaluations.
        settings = gp.Settings(without=(ingredient,), patience=10**15)
        cells = []
        for name, evaluations in COLUMNS:
            budgets = (Budget(evaluations=evaluations, seed=seed, workers=1) for seed in seeds)
            cells.append(summary([measure(blueprint(name), each, settings) for each in budgets]))
        print_row(ingredient or "(nothing)", *cells)


if __name__ == "__main__":
    main()
