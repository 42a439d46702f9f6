"""How fast the emulator builds a schematic, over the bridge, and how close the forecast comes.

python benchmarks/emulator.py SCHEMATIC [--rom JAR]
"""

import argparse
import time
from pathlib import Path

import turtlegp
from turtlegp.bridge.emulator import Settings, stocked_turtle
from turtlegp.rules.comparison import differences


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("schematic")
    parser.add_argument("--rom", type=Path)
    options = parser.parse_args()

    target = turtlegp.load(options.schematic)
    plan = turtlegp.evolve(target, method="route", budget=turtlegp.Budget(evaluations=1))
    turtle = stocked_turtle(plan, Settings(rom=options.rom))
    wall, processor = time.perf_counter(), time.process_time()
    verification = turtlegp.push(plan, emulator=turtle)
    wall, processor = time.perf_counter() - wall, time.process_time() - processor

    counters = turtle.counters
    unforeseen = differences(plan.expected, turtle.structure(plan.expected.size))
    print(f"{target.name}: {verification}; {len(unforeseen)} cells are not as the plan expected")
    print(
        f"{counters.commands:,} commands, {counters.ticks:,} ticks ({plan.cost.ticks:,} forecast)"
    )
    print(f"{processor:.1f} s of processor time, {wall:.1f} s in all")


if __name__ == "__main__":
    main()
