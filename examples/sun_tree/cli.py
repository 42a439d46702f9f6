"""The sun tree's command line."""

import json
import math
import sys
from typing import Any

import click

import turtlegp
from command_line import POPULATION_FILE, SETTINGS, Monitor, RunOptions, plain_errors, run_options
from sun_tree.breeding import CROSSOVER_RATES, EVALUATIONS, scheme, sunlight
from sun_tree.comparison import compare, comparison_json, comparison_table
from sun_tree.display import as_structure, as_text
from sun_tree.garden import DAY, Garden, Obstacle, Sun
from sun_tree.growth import Nursery
from turtlegp.evolution import Budget, Evolution, load_population, run, save_population

COMPARED_SEEDS = 20


def _sun(text: str) -> Sun:
    try:
        azimuth, elevation = map(float, text.split(","))
    except ValueError:
        raise ValueError(f"{text!r} is not two numbers, such as 180,45") from None
    return Sun(azimuth, elevation)


def _obstacle(text: str) -> Obstacle:
    try:
        (x, y, z), (far_x, far_y, far_z) = (map(int, cell.split(",")) for cell in text.split(":"))
    except ValueError:
        raise ValueError(f"{text!r} is not two corners, such as 2,0,-7:3,9,7") from None
    return Obstacle((x, y, z), (far_x, far_y, far_z))


@click.command(context_settings=SETTINGS)
@click.option(
    "--sun",
    "suns",
    type=_sun,
    multiple=True,
    metavar="AZIMUTH,ELEVATION",
    help="Degrees from north and above the horizon; repeatable. Default: 120,45 180,75 240,45.",
)
@click.option(
    "--obstacle",
    "obstacles",
    type=_obstacle,
    multiple=True,
    metavar="X,Y,Z:X,Y,Z",
    help="A solid box, east, up and south of the stem's foot; repeatable.",
)
@click.option("--branches", default=Garden.branches, type=click.IntRange(0, 200), help="At most.")
@click.option("--leaves", default=Garden.leaves, type=click.IntRange(1, 2000), help="At most.")
@click.option(
    "--breeding",
    default="sexual",
    type=click.Choice(list(CROSSOVER_RATES)),
    help="Whether a child has two parents or one.",
)
@click.option(
    "--compare",
    "comparing",
    is_flag=True,
    help=f"Only compare the ways of breeding, over {COMPARED_SEEDS} seeds.",
)
@run_options(EVALUATIONS)
@plain_errors()
def main(
    suns: tuple[Sun, ...],
    obstacles: tuple[Obstacle, ...],
    branches: int,
    leaves: int,
    breeding: str,
    comparing: bool,
    **shared: Any,
) -> None:
    """Evolve a tree to catch sunlight, and write it as a schematic.

    \b
    Examples:
      python examples/sun_tree --sun 180,45 --obstacle -7,0,3:7,7,3 --branches 6 --leaves 80
      python examples/sun_tree --load out/sun_tree-1/population.zip --sun 0,90
    """
    options, garden = RunOptions(**shared), Garden(suns or DAY, obstacles, branches, leaves)
    if comparing:
        _report_comparison(garden, options)
        return
    problem, nursery = sunlight(garden), Nursery(garden)
    earlier = [load_population(path, problem) for path in options.load]
    share = math.ceil(options.population / max(len(earlier), 1))
    seeds = [genome for trees in earlier for genome in trees[:share]]
    folder = options.make_folder("sun_tree")
    evolution = Evolution(problem, scheme(breeding, options.population), seeds=seeds)
    monitor = Monitor(options.evaluations, lambda: as_text(nursery.grow(evolution.best()), garden))
    with monitor as on_step:
        # One worker: a tree is scored sooner than it is handed to a thread.
        budget = Budget(evaluations=options.evaluations, seed=options.seed, workers=1)
        result = run(evolution, budget, on_step=on_step)

    tree, schematic = nursery.grow(result.best), folder / "tree.schem"
    fittest_first = [evolution.population[index] for index in (-evolution.fitness).argsort()]
    monitor.write_curve(folder)
    save_population(folder / POPULATION_FILE, problem, fittest_first)
    turtlegp.save(as_structure(tree), schematic)
    summary = {
        "first": result.history[0].fitness,
        "best": result.fitness,
        "mean": monitor.mean,
        "evaluations": result.evaluations,
        "branches": tree.branch_count,
        "leaves": len(tree.leaves),
        "schematic": str(schematic),
        "output": str(folder),
    }
    if options.as_json:
        click.echo(json.dumps(summary, indent=2))
        return
    click.echo(as_text(tree, garden))
    click.echo(
        f"\nRoom was found for {summary['branches']} of {branches} branches and "
        f"{len(tree.leaves)} of {leaves} leaves.\nLight caught, in block faces: best "
        f"{result.fitness:.1f}, mean {monitor.mean:.1f}, first generation's best "
        f'{summary["first"]:.1f}.\nNext: turtlegp build "{schematic}" --emulator'
    )


def _report_comparison(garden: Garden, options: RunOptions) -> None:
    if options.load or options.output:
        raise click.UsageError("--compare reads and writes no files; drop --load and --output")
    seeds = range(options.seed, options.seed + COMPARED_SEEDS)
    with click.progressbar(seeds, file=sys.stderr, hidden=not sys.stderr.isatty()) as counted:
        runs = compare(garden, counted, options.evaluations, options.population)
    if options.as_json:
        click.echo(json.dumps(comparison_json(runs), indent=2))
    else:
        click.echo(comparison_table(runs))
