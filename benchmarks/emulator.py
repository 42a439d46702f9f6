"""How fast the emulator builds a schematic, over the bridge, and how close the forecast comes.

python benchmarks/emulator.py SCHEMATIC [--turtles N] [--round-trip SECONDS] [--rom JAR]
"""

import argparse
import time
from pathlib import Path

import turtlegp
from turtlegp.bridge.emulator import Settings, stocked_crew, stocked_turtle
from turtlegp.rules.comparison import differences


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("schematic")
    parser.add_argument("--turtles", type=int, default=1)
    parser.add_argument("--round-trip", type=float)
    parser.add_argument("--rom", type=Path)
    options = parser.parse_args()

    target, budget = turtlegp.load(options.schematic), turtlegp.Budget(evaluations=1)
    plan = turtlegp.evolve(target, method="route", budget=budget, turtles=options.turtles)
    stocked = stocked_crew if plan.crew else stocked_turtle
    emulated = stocked(plan, Settings(rom=options.rom, round_trip=options.round_trip))
    wall, processor = time.perf_counter(), time.process_time()
    verification = turtlegp.push(plan, emulator=emulated)
    wall, processor = time.perf_counter() - wall, time.process_time() - processor

    counters = emulated.counters
    unforeseen = differences(plan.expected, emulated.structure(plan.expected.size))
    print(f"{target.name}: {verification}; {len(unforeseen)} cells are not as the plan expected")
    print(
        f"{counters.commands:,} commands, {counters.ticks:,} ticks ({plan.cost.ticks:,} forecast)"
    )
    print(f"{processor:.1f} s of processor time, {wall:.1f} s in all")


if __name__ == "__main__":
    main()
