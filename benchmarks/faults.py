"""Build one schematic many times on the emulator, each time under different mixed faults.

python benchmarks/faults.py [SCHEMATIC] [--runs 200] [--first-seed 0] [--rom MOD.jar]
"""

import argparse
import random
import statistics
from collections import Counter
from functools import partial
from itertools import product
from pathlib import Path

import turtlegp
from turtlegp.bridge.emulator import Moment, Settings, Step, Turtle, stocked_turtle
from turtlegp.rules.comparison import Verdict, differences

COTTAGE = Path(__file__).parents[1] / "examples" / "cottage.schem"
COAL = "minecraft:coal"
FOREIGN = {"minecraft:diamond": 5, "minecraft:stick": 20, "minecraft:blaze_rod": 2}
COVER = ("minecraft:grass", "minecraft:snow")
STARTUP = 'print("my own startup")'
HOOK = "startup/turtlegp.lua"
FAULTS_PER_RUN = 24
# A second cut comes within this many commands of the first, while the turtle finds its bearings.
AFTERSHOCK = 8


class Trial:
    """One build, and the faults that strike it."""

    def __init__(self, plan: turtlegp.Plan, lua: str, seed: int, rom: Path | None) -> None:
        self.plan, self.rng = plan, random.Random(seed)
        self.faults: Counter[str] = Counter()
        self.withheld: Counter[str] = Counter()
        self.has_strayed = False
        self.turtle = self.prepared_turtle(lua, rom)
        self.turtle.on_step = self.watch
        for _ in range(FAULTS_PER_RUN):
            self.schedule_fault()

    def prepared_turtle(self, lua: str, rom: Path | None) -> Turtle:
        rng = self.rng
        settings = Settings(
            facing=rng.choice(["east", "south", "west", "north"]),
            loader=rng.choice(["forge", "fabric"]),
            unlimited_fuel=rng.random() < 0.5,
            rom=rom,
        )
        turtle = stocked_turtle(self.plan, settings)
        turtle.disk.write("build.lua", lua)
        turtle.disk.write("startup.lua", STARTUP)
        for name, count in FOREIGN.items():
            rng.choice([turtle.chest, turtle.inventory]).add(name, count)
        for name in rng.sample(sorted(turtle.chest.counts().keys() - FOREIGN), 2):
            self.withheld[name] = rng.randint(1, turtle.chest.counts()[name])
            turtle.chest.remove(name, self.withheld[name])
        rng.shuffle(turtle.chest.slots)
        width, _, length = self.plan.expected.size
        for x, z in product(range(width), range(length)):
            if (x or z) and rng.random() < 0.3:
                turtle.set_block((x, 0, z), rng.choice(COVER))
        return turtle

    def schedule_fault(self) -> None:
        rng, cost = self.rng, self.plan.cost
        actions = cost.moves + cost.turns + cost.places
        command = rng.randrange(1, actions + cost.places)
        either = partial(rng.choice, [Moment.BEFORE, Moment.AFTER])
        kind = rng.choice(["cut", "cut", "double cut", "cut in a save", "Ctrl+T", "creature"])
        if kind == "cut in a save":
            # The first few writes come before the startup hook exists.
            self.turtle.at(Moment.WRITE, rng.randrange(10, actions), partial(self.strike, kind))
        else:
            self.turtle.at(either(), command, partial(self.strike, kind))
        if kind == "double cut":
            later = command + rng.randint(1, AFTERSHOCK)
            self.turtle.at(either(), later, partial(self.strike, kind))

    def strike(self, kind: str) -> None:
        self.faults[kind] += 1
        if kind == "creature":
            self.turtle.obstruct(self.rng.randint(1, 4))
        elif kind == "Ctrl+T":
            self.turtle.terminate()
        else:
            self.turtle.cut_power()

    def watch(self, step: Step) -> None:
        """Note where the turtle goes, and bring what it asks for."""
        turtle = self.turtle
        if step.moment == Moment.AFTER:
            inside = zip(turtle.pose, self.plan.expected.size, strict=False)
            self.has_strayed |= not all(0 <= at < end for at, end in inside)
        elif step.moment == Moment.IDLE and "Put in the chest" in " ".join(turtle.screen.lines()):
            self.faults["dry chest"] += bool(self.withheld)
            if self.withheld:
                turtle.chest.add(*self.withheld.popitem())
            elif not turtle.chest.counts().get(COAL) and not turtle.settings.unlimited_fuel:
                turtle.chest.add(COAL, 1)

    def run(self) -> str:
        """Build, running the program again only after Ctrl+T. Returns what is wrong, or ""."""
        turtle = self.turtle
        ending = turtle.run("build", restart=True)
        for _ in range(FAULTS_PER_RUN):
            # A pause lasts until a rerun has put the startup hook back, which a cut can prevent.
            if not turtle.disk.exists(".turtlegp-build") or turtle.disk.exists(HOOK):
                break
            ending = turtle.run("build", restart=True)
        built = turtle.structure(self.plan.expected.size)
        wrong = [
            position
            for position, verdict in differences(self.plan.expected, built).items()
            if verdict != Verdict.EXTRA or built[position].name not in COVER
        ]
        held = Counter(turtle.chest.counts()) + Counter(turtle.inventory.counts())
        del held[COAL]
        checks = {
            f"ended as {ending.kind}": ending.kind == "finished",
            f"{len(wrong)} cells differ": not wrong,
            "not at home": turtle.pose == (0, 0, 0, 0),
            "items lost or left over": held == FOREIGN and not turtle.litter,
            "blocks outside": len(turtle.blocks()) == built.block_count,
            "ground touched": not turtle.touched_ground,
            "files left": turtle.disk.paths() == ["build.lua", "startup.lua"],
        }
        problems = [problem for problem, is_right in checks.items() if not is_right]
        screen = " ".join(" ".join(turtle.screen.lines()).split())
        return f"{', '.join(problems)}; the screen shows: {screen}" if problems else ""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("schematic", nargs="?", default=COTTAGE)
    parser.add_argument("--runs", type=int, default=200)
    parser.add_argument("--first-seed", type=int, default=0)
    parser.add_argument("--rom", type=Path, help="boot the real CraftOS from the mod's .jar")
    options = parser.parse_args()

    target = turtlegp.load(options.schematic)
    plan = turtlegp.evolve(target, method="route", budget=turtlegp.Budget(evaluations=1))
    lua = turtlegp.emit(plan)
    faults: Counter[str] = Counter()
    exact, strays, overheads = 0, 0, []
    for seed in range(options.first_seed, options.first_seed + options.runs):
        trial = Trial(plan, lua, seed, options.rom)
        if problem := trial.run():
            print(f"seed {seed}: {problem}", flush=True)
        exact, strays = exact + (not problem), strays + trial.has_strayed
        faults += trial.faults
        overheads.append(trial.turtle.counters.ticks / plan.cost.ticks - 1)
    print(f"{exact} of {options.runs} builds of {target.name} exact")
    print("Faults:", ", ".join(f"{count:,} {kind}" for kind, count in faults.most_common()))
    print(f"Median extra game time: {statistics.median(overheads):.0%}")
    print(f"Runs in which the turtle flew outside the work area: {strays}")
    raise SystemExit(exact < options.runs)


if __name__ == "__main__":
    main()
