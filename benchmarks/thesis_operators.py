"""The toolbox's operators on turtle programs, at equal evaluations, one change at a time."""

import tempfile
from pathlib import Path

from thesis_runs import (
    EVALUATIONS,
    arguments,
    case_shape,
    dice_of,
    mean_of,
    print_header,
    print_row,
    trial,
)

from turtlegp import thesis
from turtlegp.evolution import Budget, Checkpoint
from turtlegp.sweep.workers import local_workers

CASES = (3, 4)
EARLIER_RUNS = 5

VARIANTS = (
    {},
    {"selection": "roulette"},
    *(
        {"selection": "roulette", "scaling": name}
        for name in ("power", "rank", "sigma", "boltzmann")
    ),
    *({"selection": name} for name in ("tournament", "weak-tournament", "uniform")),
    *({"replacement": name} for name in ("elitism", "replace-worst", "mu-plus-lambda")),
    {"replacement": "rank-culling", "selection": "uniform"},
    *({"crossover": name} for name in ("one-point", "two-point", "uniform", "none")),
    *({"niching": name} for name in ("sharing", "speciation")),
    {"restart_at_zero": True},
    *({"strategy": name} for name in ("hill-climbing", "annealing")),
)


def flags(variant):
    words = (f"--{name.replace('_', '-')} {value}" for name, value in variant.items())
    return f"`{' '.join(words).removesuffix(' True')}`" if variant else "the defaults"


def seeded_trial(case, seed, folder):
    """Half of the evaluations go to short runs, whose best programs start the last one."""
    shape, paths = case_shape(case), []
    for number in range(EARLIER_RUNS):
        paths.append(folder / f"{case}-{seed}-{number}")
        own_seed = -1 - (seed * EARLIER_RUNS + number)
        budget = Budget(evaluations=EVALUATIONS // 2 // EARLIER_RUNS, seed=own_seed)
        thesis.search(shape.cells, shape.items, budget, checkpoint=Checkpoint(paths[-1]))
    return trial(case, thesis.Settings(start_from=tuple(paths)), seed, EVALUATIONS // 2)


def print_means(name, means):
    print_row(name, *(cell for mean in means for cell in (dice_of(mean), mean.exact)))


def main():
    options = arguments(__doc__, runs=20)
    seeds = range(options.runs)
    print_header("Flags", *(cell for case in CASES for cell in (f"Dice, case {case}", "Exact")))
    with local_workers(options.workers) as workers, tempfile.TemporaryDirectory() as folder:
        for variant in VARIANTS:
            settings = thesis.Settings(**variant)
            runs = ([trial(case, settings, seed) for seed in seeds] for case in CASES)
            print_means(flags(variant), [mean_of(workers, trials) for trials in runs])
        runs = ([seeded_trial(case, seed, Path(folder)) for seed in seeds] for case in CASES)
        name = f"`--start-from` {EARLIER_RUNS} runs that take half of the evaluations"
        print_means(name, [mean_of(workers, trials) for trials in runs])


if __name__ == "__main__":
    main()
