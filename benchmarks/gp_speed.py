"""`--method gp` beside DEAP on the thesis's cuboid, in CPU time on one core.

One run measures the time to an exact program, and then the speed at which both evaluate the same
whole programs. It needs the `bench` extra.
"""

import argparse
import math
from statistics import median
from time import process_time

import deap.gp
import gp_deap
import numba
import numpy as np
from gp_runs import blueprint, measure, warm_up
from thesis_runs import print_header, print_row

from turtlegp import gp
from turtlegp.gp.grid import Residual
from turtlegp.gp.interpreter import RunMemory, RunRules, execute, undo
from turtlegp.search import Budget

PROGRAMS = 3000
PASSES = 100  # Over the programs, for our side, so that its time is long enough to measure.
RULES = RunRules(2 * gp_deap.PARAMETERS.idle_steps)


def deap_run(start, seed, seconds):
    """A search, and its seconds and evaluations to an exact program."""
    search, started = gp_deap.Search(start, seed), process_time()
    while not search.program.is_exact and process_time() - started < seconds:
        search.advance()
    found = process_time() - started, search.evaluations
    return search, found if search.program.is_exact else (math.inf, math.inf)


def our_run(wanted, seed):
    settings = gp.Settings(patience=0, without=("truncation",))  # DEAP has none.
    run = measure(wanted, Budget(seed=seed, workers=1), settings, process_time)
    return run.seconds_to_exact, run.evaluations_to_exact


@numba.njit(_nrt=False)  # As in the search's own kernels.
def evaluate_all(genomes, lengths, start, memory, rules, results):
    for row in range(len(genomes)):
        end = execute(genomes[row], lengths[row], start, memory, rules)
        undo(start, memory, end.filled)
        results[row, 0], results[row, 1] = end.filled, end.position if end.clean else -1
        results[row, 2] = end.steps - end.skipped


def our_evaluation(start, programs):
    """Seconds for the programs, and for each its blocks, its end and the steps that ran."""
    genomes = [gp_deap.genes_of(program) for program in programs]
    lengths = np.array([len(genes) for genes in genomes])
    rows = np.array([np.resize(genes, lengths.max()) for genes in genomes])
    results = np.zeros((len(rows), 3), np.int64)
    arguments = rows, lengths, start, RunMemory.on(start, lengths.max() + 1), RULES, results
    evaluate_all(*arguments)
    started = process_time()
    for _ in range(PASSES):
        evaluate_all(*arguments)
    return (process_time() - started) / PASSES, results


def deap_evaluation(search, programs):
    """Seconds to compile the programs and seconds to run them, and the same results."""
    turtle, results, compiling, running = search.turtle, [], 0, 0
    turtle.start_from(search.start, RULES.idle_steps)
    for first in range(0, len(programs), gp_deap.POPULATION):
        generation = programs[first : first + gp_deap.POPULATION]
        started = process_time()
        compiled = [deap.gp.compile(program, search.primitives) for program in generation]
        halfway = process_time()
        for program in compiled:
            clean = turtle.run(program)
            results.append((len(turtle.filled), turtle.position if clean else -1, turtle.steps))
        compiling, running = compiling + halfway - started, running + process_time() - halfway
    return compiling, running, np.array(results)


def compare_searches(wanted, start, seeds, seconds):
    """Print a table, and return DEAP's searches."""
    searches, theirs = zip(*(deap_run(start, seed, seconds) for seed in seeds), strict=True)
    print_header("Search", "Exact", "Seconds to exact", "Evaluations to exact")
    for name, runs in ("DEAP", theirs), ("gp", [our_run(wanted, seed) for seed in seeds]):
        times, evaluations = zip(*runs, strict=True)
        print_row(
            name,
            f"{sum(map(math.isfinite, times))}/{len(times)}",
            f"{median(times):.3g} ({min(times):.3g}-{max(times):.3g})",
            f"{median(evaluations):,.0f}",
        )
    return searches


def compare_evaluation(start, searches):
    search, wholes = searches[0], [search.whole_tree() for search in searches if search.pieces]
    parents = (search.toolbox.clone(wholes[number % len(wholes)]) for number in range(PROGRAMS))
    sets = {
        "Mutants of DEAP's final programs": [search.toolbox.mutate(one)[0] for one in parents],
        "Random trees": [search.random_tree() for _ in range(PROGRAMS)],
    }
    print_header(
        "Programs", "Nodes", "Steps run in each, DEAP / gp", "Steps a second, DEAP",
        "Steps a second, gp", "Ratio", "Ratio without DEAP's compile",
    )  # fmt: skip
    for name, programs in sets.items():
        compiling, running, theirs = deap_evaluation(search, programs)
        seconds, ours = our_evaluation(start, programs)
        assert np.array_equal(theirs[:, :2], ours[:, :2]), "the two evaluators disagree"
        their_steps, our_steps = theirs[:, 2].sum(), ours[:, 2].sum()
        their_rate, our_rate = their_steps / (compiling + running), our_steps / seconds
        print_row(
            name,
            f"{sum(map(len, programs)) / PROGRAMS:.0f}",
            f"{their_steps / PROGRAMS:.0f} / {our_steps / PROGRAMS:.0f}",
            f"{their_rate:,.0f}",
            f"{our_rate:,.0f}",
            f"{our_rate / their_rate:.0f}",
            f"{our_rate / (their_steps / running):.0f}",
        )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=7, help="seeds, counted from 0")
    parser.add_argument("--seconds", type=float, default=30, help="when DEAP begins no new piece")
    options = parser.parse_args()
    wanted = blueprint("thesis:5")
    start = Residual.start(wanted.cells, wanted.items)
    warm_up()
    searches = compare_searches(wanted, start, range(options.runs), options.seconds)
    print()
    compare_evaluation(start, searches)


if __name__ == "__main__":
    main()
