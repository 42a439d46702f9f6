"""The share of blocks that come out right on the emulator, and whether the plan foresaw the rest.

python benchmarks/blocks.py SCHEMATIC... [--most-blocks N] [--data-pack] [--fluids] [--clear]

Each build is the search's first route. The order of placing, and not the length of the route,
decides what comes out right, and every route keeps to the same orders.
"""

import argparse
import statistics
from pathlib import Path

import turtlegp
from turtlegp.bridge.emulator import Settings, stocked_turtle
from turtlegp.rules.comparison import differences
from turtlegp.rules.families import family_of

# A version for which the source of the mod's every release shows that the data pack works.
DATA_PACK_VERSION = "1.20.1"


def measure(target: turtlegp.Target, options: argparse.Namespace) -> tuple[float, list[object]]:
    """The percentage of blocks other than fluids that are right, and the rest of its row."""
    budget = turtlegp.Budget(evaluations=1, workers=1, seed=options.seed)
    plan = turtlegp.evolve(
        target, method="route", budget=budget, fluids=options.fluids, clear=options.clear
    )
    turtle, area = stocked_turtle(plan, Settings(data_pack=options.data_pack)), target.area
    ending = turtle.run_lua(turtlegp.emit(plan))
    built = turtle.structure(area.size)
    wrong = differences(area, built).keys()
    listed = {shortfall.position for shortfall in plan.shortfalls}
    unpredicted = (wrong - listed) | (wrong & differences(plan.expected, built).keys())
    solid = sum(count for block, count in area.counts().items() if not family_of(block).fluid)
    right = 100 - 100 * sum(not family_of(area[at]).fluid for at in wrong) / solid
    return right, [ending.kind, len(wrong), len(unpredicted)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("schematics", nargs="+", type=Path)
    parser.add_argument("--most-blocks", type=int, default=10_000, help="skip larger schematics")
    parser.add_argument("--seed", type=int, default=0)
    for flag in "--data-pack", "--fluids", "--clear":
        parser.add_argument(flag, action="store_true")
    options = parser.parse_args()
    pack = {"data_pack": True, "minecraft": DATA_PACK_VERSION} if options.data_pack else {}
    print("| Build | Blocks | Right, % | Ending | Differences | Unpredicted |")
    print("| --- | ---: | ---: | --- | ---: | ---: |")
    shares = []
    for path in options.schematics:
        target = turtlegp.load(path, **pack)
        if target.area.block_count < options.most_blocks:
            right, rest = measure(target, options)
            shares.append(right)
            cells = path.stem, f"{target.area.block_count:,}", f"{right:.2f}", *rest
            print(f"| {' | '.join(map(str, cells))} |", flush=True)
    print(f"| Mean | | {statistics.mean(shares):.2f} | | | |")


if __name__ == "__main__":
    main()
