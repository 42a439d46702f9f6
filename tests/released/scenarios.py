"""What was done to make the frozen files, which the tests must repeat or continue."""

import hashlib
from functools import partial
from pathlib import Path

import turtlegp
from turtlegp.bridge.emulator import stocked_turtle
from turtlegp.evolution import Problem, crossover, mutation

FROZEN = Path(__file__).with_name("0.1.0")
HUT = "hut.schem", "--method", "route", "--evaluations", "1"
SEARCHES = {
    "route": ("hut.schem", "--method", "route", "--workers", "1"),
    "gp": ("thesis:5", "--method", "gp", "--islands", "1", "--population", "8", "--workers", "1"),
    "thesis": ("thesis:2", "--method", "thesis", "--population", "10", "--workers", "1"),
}
EVALUATIONS = {"route": 600, "gp": 60_000, "thesis": 60}
ONE_MAX = Problem(
    create=lambda rng: rng.random(64) < 0.5,
    evaluate=lambda batch: [float(bits.sum()) for bits in batch],
    mutate=partial(mutation.flip_bits, rate=0.02),
    crossover=crossover.one_point,
)

# The turtle's call at which the power goes, the instant, and the blocks placed before it.
POWER_CUTS = {
    "loading": ("suck", "AFTER", 0),
    "before-a-move": ("back", "BEFORE", 5),
    "after-a-move": ("back", "AFTER", 9),
    "after-a-turn": ("turn", "AFTER", 12),
    "after-a-place": ("place", "AFTER", 24),
}

# What a program may use of an emulated turtle's parts. The rest of them is the emulator's own.
_INVENTORY = "add", "clear", "counts", "slots"
TURTLE_PARTS = {
    "chest": _INVENTORY,
    "inventory": _INVENTORY,
    "disk": ("delete", "exists", "paths", "read", "write"),
    "network": ("drop", "offline", "trust"),
    "screen": ("lines", "text"),
}

# Each is run with --json, in this order and in one folder.
JSON_COMMANDS = (
    "inspect pond.schem",
    "convert pond.schem pond.nbt",
    "evolve hut.schem --method route --evaluations 1 -o hut",
    "evolve pond.schem --method route --evaluations 1 -o pond",
    "build pond --emulator",
    "verify pond --emulator",
    "repair pond --emulator --seconds 0",
    "emulate --plan pond --copy pond/build.lua build",
    "scan copy.schem --emulator --site hut.schem",
    "sweep grid.toml --dry-run",
    "sweep grid.toml -o swept --workers 1",
)


def bookmark_name(options):
    """The file in which 0.1.0 noted a build of hut.schem from the current folder."""
    stat = Path("hut.schem").stat()
    command = f"({Path.cwd()!a}, 'hut.schem', {options}){stat.st_size} {stat.st_mtime_ns}"
    return f"{hashlib.sha256(command.encode()).hexdigest()[:16]}.json"


def returned_objects(folder):
    """Objects that public calls return, with the attributes that only an instance has."""
    plan = turtlegp.load_plan(folder / "plan-repair.json")
    turtle = stocked_turtle(plan)
    return {
        "plan.cost": plan.cost,
        "plan.items[0]": plan.items[0],
        "plan.loads[0]": plan.loads[0],
        "plan.shortfalls[0]": plan.shortfalls[0],
        "plan.history[0]": plan.history[0],
        "plan.expected": plan.expected,
        "turtle": turtle,
        "turtle.counters": turtle.counters,
        **{f"turtle.{name}": getattr(turtle, name) for name in TURTLE_PARTS},
    }
