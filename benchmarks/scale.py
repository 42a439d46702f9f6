"""How long planning takes and how much memory, each run as a whole `turtlegp evolve` process.

python benchmarks/scale.py SCHEMATIC... [-- EVOLVE OPTIONS]        (Linux or macOS)
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import turtlegp


def first_plan_seconds(path: str) -> float:
    """From a loaded target to an exact plan, with the kernels loaded."""
    greedy = turtlegp.Budget(evaluations=1)
    turtlegp.evolve(turtlegp.load("thesis:1"), method="route", budget=greedy)
    target, started = turtlegp.load(path), time.perf_counter()
    turtlegp.evolve(target, method="route", budget=greedy)
    return time.perf_counter() - started


def whole_process(path: str, options: list[str]) -> tuple[dict[str, int], float, float]:
    """What `evolve` prints, its seconds and its megabytes."""
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-m", "turtlegp", "evolve", path, "-o", folder, "--json"]
        started = time.perf_counter()
        with subprocess.Popen([*command, *options], stdout=subprocess.PIPE) as process:
            figures = json.load(process.stdout)
            usage = os.wait4(process.pid, 0)[2]
    unit = 1e6 if sys.platform == "darwin" else 1e3
    return figures, time.perf_counter() - started, usage.ru_maxrss / unit


def main() -> None:
    arguments = [*sys.argv[1:], "--"]
    paths, options = arguments[: arguments.index("--")], arguments[arguments.index("--") + 1 : -1]
    # First, while this process is small: a child's peak memory starts from its parent's.
    runs = [whole_process(path, options) for path in paths]
    print("| Build | Blocks | First plan, s | Whole run, s | MB | Actions a block | Lua bytes |")
    for path, (figures, seconds, megabytes) in zip(paths, runs, strict=True):
        actions = figures["moves"] + figures["turns"] + figures["places"]
        print(
            f"| {Path(path).stem} | {figures['blocks']:,} | {first_plan_seconds(path):.2f}"
            f" | {seconds:.0f} | {megabytes:,.0f} | {actions / figures['blocks']:.2f}"
            f" | {figures['lua_bytes']:,} |",
            flush=True,
        )


if __name__ == "__main__":
    main()
