"""Crash the emulated server in the middle of builds, and judge the world and the verdict.

python benchmarks/rollbacks.py [SCHEMATIC...] [--runs 300] [--first-seed 0] [--uneven] [--rom JAR]

The seed picks the building, one material or its own, the fuel mode, the release of the mod, the
bridge or none, how far the world goes back, and whether the player then puts the turtle at home.
"""

import argparse
import random
import statistics
from collections import Counter
from contextlib import suppress
from functools import cache
from pathlib import Path

import turtlegp
from turtlegp.bridge.emulator import Moment, Settings, Step, stocked_turtle
from turtlegp.errors import BridgeError
from turtlegp.rules.comparison import differences
from turtlegp.world.geometry import DOWN, UP, beside

COTTAGE = Path(__file__).parents[1] / "examples" / "cottage.schem"
RELEASES = ("1.101.3", "1.109.0", "1.113.1", "1.116.1")
# In actions of 0.4 s: from a second to six minutes.
DEPTHS = (2, 5, 12, 40, 150, 400, 900)
MOST_SKEW = 150


@cache
def plan_for(schematic: Path, material: str | None) -> turtlegp.Plan:
    target = turtlegp.load(schematic, material=material)
    return turtlegp.evolve(target, method="route", budget=turtlegp.Budget(evaluations=1))


class Trial:
    """One build with one crash."""

    def __init__(self, schematics: list[Path], seed: int, uneven: bool, rom: Path | None) -> None:
        self.rng = rng = random.Random(seed)
        self.seed = seed
        self.plan = plan = plan_for(rng.choice(schematics), rng.choice([None, "stone"]))
        settings = Settings(
            facing=rng.choice(["east", "south", "west", "north"]),
            loader=rng.choice(["forge", "fabric"]),
            unlimited_fuel=rng.random() < 0.5,
            release=None if rom or plan.finishes else rng.choice(RELEASES),
            home=(rng.randrange(16), 64, rng.randrange(16)),
            rom=rom,
        )
        self.turtle = stocked_turtle(plan, settings)
        self.is_bridged = rng.random() < 0.5
        # Where the player puts the items that a turtle drops when it is picked up.
        self.put_home = rng.choice([None, None, None, "turtle", "chest"])
        self.crash_at = rng.randrange(4, plan.cost.moves + plan.cost.turns + plan.cost.places)
        saved_at = max(self.crash_at - rng.choice(DEPTHS), 1)
        skews = [rng.randint(-MOST_SKEW, MOST_SKEW) for _ in range(2 * uneven)]
        self.saves = [saved_at, *(min(max(saved_at + n, 1), self.crash_at) for n in skews)]
        self.snapshots: dict[int, object] = {}
        self.actions, self.wrong_cells, self.crashed = 0, 0, False
        self.turtle.on_step = self.strike
        self.turtle.on_action(self.judge_action)

    def strike(self, step: Step) -> None:
        if step.moment != Moment.AFTER or self.crashed:
            return
        if self.actions in self.saves and self.actions not in self.snapshots:
            self.snapshots[self.actions] = self.turtle.snapshot()
        if self.actions >= self.crash_at:
            self.crashed = True
            self.turtle.roll_back(*(self.snapshots[n] for n in self.saves), seed=self.seed)
            if self.put_home:
                self.turtle.put_home()
            if self.put_home == "chest":
                for name, count in self.turtle.inventory.counts().items():
                    self.turtle.inventory.remove(name, count - self.turtle.chest.add(name, count))

    def judge_action(self, action) -> None:
        self.actions += 1
        if action.call.startswith(("place", "dig")):
            side = UP if "Up" in action.call else DOWN if "Down" in action.call else action.heading
            cell, area = beside(action.at, side), self.plan.expected
            is_planned = self.plan.target.covers(cell) and not area[cell].is_air
            is_finish = cell in self.plan.finishes
            self.wrong_cells += not is_planned or (action.call.startswith("dig") and not is_finish)

    def run(self) -> tuple[str, str]:
        """Returns how it ended, and what the turtle last said."""
        turtle, verification = self.turtle, None
        if self.is_bridged:
            with suppress(BridgeError):
                verification = turtlegp.push(self.plan, emulator=turtle)
        else:
            turtle.disk.write("build.lua", turtlegp.emit(self.plan))
            turtle.run("build", restart=True)
        built = turtle.structure(self.plan.expected.size)
        wrong = differences(self.plan.expected, built)
        is_exact = not wrong and len(turtle.blocks()) == built.block_count
        screen = " ".join(" ".join(turtle.screen.lines()).split())
        if self.wrong_cells:
            return "placed or dug in a wrong cell", screen
        if verification:
            faults = {fault.position for fault in verification.faults}
            if wrong.keys() - faults - set(verification.unseen):
                return "false verdict", screen
            unseen = [at for at in verification.unseen if not built[at].is_air]
            if is_exact and (faults or unseen):
                return "exact, but not all confirmed", screen
        if is_exact and turtle.pose == (0, 0, 0, 0):
            return "exact unaided", ""
        return "stopped or reported faults", screen


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("schematics", nargs="*", type=Path, default=[COTTAGE])
    parser.add_argument("--runs", type=int, default=300)
    parser.add_argument("--first-seed", type=int, default=0)
    parser.add_argument("--uneven", action="store_true", help="save chunks up to a minute apart")
    parser.add_argument("--rom", type=Path, help="boot the real CraftOS from the mod's .jar")
    options = parser.parse_args()

    outcomes: Counter[str] = Counter()
    extra_moves = []
    for seed in range(options.first_seed, options.first_seed + options.runs):
        trial = Trial(options.schematics, seed, options.uneven, options.rom)
        outcome, screen = trial.run()
        outcomes[outcome] += 1
        if screen:
            print(f"seed {seed}: {outcome}; the screen shows: {screen}", flush=True)
        extra_moves.append(trial.actions - trial.crash_at + trial.saves[0] - _actions(trial.plan))
    for outcome, count in outcomes.most_common():
        print(f"{count} of {options.runs}: {outcome}")
    print(f"Actions spent on recovering: median {statistics.median(extra_moves):.0f}", end="")
    print(f", most {max(extra_moves)}")
    raise SystemExit(outcomes["false verdict"] + outcomes["placed or dug in a wrong cell"] > 0)


def _actions(plan: turtlegp.Plan) -> int:
    return plan.cost.moves + plan.cost.turns + plan.cost.places


if __name__ == "__main__":
    main()
