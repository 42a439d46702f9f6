"""The walker's command line."""

import json
from pathlib import Path

import click

from command_line import POPULATION_FILE, SETTINGS, Monitor, make_folder, plain_errors, run_options
from turtlegp.evolution import Budget, Evolution, load_population, run, save_population
from walker.animation import animate
from walker.breeding import EVALUATIONS, SELECTIONS, scheme, walking
from walker.gait import FRAMES, TRIAL_FACTOR, VERTICES, fitness, has_fallen, keeps_travelling, walk
from walker.language import GRAMMAR
from walker.physics import FRAME


@click.command(context_settings=SETTINGS)
@click.option(
    "--frames", default=FRAMES, type=click.IntRange(1, 100_000), help="Of training, 50 a second."
)
@click.option("--selection", default="roulette", type=click.Choice(list(SELECTIONS)))
@run_options(EVALUATIONS)
@plain_errors()
def main(
    frames: int,
    selection: str,
    seed: int,
    evaluations: int,
    population: int,
    load: tuple[Path, ...],
    output: Path | None,
    force: bool,
    as_json: bool,
) -> None:
    """Evolve a two-legged walker, then try it for five times as long as it was trained.

    \b
    Examples:
      python examples/walker --seed 3
      python examples/walker --load out/walker-1/population.zip --frames 2000
    """
    problem = walking(frames)
    champions = [best for path in load for best in load_population(path, problem)[:1]]
    folder = make_folder(output, "walker", force=force)
    evolution = Evolution(problem, scheme(selection, population), seeds=champions)
    monitor = Monitor(evaluations)
    with monitor as on_step:
        result = run(evolution, Budget(evaluations=evaluations, seed=seed), on_step=on_step)

    trial = walk(result.best, TRIAL_FACTOR * frames)
    programs = dict(zip(VERTICES, map(GRAMMAR.render, result.best), strict=True))
    monitor.write_curve(folder)
    save_population(folder / POPULATION_FILE, problem, [result.best, *evolution.population])
    (folder / "gait.svg").write_text(animate(trial), encoding="utf-8")
    summary = {
        "first": result.history[0].fitness,
        "best": result.fitness,
        "mean": monitor.mean,
        "evaluations": result.evaluations,
        "frames": frames,
        "trial_frames": TRIAL_FACTOR * frames,
        "trial_distance": fitness(trial),
        "keeps_travelling": keeps_travelling(trial, frames),
        "programs": programs,
        "output": str(folder),
    }
    if as_json:
        click.echo(json.dumps(summary, indent=2))
        return
    for vertex, program in programs.items():
        click.echo(f"{vertex}: {program}\n")
    click.echo(
        f"In {frames * FRAME:g} s the first generation's best went {summary['first']:.1f} m, and "
        f"the best of {result.evaluations:,} went {result.fitness:.1f} m."
    )
    ending = f"{trial[-1, 0, 0]:.1f} m after {(len(trial) - 1) * FRAME:g} s"
    click.echo(f"Left to go on, it {'fell at' if has_fallen(trial) else 'was at'} {ending}.")
    click.echo(f"Next: open {folder / 'gait.svg'} in a browser.")
