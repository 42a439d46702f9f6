"""Build schematics through the bridge, and judge them by what the emulated turtle reports.

python benchmarks/builds.py SCHEMATIC... [--material BLOCK] [--most BLOCKS] [--survey] [--rom PATH]

The exit code is 1 if any build has a fault, or a placed block that the turtle never saw.
"""

import argparse
import sys
import time
from pathlib import Path

import turtlegp
from turtlegp.bridge.emulator import Settings, stocked_turtle


def measure(target: turtlegp.Target, *, survey: bool, rom: Path | None) -> bool:
    plan = turtlegp.evolve(target, method="route", budget=turtlegp.Budget(evaluations=1))
    turtle = stocked_turtle(plan, Settings(rom=rom))
    started = time.process_time()
    result = turtlegp.push(plan, emulator=turtle)
    seconds, delay = time.process_time() - started, turtle.counters.ticks / plan.cost.ticks - 1
    if survey:
        result = turtlegp.verify(plan, result, emulator=turtle)
    unseen = sum(not plan.expected[position].is_air for position in result.unseen)
    cells = (
        target.name,
        f"{result.blocks:,}",
        f"{result.correct:,}",
        f"{result.to_json()['predicted']:,}",
        len(result.faults),
        unseen,
        f"{delay:+.1%}",
        f"{seconds:.1f}",
    )
    print(f"| {' | '.join(map(str, cells))} |", flush=True)
    return not (result.faults or unseen)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("schematics", nargs="+", type=Path)
    parser.add_argument("--material", help="build everything of this block")
    parser.add_argument("--most", type=int, default=sys.maxsize, help="skip larger schematics")
    parser.add_argument("--survey", action="store_true", help="survey each build afterwards")
    parser.add_argument("--rom", type=Path, help="the mod's .jar, to run under its own ROM")
    options = parser.parse_args()
    print("| Build | Blocks | Correct | Predicted | Faults | Unseen | Ticks off by | CPU seconds |")
    print("| --- " * 8 + "|")
    targets = (turtlegp.load(path, material=options.material) for path in options.schematics)
    passed = [
        measure(target, survey=options.survey, rom=options.rom)
        for target in targets
        if target.area.block_count <= options.most
    ]
    sys.exit(not all(passed))


if __name__ == "__main__":
    main()
