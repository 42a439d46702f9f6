"""`--method thesis` beside the thesis: at its best settings, and across its whole grid.

The thesis's figures and settings are from the logs that its author, Tudor Iacobescu, published.
"""

import random
from pathlib import Path

from thesis_runs import arguments, dice_of, mean_of, print_header, print_row, trial

from turtlegp.sweep.config import read_sweep
from turtlegp.sweep.workers import local_workers
from turtlegp.thesis import Settings

GRID = Path(__file__).parent.parent / "examples" / "thesis_sweep.toml"
GRID_CASE = 3
GRID_RUNS_PER_RUN = 8

PROPORTIONATE, TOURNAMENT = "fitness-proportionate", "tournament"
SHARED = ("depth_softener", "subtree_mutation", "node_mutation", "crossover_rate")
PARAMETERS = {
    PROPORTIONATE: (*SHARED, "pressure"),
    TOURNAMENT: (*SHARED, "tournament_size", "tournament_p"),
}

# By case and selection: the best combination, its mean Dice and its mean depth.
BEST = {
    (1, PROPORTIONATE): ((1, 0, 0.001, 0.75, 5), 1.000, 1.00),
    (1, TOURNAMENT): ((1, 0, 0, 0.5, 7, 0.8), 1.000, 1.00),
    (2, PROPORTIONATE): ((10, 0, 0.05, 0.5, 5), 0.856, 2.77),
    (2, TOURNAMENT): ((10, 0.01, 0.001, 0.9, 2, 1), 0.800, 2.40),
    (3, PROPORTIONATE): ((10, 0.001, 0.05, 0.5, 5), 0.616, 2.60),
    (3, TOURNAMENT): ((10, 0.02, 0.05, 0.75, 7, 1), 0.582, 2.03),
    (4, PROPORTIONATE): ((10, 0.05, 0.1, 0.9, 1), 0.667, 2.00),
    (4, TOURNAMENT): ((10, 0.05, 0.1, 0.5, 2, 0.8), 0.645, 2.37),
    (5, PROPORTIONATE): ((1, 0.001, 0.05, 0.9, 5), 0.005, 2.83),
    (5, TOURNAMENT): ((6, 0.001, 0.05, 0.5, 2, 0.8), 0.002, 2.80),
}

# The mean Dice and depth of all its combinations on `GRID_CASE`.
WHOLE_GRID = {PROPORTIONATE: (0.466, 1.72), TOURNAMENT: (0.450, 1.45)}

COLUMNS = (
    "Case",
    "Selection",
    "Dice, thesis",
    "Dice, here",
    "Depth, thesis",
    "Depth, here",
    "Exact",
)


def compare(workers, case, selection, settings, dice, depth):
    ours = mean_of(workers, (trial(case, one, seed) for seed, one in enumerate(settings)))
    depths = f"{depth:.2f}", f"{ours.depth:.2f}"
    exact = f"{ours.exact}/{ours.runs}"
    print_row(case, selection, f"{dice:.3f}", dice_of(ours), *depths, exact)


def main():
    options = arguments(__doc__, runs=30)
    grid = [combination.settings for combination in read_sweep(GRID).combinations]
    with local_workers(options.workers) as workers:
        print_header(*COLUMNS)
        for (case, selection), (values, *figures) in BEST.items():
            chosen = dict(zip(PARAMETERS[selection], values, strict=True))
            settings = Settings(selection=selection, **chosen)
            compare(workers, case, selection, [settings] * options.runs, *figures)
        print()
        print_header(*COLUMNS)
        for selection, figures in WHOLE_GRID.items():
            among = [settings for settings in grid if settings.selection == selection]
            sample = random.Random(0).choices(among, k=GRID_RUNS_PER_RUN * options.runs)
            compare(workers, GRID_CASE, selection, sample, *figures)


if __name__ == "__main__":
    main()
