"""How often, how soon and with how many nodes `--method gp` is exact, in CPU time on one core."""

import argparse
from statistics import median
from time import process_time

import numpy as np
from gp_runs import blueprint, measure, warm_up
from gp_shapes import HELD_OUT, SHAPES, SLOPES, THESIS_CASES
from thesis_runs import print_header, print_row

from turtlegp import gp
from turtlegp.bridge.emulator import Turtle
from turtlegp.codegen.plain import emit_plain
from turtlegp.plan.make import make_plan
from turtlegp.rules.comparison import differences
from turtlegp.search import Budget

GROUPS = {"cases": THESIS_CASES, "shapes": SHAPES, "slopes": SLOPES, "held-out": HELD_OUT}


def spread(values):
    low, high = min(values), max(values)
    return f"{median(values):,g}" + (f" ({low:,}-{high:,})" if low < high else "")


def build_plainly(wanted, solution):
    """Whether plain.lua builds the target on the emulator, and its lines."""
    plan = make_plan(wanted, solution, method="gp")
    lua, turtle = emit_plain(plan), Turtle()
    turtle.fuel = 20_000
    turtle.disk.write("plain.lua", lua)
    turtle.enter("plain")
    for load in plan.loads:  # A player refills the turtle whenever it stands still.
        for item, count in load.items.items():
            turtle.inventory.add(plan.items[item].name, count)
        ending = turtle.resume(patience=30)
    area = wanted.target.area
    is_exact = ending.kind == "finished" and not differences(area, turtle.structure(area.size))
    return is_exact, len(lua.splitlines())


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    names = [*GROUPS, *(name for group in GROUPS.values() for name in group)]
    parser.add_argument("names", nargs="+", choices=names)
    parser.add_argument("--runs", type=int, default=5, help="seeds, counted from 0")
    parser.add_argument("--plain", action="store_true", help="and run plain.lua on the emulator")
    parser.add_argument("--patience", type=int, default=gp.Settings().patience)
    options = parser.parse_args()
    settings = gp.Settings(plain=options.plain, patience=options.patience)
    warm_up()
    print_header(
        "Target", "Blocks", "Exact", "Evaluations to exact", "CPU seconds to exact",
        "CPU seconds in all", "Nodes", *["Built", "Lines"] * options.plain,
    )  # fmt: skip
    for name in (name for given in options.names for name in GROUPS.get(given, [given])):
        wanted = blueprint(name)
        budgets = (Budget(evaluations=10**8, seed=seed, workers=1) for seed in range(options.runs))
        runs = [measure(wanted, budget, settings, process_time) for budget in budgets]
        cells = [
            f"{np.count_nonzero(wanted.cells):,}",
            f"{sum(run.dice == 1 for run in runs)}/{len(runs)}",
            f"{median(run.evaluations_to_exact for run in runs):,.0f}",
            f"{median(run.seconds_to_exact for run in runs):.2f}",
            f"{median(run.seconds for run in runs):.1f}",
            spread([run.size for run in runs]),
        ]
        if options.plain:
            built, lines = zip(*(build_plainly(wanted, run.solution) for run in runs), strict=True)
            cells += [f"{sum(built)}/{len(runs)}", spread(lines)]
        print_row(name, *cells)


if __name__ == "__main__":
    main()
