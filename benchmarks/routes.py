"""Actions per block on the emulator, for evolved routes and their baselines.

python benchmarks/routes.py SCHEMATIC... [--material BLOCK] [--seconds 30] [--seeds 3] [--restarts]
"""

import argparse
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
from printers import nearest_block, printed, raster
from route_bound import fewest_actions

import turtlegp
from turtlegp.bridge.emulator import stocked_turtle
from turtlegp.plan.blueprint import Blueprint
from turtlegp.plan.make import make_plan
from turtlegp.route.commands import CommandWriter
from turtlegp.route.construct.priorities import Priorities
from turtlegp.route.parameters import RouteParams
from turtlegp.route.planner import BuildTask
from turtlegp.route.worker import Route, RouteWorker
from turtlegp.route.worksite import Worksite
from turtlegp.rules.comparison import differences
from turtlegp.rules.families import family_of
from turtlegp.search import Solution

MUTATION_RATE, MUTATION_SIZE = 0.3, 0.15


def worksite_of(blueprint: Blueprint) -> Worksite:
    return BuildTask.of(blueprint, None, clear=False).worksite


def mutated(priorities: Priorities, rng: np.random.Generator) -> Priorities:
    changes = rng.normal(0, MUTATION_SIZE, len(priorities))
    changes *= rng.random(len(priorities)) < MUTATION_RATE
    return Priorities(*(priorities + changes).tolist())


def restarted(target: turtlegp.Target, budget: turtlegp.Budget) -> turtlegp.Plan:
    """The best of independent decodings with mutated default priorities, on every core."""
    blueprint = Blueprint.of(target)
    worksite = worksite_of(blueprint)
    deadline, params = time.monotonic() + (budget.seconds or 0), RouteParams()

    def best_found(number: int) -> Route:
        worker, rng = RouteWorker(worksite), np.random.default_rng([budget.seed, number])
        best = worker.decode(params.priorities, params.beam_width)
        while time.monotonic() < deadline:
            other = worker.decode(mutated(params.priorities, rng), params.beam_width)
            best = min(best, other, key=lambda route: route.ticks)
        return best

    with ThreadPoolExecutor(budget.workers) as pool:
        best = min(pool.map(best_found, range(budget.workers)), key=lambda route: route.ticks)
    writer = CommandWriter()
    writer.turn_round()
    writer.build(worksite, best.legs.steps, on_empty_site=True)
    solution = Solution(writer.program(len(blueprint.items)), 0, stops=tuple(writer.stops))
    return make_plan(blueprint, solution, method="route")


def emulate(plan: turtlegp.Plan) -> tuple[float, float, float]:
    """Actions per block, minutes, and the percentage of non-fluid blocks that come out right."""
    turtle, area = stocked_turtle(plan), plan.target.area
    ending = turtle.run_lua(turtlegp.emit(plan))
    built = turtle.structure(area.size)
    if (
        ending.kind != "finished"
        or turtle.pose[:3] != (0, 0, 0)
        or differences(plan.expected, built)
    ):
        raise SystemExit(f"{plan.target.name} was not built as {plan.method} predicted")
    solid = sum(count for block, count in area.counts().items() if not family_of(block).fluid)
    wrong = sum(not family_of(area[at]).fluid for at in differences(area, built))
    counters = turtle.counters
    actions = counters.moves + counters.turns + counters.places
    return actions / area.block_count, counters.ticks / 1200, 100 - 100 * wrong / solid


def measure(target: turtlegp.Target, options: argparse.Namespace) -> dict[str, float]:
    budgets = [turtlegp.Budget(seconds=options.seconds, seed=n) for n in range(options.seeds)]
    plans = {}
    if options.material:
        plans |= {"Raster": [printed(target, raster)], "Nearest": [printed(target, nearest_block)]}
    plans["Greedy"] = [
        turtlegp.evolve(target, method="route", budget=turtlegp.Budget(evaluations=1))
    ]
    if options.restarts:
        plans["Restarts"] = [restarted(target, budgets[0])]
    row = {name: np.mean([emulate(plan)[0] for plan in each]) for name, each in plans.items()}
    evolved = [emulate(turtlegp.evolve(target, method="route", budget=each)) for each in budgets]
    actions, minutes, right = np.mean(evolved, axis=0)
    bound = fewest_actions(worksite_of(Blueprint.of(target))) / target.area.block_count
    spread = np.ptp(evolved, axis=0)[0]
    return row | {
        "Evolved": actions,
        "Range": spread,
        "Bound": bound,
        "Minutes": minutes,
        "Right, %": right,
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("schematics", nargs="+", type=Path)
    parser.add_argument("--material", help="build everything of this block, and run the printers")
    parser.add_argument("--seconds", type=float, default=30)
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument(
        "--restarts", action="store_true", help="give random restarts that long, once"
    )
    options = parser.parse_args()

    def show(*cells: object) -> None:
        texts = (f"{cell:.3f}" if isinstance(cell, float) else str(cell) for cell in cells)
        print(f"| {' | '.join(texts)} |", flush=True)

    rows = []
    for path in options.schematics:
        target = turtlegp.load(path, material=options.material)
        rows.append(measure(target, options))
        if len(rows) == 1:
            show("Building", "Blocks", *rows[0])
        show(target.name, f"{target.area.block_count:,}", *rows[-1].values())
    show("Mean", "", *np.mean([list(row.values()) for row in rows], axis=0).tolist())


if __name__ == "__main__":
    main()
