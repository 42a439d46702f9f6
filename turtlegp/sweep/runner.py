"""A whole sweep: the runs that its folder lacks, then the summaries."""

import hashlib
from collections.abc import Callable, Mapping
from contextlib import AbstractContextManager, suppress
from dataclasses import dataclass, replace
from pathlib import Path

from turtlegp.errors import TurtleGPError
from turtlegp.evolution.storage import MAX_BYTES
from turtlegp.files import read_bytes
from turtlegp.sweep.config import Sweep
from turtlegp.sweep.means import Means
from turtlegp.sweep.run_log import MANIFEST, RUNS, RunLog
from turtlegp.sweep.summaries import SUMMARIES, remove_summaries, write_summaries
from turtlegp.sweep.trial import Key, Score, Shape, trials
from turtlegp.sweep.workers import Workers


@dataclass(frozen=True)
class SweepResult:
    """The finished runs, how many of them the folder held already, and what they say."""

    scores: Mapping[Key, Score]
    resumed: int
    means: Means


def run_sweep(
    sweep: Sweep,
    folder: Path,
    workers: AbstractContextManager[Workers],
    *,
    force: bool = False,
    on_progress: Callable[[int, int], None] | None = None,
) -> SweepResult:
    """Make the missing runs. Ctrl+C stops early, with summaries for those that are finished.

    `on_progress` hears how many are made, and of how many missing.
    """
    shapes = {name: Shape.load(name, sweep) for name in sweep.targets}
    _check_folder(folder, force)
    _try_out(sweep, shapes)
    with workers as started:
        log = RunLog(folder, sweep, _inputs(sweep, shapes), force=force)
        resumed = len(log.scores)
        if not resumed:
            remove_summaries(folder)
        with suppress(KeyboardInterrupt):
            for trial, score in started.scores(trials(sweep, shapes, log.scores)):
                log.add(trial.key, score)
                if on_progress:
                    on_progress(len(log.scores) - resumed, sweep.total_runs - resumed)
    log.sort()
    means = Means.of(sweep, log.scores)
    if log.scores:
        write_summaries(folder, sweep, means)
    return SweepResult(log.scores, resumed, means)


def _check_folder(folder: Path, force: bool) -> None:
    """Refuse to replace files that no sweep wrote."""
    try:
        if folder.is_file():
            raise TurtleGPError(f"{folder} is a file; name a folder with -o")
        taken = [name for name in (RUNS, MANIFEST, *SUMMARIES) if (folder / name).exists()]
    except OSError as cause:
        raise TurtleGPError(f"cannot use {folder}: {cause.strerror}; choose another -o") from None
    if taken and RUNS not in taken and not force:
        raise TurtleGPError(f"{folder / taken[0]} exists; choose another -o, or add --force")


def _try_out(sweep: Sweep, shapes: Mapping[str, Shape]) -> None:
    """Find a target that the method refuses now, and compile once instead of in every worker."""
    first = next(trials(sweep, shapes, {}))
    for name, shape in shapes.items():
        try:
            replace(first, shape=shape, evaluations=1).run()
        except TurtleGPError as error:
            raise TurtleGPError(f"{name}: {error}") from None


def _inputs(sweep: Sweep, shapes: Mapping[str, Shape]) -> dict[str, str]:
    digests = {name: shape.digest() for name, shape in shapes.items()}
    settings = (combination.settings for combination in sweep.combinations)
    for path in sorted({path for one in settings for path in getattr(one, "start_from", ())}):
        name = path.relative_to(sweep.folder) if path.is_relative_to(sweep.folder) else path
        digests[name.as_posix()] = hashlib.sha256(read_bytes(path, limit=MAX_BYTES)).hexdigest()[
            :16
        ]
    return digests
