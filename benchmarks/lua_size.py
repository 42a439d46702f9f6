"""How many bytes of Lua a block takes, with real materials: all of build.lua but the runtime.

Usage: python benchmarks/lua_size.py SCHEMATIC...

Each schematic gets the first greedy route, with no search.
"""

import sys
import time

from turtlegp import Budget, emit, evolve, load
from turtlegp.codegen.bundle import bundle
from turtlegp.codegen.program import render_program


def main() -> None:
    runtime = len(bundle("runtime.build"))
    print(f"The runtime has {runtime:,} bytes.\n")
    print("| Schematic | Blocks | Form | Program | Tables | Bytes a block | CPU seconds |")
    print("| --- | ---: | --- | ---: | ---: | ---: | ---: |")
    for path in sys.argv[1:]:
        plan = evolve(load(path), method="route", budget=Budget(evaluations=1))
        own = len(emit(plan)) - runtime
        start = time.process_time()
        program = render_program(plan.linear, for_runtime=True)
        seconds = time.process_time() - start
        blocks = plan.target.area.block_count
        form = "packed" if "ROUTE" in program else "readable"
        print(
            f"| {plan.target.name} | {blocks:,} | {form} | {len(program):,}"
            f" | {own - len(program):,} | {own / blocks:.2f} | {seconds:.1f} |",
            flush=True,
        )


if __name__ == "__main__":
    main()
