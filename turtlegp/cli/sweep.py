"""`turtlegp sweep`."""

import logging
from contextlib import AbstractContextManager
from pathlib import Path
from typing import TYPE_CHECKING

import click

from turtlegp.cli.terminal import force_option, json_option, notice, progress_bar, say, say_json
from turtlegp.errors import TurtleGPError
from turtlegp.text import counted

if TYPE_CHECKING:
    from turtlegp.sweep.config import Sweep
    from turtlegp.sweep.workers import Workers


@click.command("sweep")
@click.argument("config", type=click.Path(path_type=Path))
@click.option(
    "-o",
    "--output",
    metavar="DIR",
    type=click.Path(path_type=Path),
    help="Where to write.  [default: the file's name, with -results]",
)
@click.option(
    "--runs", type=click.IntRange(min=1), help="Runs of each combination, whatever the file says."
)
@click.option(
    "--workers", type=click.IntRange(1, 1024), help="Processes to use.  [default: one a core]"
)
@click.option("--scheduler", metavar="ADDRESS", help="Run on this dask.distributed cluster.")
@click.option("--dry-run", is_flag=True, help="Check the file and count its runs.")
@force_option
@json_option
def command(
    config: Path,
    output: Path | None,
    runs: int | None,
    workers: int | None,
    scheduler: str | None,
    dry_run: bool,
    force: bool,
    as_json: bool,
) -> None:
    """Run a search many times for each combination of settings in CONFIG, a TOML file.

    Each run is appended to runs.csv as it ends; means and plots follow. After Ctrl+C or a kill,
    the same command continues. The grid's keys are the flags of `turtlegp evolve`:

    \b
      method = "thesis"
      targets = ["thesis:3", "wall.schem"]
      runs = 10
      [grid]
      selection = ["fitness-proportionate", "tournament"]
      node_mutation = [0.01, 0.1]

    \b
    Examples:
      turtlegp sweep grid.toml -o results
      turtlegp sweep examples/thesis_sweep.toml --dry-run
      turtlegp sweep examples/thesis_sweep.toml --scheduler tcp://127.0.0.1:8786
    """
    from turtlegp.sweep.config import read_sweep

    if scheduler is not None and workers:
        raise click.UsageError("--workers is for local processes; a cluster brings its own")
    sweep = read_sweep(config, runs=runs)
    if dry_run:
        _describe(sweep, as_json)
    else:
        folder = output or Path(f"{config.stem}-results")
        _run(sweep, folder, _workers(workers, scheduler), force=force, as_json=as_json)


def _workers(count: int | None, scheduler: str | None) -> AbstractContextManager["Workers"]:
    from turtlegp.search import Budget
    from turtlegp.sweep.cluster import cluster_workers
    from turtlegp.sweep.workers import local_workers

    if scheduler is None:
        return local_workers(count or Budget().workers)
    # dask logs a traceback for each trouble that the sweep goes on to report in a line.
    logging.disable()
    return cluster_workers(scheduler, notice)


def _describe(sweep: "Sweep", as_json: bool) -> None:
    from turtlegp.cli.sweep_summary import describe_sweep, sweep_json
    from turtlegp.sweep.trial import Shape

    for name in sweep.targets:
        Shape.load(name, sweep)
    if as_json:
        say_json(sweep_json(sweep))
    else:
        say(*describe_sweep(sweep), "Next: the same command without --dry-run")


def _run(
    sweep: "Sweep",
    folder: Path,
    workers: AbstractContextManager["Workers"],
    *,
    force: bool,
    as_json: bool,
) -> None:
    from turtlegp.cli.search_progress import announce_compiling
    from turtlegp.cli.sweep_summary import describe_result, result_json
    from turtlegp.compiled import compile_notice
    from turtlegp.sweep.runner import run_sweep

    with compile_notice(announce_compiling), progress_bar("Sweeping") as advance:

        def show(made: int, missing: int) -> None:
            advance(made, missing, f"{counted(missing - made, 'run')} to go")

        result = run_sweep(sweep, folder, workers, force=force, on_progress=show)
    if len(result.scores) < sweep.total_runs:
        again = "repeat the command without --force" if force else "repeat the command"
        raise TurtleGPError(
            f"stopped after {len(result.scores):,} of {counted(sweep.total_runs, 'run')}, which "
            f"{folder} holds and sums up; {again} to continue"
        )
    if as_json:
        say_json(result_json(sweep, result, folder))
    else:
        say(*describe_result(sweep, result, folder))
