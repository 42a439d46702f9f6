"""How many bytes of Lua a block takes, with real materials.

Usage: python benchmarks/lua_size.py SCHEMATIC...

Each schematic gets its first route, which is the longest, so a search only makes these smaller.
"""

import sys
import time

from turtlegp import Budget, emit, evolve, load
from turtlegp.codegen.program import render_program


def main() -> None:
    print("| Schematic | Blocks | Form | Program | Bytes a block | build.lua | CPU seconds |")
    print("| --- | ---: | --- | ---: | ---: | ---: | ---: |")
    for path in sys.argv[1:]:
        plan = evolve(load(path), method="route", budget=Budget(evaluations=1))
        whole = emit(plan)
        start = time.process_time()
        program = render_program(plan.linear)
        seconds = time.process_time() - start
        blocks = plan.target.area.block_count
        form = "packed" if "ROUTE" in program else "readable"
        print(
            f"| {plan.target.name} | {blocks:,} | {form} | {len(program):,}"
            f" | {len(program) / blocks:.2f} | {len(whole):,} | {seconds:.1f} |",
            flush=True,
        )


if __name__ == "__main__":
    main()
