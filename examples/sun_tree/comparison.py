"""Sexual against asexual breeding, from the same first generations and at equal evaluations."""

from collections.abc import Iterable
from statistics import fmean, stdev
from typing import NamedTuple

from sun_tree.breeding import CROSSOVER_RATES, scheme, sunlight
from sun_tree.garden import Garden
from turtlegp.evolution import Budget, Evolution, run


class Trial(NamedTuple):
    """The best fitness of a run's first generation, and of the run."""

    first: float
    best: float


Runs = dict[str, list[Trial]]


def compare(garden: Garden, seeds: Iterable[int], evaluations: int, population: int) -> Runs:
    """Run each way of breeding with each seed."""
    problem = sunlight(garden)
    runs: Runs = {breeding: [] for breeding in CROSSOVER_RATES}
    for seed in seeds:
        for breeding, trials in runs.items():
            budget = Budget(evaluations=evaluations, seed=seed, workers=1)
            result = run(Evolution(problem, scheme(breeding, population)), budget)
            if result.interrupted:
                raise KeyboardInterrupt  # A run cut short would bias the comparison.
            trials.append(Trial(result.history[0].fitness, result.fitness))
    return runs


def comparison_table(runs: Runs) -> str:
    """Means over the seeds, of which there must be two or more."""
    lines = ["breeding   first    best  deviation  seeds won"]
    for breeding, trials in runs.items():
        firsts, bests = zip(*trials, strict=True)
        lines.append(
            f"{breeding:8} {fmean(firsts):7.2f} {fmean(bests):7.2f} {stdev(bests):10.2f}  "
            f"{_wins(runs, breeding)} of {len(trials)}"
        )
    return "\n".join(lines)


def comparison_json(runs: Runs) -> dict[str, object]:
    """The highest `first` and `best` of any run, and the figures of each way of breeding."""
    everything = [trial for trials in runs.values() for trial in trials]
    return {
        "first": max(trial.first for trial in everything),
        "best": max(trial.best for trial in everything),
        **{
            breeding: {
                "mean_best": fmean(trial.best for trial in trials),
                "seeds_won": _wins(runs, breeding),
                "runs": [trial._asdict() for trial in trials],
            }
            for breeding, trials in runs.items()
        },
    }


def _wins(runs: Runs, breeding: str) -> int:
    (rivals,) = (trials for other, trials in runs.items() if other != breeding)
    return sum(own.best > rival.best for own, rival in zip(runs[breeding], rivals, strict=True))
