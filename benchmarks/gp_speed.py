"""Evaluations a second on the thesis's cuboid: DEAP, and `--method gp` on one and two cores.

Each figure covers selection, variation and evaluation. Needs the `bench` extra and an idle machine.
"""

import argparse
import time
from statistics import median

import gp_deap
from gp_runs import blueprint, warm_up
from thesis_runs import print_header, print_row

from turtlegp import evolution, gp
from turtlegp.gp.grid import Residual
from turtlegp.gp.strategy import Piecewise
from turtlegp.search import Budget

EVALUATIONS = 5_000_000


def deap_rate(wanted, seconds):
    """Evaluations a second, and steps an evaluation."""
    search, started = gp_deap.Search(wanted.cells), time.perf_counter()
    while (spent := time.perf_counter() - started) < seconds:
        search.advance()
    return search.evaluations / spent, search.turtle.steps / search.evaluations


def our_rate(wanted, seed, workers):
    strategy = Piecewise(Residual.start(wanted.cells, wanted.items), gp.Settings(patience=10**15))
    budget, records = Budget(evaluations=EVALUATIONS, seed=seed, workers=workers), []
    started = time.perf_counter()
    result = evolution.run(strategy, budget, on_step=records.append)
    spent = time.perf_counter() - started
    steps = sum(record.details["steps"] for record in records)
    return result.evaluations / spent, steps / result.evaluations


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=5, help="seeds for our side")
    parser.add_argument("--seconds", type=float, default=8, help="how long DEAP runs")
    options = parser.parse_args()
    wanted = blueprint("thesis:5")
    warm_up()
    rows = {"DEAP, 1 core": deap_rate(wanted, options.seconds)}
    pairs = [[our_rate(wanted, seed, cores) for cores in (1, 2)] for seed in range(options.runs)]
    for name, runs in zip(("gp, 1 core", "gp, 2 cores"), zip(*pairs, strict=True), strict=True):
        rows[name] = [median(figures) for figures in zip(*runs, strict=True)]
    print_header("Search", "Evaluations a second", "Steps an evaluation")
    for name, (rate, steps) in rows.items():
        print_row(name, f"{rate:,.0f}", f"{steps:.0f}")
    deap, one, two = (rate for rate, _ in rows.values())
    print(f"\nOne core: {one / deap:.0f} times DEAP. Two cores: {two / one:.2f} times one.")


if __name__ == "__main__":
    main()
