"""Build houses on seeded landscapes, and judge the emulated world and the verdict.

python benchmarks/ground.py [SCHEMATIC...] [--runs 50] [--first-seed 0] [--relief 4] [--actions]

The seed picks the house, the land, the flags, the fuel mode and the faults: none, power cuts, a
rollback, or one in which the chunks were saved up to a minute apart. With --actions every run only
levels, without faults, and the actions are counted.
"""

import argparse
import random
from collections import Counter, defaultdict
from contextlib import suppress
from functools import cache
from pathlib import Path

import numpy as np

import turtlegp
from turtlegp.bridge.emulator import Moment, Settings, Step, add_landscape, stocked_turtle
from turtlegp.errors import BridgeError
from turtlegp.ground.advice import suggested_sink
from turtlegp.ground.site import box_of
from turtlegp.rules.comparison import differences
from turtlegp.rules.families import family_of
from turtlegp.world.geometry import contains

COTTAGE = Path(__file__).parents[1] / "examples" / "cottage.schem"
FOUNDATION = "minecraft:cobblestone"
FAULTS = "none", "power cuts", "rollback", "uneven rollback"
CUTS = 8
# In actions of 0.4 s: from a second to six minutes.
ROLLBACK_DEPTHS = 2, 12, 40, 150, 400, 900
MOST_SKEW = 150
GOOD = "exact"
FALLEN = "exact, but sand or a plant on top of the work area came down"


@cache
def plan_for(schematic: Path, has_foundation: bool, is_sunk: bool) -> turtlegp.Plan:
    target = turtlegp.load(schematic)
    return turtlegp.evolve(
        target,
        budget=turtlegp.Budget(evaluations=1),
        clear=True,
        level=True,
        sink=max(suggested_sink(target), 1) if is_sunk else 0,
        foundation=FOUNDATION if has_foundation else None,
    )


class Trial:
    """One build on one landscape."""

    def __init__(self, schematic: Path, seed: int, relief: float, only_levels: bool) -> None:
        rng = random.Random(seed)
        has_dips, is_sunk = (not only_levels and rng.random() < share for share in (0.6, 0.4))
        self.plan = plan = plan_for(schematic, has_dips, is_sunk)
        self.fault = FAULTS[0 if only_levels else seed % len(FAULTS)]
        settings = Settings(
            facing=rng.choice(["east", "south", "west", "north"]),
            loader=rng.choice(["forge", "fabric"]),
            home=(rng.randrange(16), 64, rng.randrange(16)),
            unlimited_fuel=rng.random() < 0.25,
        )
        self.turtle = turtle = stocked_turtle(plan, settings)
        has_ponds = has_dips and rng.random() < 0.5
        size = plan.target.area.size
        add_landscape(turtle, seed, size, relief=relief, dips=has_dips, water=has_ponds)
        self.before = turtle.snapshot()

        # Most faults strike during the ground work.
        moves = plan.trace["command"][: plan.groundwork.commands] < 6
        span = 2 * int(moves.sum())
        count = {"none": 0, "power cuts": CUTS}.get(self.fault, 1)
        self.strikes = {rng.randrange(2, span) for _ in range(count)}
        crash = min(self.strikes, default=0)
        saved = max(crash - rng.choice(ROLLBACK_DEPTHS), 1)
        skews = [rng.randint(-MOST_SKEW, MOST_SKEW) for _ in range(2 * ("uneven" in self.fault))]
        self.saves = [saved, *(min(max(saved + skew, 1), crash) for skew in skews)]
        self.snapshots: dict[int, object] = {}
        self.actions = self.dug = 0
        self.levelling = None
        turtle.on_step = self.strike
        turtle.on_action(self.count)

    def count(self, action) -> None:
        if action.call.startswith("place") and not self.levelling:
            self.levelling = self.actions, self.dug
        self.actions += 1
        self.dug += action.call.startswith("dig")

    def strike(self, step: Step) -> None:
        if step.moment != Moment.AFTER:
            return
        if self.actions in self.saves and self.actions not in self.snapshots:
            self.snapshots[self.actions] = self.turtle.snapshot()
        if self.actions in self.strikes:
            self.strikes.remove(self.actions)
            if "rollback" in self.fault:
                self.turtle.roll_back(*(self.snapshots[number] for number in self.saves))
            else:
                self.turtle.cut_power()

    def run(self) -> tuple[str, str]:
        """Returns how it ended, and any detail."""
        turtle, plan, target, verdict = self.turtle, self.plan, self.plan.target, None
        with suppress(BridgeError):
            verdict = turtlegp.push(plan, emulator=turtle)
        built = turtle.structure(target.area.size, target.origin)
        box = box_of(target.area) & ~target.left_alone()
        # A block that was foreseen to come out wrong is no fault, whether it does or not.
        unforeseen = differences(plan.expected, built).keys() & differences(target.area, built)
        wrong = {target.position(at) for at in unforeseen if box[at]}
        changes = turtle.changes_since(self.before)
        outside = [at for at in changes if self.is_outside(at)]
        fallen = [at for at in outside if self.has_fallen(at, changes)]
        outside = [at for at in outside if at not in fallen]
        gaps = [at for at in self.footings() if not self.is_founded(at)]
        told = verdict and {*verdict.unseen, *verdict.unseen_cleared}
        if verdict and wrong - told - {fault.position for fault in verdict.faults}:
            return "false verdict", str(sorted(wrong)[:5])
        if outside:
            return "changed outside the work area", str([(at, *changes[at]) for at in outside[:3]])
        if not verdict:
            return "stopped", " ".join(" ".join(turtle.screen.lines()).split())
        if wrong or gaps:
            return "not exact, and said so" if wrong else "gap in the foundation", str(
                wrong or gaps
            )
        if verdict.faults or verdict.unseen_cleared:
            return "exact, but not all confirmed", f"{verdict}; {verdict.not_checked}"
        if fallen:
            names = Counter(changes[at][0].name for at in fallen)
            return FALLEN, str(dict(names))
        return GOOD, ""

    def footings(self) -> list[tuple[int, int, int]]:
        if not self.plan.target.foundation:
            return []
        floor = self.plan.target.origin[1]
        return [(x, floor, z) for x, z in np.argwhere(self.plan.expected.cells[:, 0]).tolist()]

    def is_founded(self, footing: tuple[int, int, int]) -> bool:
        x, y, z = footing
        while (name := self.turtle.block((x, y := y - 1, z)).name) == FOUNDATION:
            pass
        return name not in ("minecraft:air", "minecraft:water")

    def has_fallen(self, position: tuple[int, int, int], changes: dict) -> bool:
        """Whether sand or a plant above the work area came down with the cell that held it."""
        (x, y, z), target = position, self.plan.target
        family, top = family_of(changes[position][0]), target.area.size[1] - target.depth
        is_loose = family.falls or family.support is not None
        return y >= top and is_loose and (x, top - 1, z) in changes

    def is_outside(self, position: tuple[int, int, int]) -> bool:
        """Whether a cell is outside the work area, which reaches down a foundation."""
        target = self.plan.target
        x, y, z = target.index(position)
        if y < 0 and target.foundation and contains(target.area.size, (x, 0, z)):
            return False
        return not contains(target.area.size, (x, y, z))


def print_actions(trials: dict[str, list[Trial]]) -> None:
    print("| House | Runs | Dug a column | Actions a column | Target | Runs within it |")
    print("| --- | ---: | ---: | ---: | ---: | ---: |")
    for name, runs in trials.items():
        columns = int(box_of(runs[0].plan.target.area).any(axis=1).sum())
        actions, dug = np.array([trial.levelling for trial in runs]).T / columns
        allowed = 2.5 * dug + 1.2
        print(
            f"| {name} | {len(runs)} | {dug.mean():.2f} | {actions.mean():.2f}"
            f" | {allowed.mean():.2f} | {(actions <= allowed).sum()} |"
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("schematics", nargs="*", type=Path, default=[COTTAGE])
    parser.add_argument("--runs", type=int, default=50)
    parser.add_argument("--first-seed", type=int, default=0)
    parser.add_argument("--relief", type=float, default=4, help="about how high the hills are")
    parser.add_argument("--actions", action="store_true", help="count the actions of levelling")
    options = parser.parse_args()

    outcomes: Counter[tuple[str, str]] = Counter()
    trials = defaultdict(list)
    for seed in range(options.first_seed, options.first_seed + options.runs):
        schematic = options.schematics[seed % len(options.schematics)]
        trial = Trial(schematic, seed, options.relief, options.actions)
        outcome, detail = trial.run()
        outcomes[trial.fault, outcome] += 1
        if detail:
            print(f"seed {seed}, {schematic.name}, {trial.fault}: {outcome}: {detail}", flush=True)
        if options.actions and trial.levelling:
            trials[schematic.stem].append(trial)
    for (fault, outcome), count in sorted(outcomes.items()):
        print(f"Faults: {fault}. {count} {outcome}")
    if options.actions:
        print_actions(trials)
    raise SystemExit(any(outcome not in (GOOD, FALLEN) for _, outcome in outcomes))


if __name__ == "__main__":
    main()
