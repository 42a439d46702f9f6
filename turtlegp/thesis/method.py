"""The search itself: the thesis's problem, a strategy of the engine, and a budget."""

from collections.abc import Sequence
from dataclasses import replace

from turtlegp.errors import TurtleGPError
from turtlegp.evolution import (
    Annealing,
    Checkpoint,
    Evolution,
    HillClimbing,
    Problem,
    Record,
    Strategy,
    load_best,
    run,
)
from turtlegp.search import Budget, OnProgress, Progress, Solution, identified
from turtlegp.thesis.settings import DEFAULT_GENERATIONS, Settings
from turtlegp.world.commands import Item
from turtlegp.world.structure import Cells

MAX_CELLS = 64**3  # Every evaluation clears and scans the whole work area.
_THREADED_POPULATION = 1000  # Smaller generations are scored sooner than they are handed out.


def search(
    cells: Cells,
    items: Sequence[Item],
    budget: Budget | None = None,
    *,
    settings: Settings | None = None,
    on_progress: OnProgress | None = None,
    checkpoint: Checkpoint | None = None,
) -> Solution:
    """Evolve a program for `cells`: 0 for air, or one more than an index into `items`.

    As in the thesis, the search spends its whole budget, by default 1,000 generations, and its best
    program is the one whose Dice index is highest after the charge for depth. That program halts.

    Raises:
        TurtleGPError: If the work area is too large, or a checkpoint cannot be used.
    """
    # Imported late, so that the command line can read the settings without loading the compiler.
    from turtlegp.thesis.problem import BuildProblem

    if cells.size > MAX_CELLS:
        raise TurtleGPError(
            f"the work area has {cells.size:,} cells, and the thesis's method takes up to "
            f"{MAX_CELLS:,}; use --method route"
        )
    if not items:
        raise TurtleGPError("the target has no block that a turtle can place; see turtlegp inspect")
    settings = settings or Settings()
    building = BuildProblem(cells, items, settings)
    strategy = _strategy(building.problem(), settings)
    building.warm_up()
    budget = _limited(budget or Budget(), settings)

    def report(record: Record) -> None:
        if on_progress:
            spent = record.evaluations / budget.evaluations if budget.evaluations else 0.0
            on_progress(replace(Progress.of(record), spent=spent))

    result = run(
        strategy,
        budget,
        on_step=report,
        checkpoint=checkpoint and _identified(checkpoint, cells, items, settings),
    )
    return Solution(
        building.program(result.best),
        result.evaluations,
        tuple(map(Progress.of, result.history)),
        interrupted=result.interrupted,
    )


def _strategy(problem: Problem[bytes], settings: Settings) -> Strategy[bytes]:
    seeds = [load_best(path, problem) for path in settings.start_from]
    if settings.strategy == "hill-climbing":
        return HillClimbing(problem, patience=settings.patience, seeds=seeds)
    if settings.strategy == "annealing":
        return Annealing(
            problem,
            temperature=settings.annealing_temperature,
            half_life=settings.half_life,
            patience=settings.patience,
            seeds=seeds,
        )
    return Evolution(problem, settings.scheme(), seeds=seeds)


def _limited(budget: Budget, settings: Settings) -> Budget:
    evaluations, generations = budget.evaluations, settings.generations
    if generations is None and evaluations is None and budget.seconds is None:
        generations = DEFAULT_GENERATIONS
    if generations:
        most = generations * settings.population
        evaluations = min(evaluations or most, most)
    workers = budget.workers if settings.population >= _THREADED_POPULATION else 1
    return replace(budget, evaluations=evaluations, workers=workers)


def _identified(
    checkpoint: Checkpoint, cells: Cells, items: Sequence[Item], settings: Settings
) -> Checkpoint:
    # A resumed run may go on for longer, and has no more use for the programs it started from.
    lasting = replace(settings, generations=None, start_from=())
    return identified(checkpoint, "thesis", cells, items, lasting)
