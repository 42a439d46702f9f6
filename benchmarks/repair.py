"""What a survey and a repair cost, beside a full build, all counted by the emulator.

python benchmarks/repair.py SCHEMATIC [--material BLOCK] [--clear] [--holes 20] [--seeds 10]
"""

import argparse
import random
import statistics

import turtlegp
from turtlegp.bridge.emulator import Turtle, stock, stocked_turtle
from turtlegp.bridge.emulator.body import Counters
from turtlegp.plan.model import Plan
from turtlegp.repair import plan_repair
from turtlegp.rules.comparison import differences
from turtlegp.world.geometry import Position

REPAIR_EVALUATIONS = 50


def actions(counters: Counters) -> int:
    return counters.moves + counters.turns + counters.places + counters.digs


def standing(plan: Plan) -> Turtle:
    turtle = Turtle()
    turtle.set_blocks(plan.expected)
    return turtle


def repair_cost(plan: Plan, holes: list[Position], clear: bool) -> tuple[Counters, int, int]:
    """The repair's counters, and how many cells were wrong before and after it."""
    turtle = standing(plan)
    for hole in holes:
        turtle.set_block(hole, "air")
    size, budget = plan.expected.size, turtlegp.Budget(evaluations=REPAIR_EVALUATIONS)
    before = len(differences(plan.expected, turtle.structure(size)))
    found = turtlegp.verify(plan, emulator=turtle)
    mender = Turtle()
    mender.set_blocks(turtle.structure(size))
    mending = plan_repair(plan, found, clear=clear, budget=budget)
    stock(mender, mending)
    turtlegp.push(mending, emulator=mender)
    return mender.counters, before, len(differences(plan.expected, mender.structure(size)))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("schematic")
    parser.add_argument("--material")
    parser.add_argument("--clear", action="store_true", help="let the repair dig")
    parser.add_argument("--holes", type=int, default=20)
    parser.add_argument("--seeds", type=int, default=10)
    parser.add_argument("--evaluations", type=int, default=50, help="for planning the full build")
    options = parser.parse_args()

    target = turtlegp.load(options.schematic, material=options.material)
    plan = turtlegp.evolve(
        target, method="route", budget=turtlegp.Budget(evaluations=options.evaluations)
    )
    builder = stocked_turtle(plan)
    turtlegp.push(plan, emulator=builder)
    build = builder.counters
    print(f"build: {actions(build):,} actions, {build.ticks:,} ticks")

    surveyor = standing(plan)
    seen = turtlegp.verify(plan, emulator=surveyor).now
    survey = surveyor.counters
    print(
        f"survey: {len(seen):,} cells, {actions(survey):,} actions"
        f" ({actions(survey) / len(seen):.2f} a cell), {survey.ticks:,} ticks"
    )

    reachable = sorted(position for position, block in seen.items() if not block.is_air)
    shares = []
    for seed in range(options.seeds):
        holes = random.Random(seed).sample(reachable, options.holes)
        cost, before, after = repair_cost(plan, holes, options.clear)
        shares.append(cost.ticks / build.ticks)
        print(
            f"seed {seed}: {before} wrong, then {after}; {actions(cost)} actions"
            f" ({actions(cost) / actions(build):.1%}), {cost.ticks:,} ticks ({shares[-1]:.1%})"
        )
    if shares:
        print(
            f"share of a build's ticks: mean {statistics.mean(shares):.1%}, most {max(shares):.1%}"
        )


if __name__ == "__main__":
    main()
