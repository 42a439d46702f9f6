"""Compare what plans predict with what the emulator counts.

python benchmarks/predictions.py SCHEMATIC... [--part-bytes N]
"""

import argparse
from collections import Counter
from pathlib import Path

import turtlegp
from turtlegp.bridge.emulator import stocked_turtle
from turtlegp.codegen.build import MAX_PART_BYTES, emit_parts
from turtlegp.plan.supply import COAL, chest_fills
from turtlegp.rules.comparison import differences


def row(path: Path, part_bytes: int) -> str:
    budget = turtlegp.Budget(evaluations=1)
    plan = turtlegp.evolve(turtlegp.load(path), method="route", budget=budget)
    turtle, parts = stocked_turtle(plan), emit_parts(plan, max_bytes=part_bytes)
    endings = {turtle.run_lua(part).kind for part in parts}
    fills = chest_fills(plan)
    used = sum((Counter(fill.items) for fill in fills), Counter())
    used.subtract(Counter(turtle.chest.counts()) + Counter(turtle.inventory.counts()))
    used.subtract(plan.materials)
    del used[COAL]
    counted = turtle.counters
    cells = (
        path.stem,
        "/".join(sorted(endings)),
        len(parts),
        len(fills),
        f"{plan.cost.ticks:,}",
        f"{counted.ticks / plan.cost.ticks - 1:+.2%}",
        f"{counted.fuel - plan.cost.moves:+}",
        sum(map(abs, used.values())),
        len(differences(plan.expected, turtle.structure(plan.expected.size))),
    )
    return f"| {' | '.join(map(str, cells))} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("schematics", nargs="+", type=Path)
    parser.add_argument("--part-bytes", type=int, default=MAX_PART_BYTES)
    options = parser.parse_args()
    print("| Build | Ending | Parts | Chests | Ticks | Off by | Fuel | Items | Cells |")
    print("| --- " * 9 + "|")
    for path in options.schematics:
        print(row(path, options.part_bytes), flush=True)


if __name__ == "__main__":
    main()
