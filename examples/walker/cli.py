"""The walker's command line."""

import json
from typing import Any

import click

from command_line import POPULATION_FILE, SETTINGS, Monitor, RunOptions, plain_errors, run_options
from turtlegp.evolution import Budget, Evolution, load_population, run, save_population
from walker.animation import animate
from walker.breeding import EVALUATIONS, SELECTIONS, scheme, walking
from walker.gait import FRAMES, TRIAL_FACTOR, VERTICES, has_fallen, keeps_travelling, walk
from walker.language import GRAMMAR
from walker.physics import FRAME


@click.command(context_settings=SETTINGS)
@click.option(
    "--frames", default=FRAMES, type=click.IntRange(1, 100_000), help="Of training, 50 a second."
)
@click.option(
    "--selection", default="roulette", type=click.Choice(list(SELECTIONS)), help="Of parents."
)
@run_options(EVALUATIONS)
@plain_errors()
def main(frames: int, selection: str, **shared: Any) -> None:
    """Evolve a two-legged walker, then try it for five times as long as it was trained.

    \b
    Examples:
      python examples/walker --seed 3
      python examples/walker --load out/walker-1/population.zip --frames 2000
    """
    options, problem = RunOptions(**shared), walking(frames)
    champions = [best for path in options.load for best in load_population(path, problem)[:1]]
    folder = options.make_folder("walker")
    evolution = Evolution(problem, scheme(selection, options.population), seeds=champions)
    monitor = Monitor(options.evaluations)
    with monitor as on_step:
        budget = Budget(evaluations=options.evaluations, seed=options.seed)
        result = run(evolution, budget, on_step=on_step)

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
        "trial_distance": float(trial[-1, 0, 0]),
        "fell": has_fallen(trial),
        "keeps_travelling": keeps_travelling(trial, frames),
        "programs": programs,
        "output": str(folder),
    }
    if options.as_json:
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
