"""What the benchmarks of `--method thesis` share."""

import argparse

from turtlegp.sweep.means import Mean
from turtlegp.sweep.trial import Key, Shape, Trial
from turtlegp.world.commands import Item
from turtlegp.world.site import Target

EVALUATIONS = 50_000


def arguments(description, runs):
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--runs", type=int, default=runs, help="seeds, counted from 0")
    parser.add_argument("--workers", type=int, default=2)
    return parser.parse_args()


def case_shape(case):
    return Shape(Target.thesis(f"thesis:{case}").area.cells, (Item("minecraft:stone"),))


def trial(case, settings, seed, evaluations=EVALUATIONS):
    return Trial(Key(f"thesis:{case}", (), seed), case_shape(case), settings, seed, evaluations)


def mean_of(workers, trials):
    return Mean.of([score for _, score in workers.scores(trials)])


def dice_of(mean):
    return f"{mean.dice:.3f} ± {mean.dice_error:.3f}"


def print_row(*cells):
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def print_header(*cells):
    print_row(*cells)
    print_row(*["---"] * len(cells))
