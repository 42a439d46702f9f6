"""How much faster a crew builds than one turtle, in ticks of the emulator.

python benchmarks/crew.py SCHEMATIC... [--turtles 4 8 16] [--seconds 30] [--forecast]

Every plan gets the same search, and is built over real sockets from a store, with a round trip of
50 ms. With --forecast nothing is built, and the ticks are those that the plans predict.
"""

import argparse
import sys
import time
from pathlib import Path

import turtlegp
from turtlegp.bridge.emulator import Settings, stocked_crew, stocked_turtle
from turtlegp.crew.estimate import estimate_ticks
from turtlegp.crew.timeline import timelines
from turtlegp.rules.comparison import differences
from turtlegp.rules.families import family_of

ROUND_TRIP = 0.05
TICKS_A_MINUTE = 1200


def emulated_ticks(plan: turtlegp.Plan) -> int:
    """Build a plan, and say if it does not come out as predicted."""
    stocked = stocked_crew if plan.crew else stocked_turtle
    turtles = stocked(plan, Settings(store=1, round_trip=ROUND_TRIP))
    turtlegp.push(plan, emulator=turtles)
    if cells := differences(plan.expected, turtles.structure(plan.expected.size)):
        print(f"{plan.target.name}: not as predicted at {list(cells)}", file=sys.stderr)
    return turtles.counters.ticks


def percent_right(plan: turtlegp.Plan) -> float:
    """The share of the blocks other than fluids that are built right."""
    area = plan.target.area
    solid = sum(count for block, count in area.counts().items() if not family_of(block).fluid)
    wrong = sum(not family_of(area[at]).fluid for at in differences(area, plan.expected))
    return 100 - 100 * wrong / solid


def percent_idle(plan: turtlegp.Plan) -> tuple[float, float]:
    """The share of the crew's time that is spent waiting for others, and at home when done."""
    if not plan.crew:
        return 0.0, 0.0
    total = plan.cost.ticks * len(plan.crew)
    waiting = sum(int(timeline.waited.sum()) for timeline in timelines(plan))
    done = total - sum(int(timeline.ends.max(initial=0)) for timeline in timelines(plan))
    return 100 * waiting / total, 100 * done / total


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("schematics", nargs="+", type=Path)
    parser.add_argument("--turtles", nargs="+", type=int, default=[4, 8, 16])
    parser.add_argument("--seconds", type=float, default=30)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--forecast", action="store_true")
    options = parser.parse_args()

    budget = turtlegp.Budget(seconds=options.seconds, seed=options.seed)
    print(
        "| Build | Turtles | Minutes | Speed-up | Forecast | Estimate | Waiting, % | Done, %"
        " | Right, % | Planning, s |"
    )
    for path in options.schematics:
        target, alone = turtlegp.load(path), None
        for turtles in [1, *options.turtles]:
            started = time.perf_counter()
            plan = turtlegp.evolve(target, method="route", budget=budget, turtles=turtles)
            seconds = time.perf_counter() - started
            ticks = plan.cost.ticks if options.forecast else emulated_ticks(plan)
            alone = alone or (plan, ticks)
            estimate, (waiting, done) = estimate_ticks(alone[0], turtles), percent_idle(plan)
            print(
                f"| {target.name} | {turtles} | {ticks / TICKS_A_MINUTE:.1f}"
                f" | {alone[1] / ticks:.2f}"
                f" | {plan.cost.ticks / TICKS_A_MINUTE:.1f} | {estimate / TICKS_A_MINUTE:.1f}"
                f" | {waiting:.1f} | {done:.1f} | {percent_right(plan):.2f} | {seconds:.0f} |",
                flush=True,
            )


if __name__ == "__main__":
    main()
