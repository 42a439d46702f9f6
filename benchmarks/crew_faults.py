"""Build with crews of 4 to 8 turtles over real sockets, each time under different mixed faults.

python benchmarks/crew_faults.py [SCHEMATIC...] [--runs 200] [--first-seed 0] [--rom MOD.jar]

Every run has a random network delay and turtles that stall at random. The seed also picks power
cuts of one turtle or of all, dropped connections, a rollback, and a store that runs dry.
"""

import argparse
import random
from collections import Counter
from functools import cache, partial
from pathlib import Path

import turtlegp
from turtlegp.bridge.emulator import Moment, Settings, Step, Turtle, stocked_crew
from turtlegp.errors import BridgeError
from turtlegp.rules.comparison import differences

COTTAGE = Path(__file__).parents[1] / "examples" / "cottage.schem"
FAULTS = ("cut", "cut", "cut of all", "dropped connection", "creature", "rollback")
FAULTS_PER_RUN = 5
# In actions of the whole crew.
DEPTHS = (3, 20, 100, 400)


@cache
def plan_for(schematic: Path, material: str | None, turtles: int) -> turtlegp.Plan:
    target = turtlegp.load(schematic, material=material)
    return turtlegp.evolve(target, turtles=turtles, budget=turtlegp.Budget(evaluations=1))


class Trial:
    """One build, and the faults that strike it."""

    def __init__(self, schematics: list[Path], seed: int, rom: Path | None) -> None:
        self.rng = rng = random.Random(seed)
        material = rng.choice([None, None, "stone"])
        self.plan = plan = plan_for(rng.choice(schematics), material, rng.randint(4, 8))
        settings = Settings(
            facing=rng.choice(["east", "south", "west", "north"]),
            unlimited_fuel=rng.random() < 0.5,
            round_trip=rng.choice([0.05, 0.05, 0.15, 0.5]),
            rom=rom,
        )
        self.crew = crew = stocked_crew(plan, settings)
        crew.stall_at_random(seed)
        self.faults: Counter[str] = Counter()
        self.actions, self.snapshot = 0, None
        self.schedule = sorted(self.draw_faults(), key=lambda event: event[0])
        self.withheld = self.withhold() if rng.random() < 0.3 else None
        crew.on_action(self.count)
        for turtle in crew.turtles:
            turtle.on_step = partial(self.watch, turtle)

    def draw_faults(self):
        """Pairs of how many actions the crew has done, and what happens then."""
        cost, kinds = self.plan.cost, self.rng.choices(FAULTS, k=FAULTS_PER_RUN)
        # Only one, as a crash cannot go back to a state that an earlier crash has undone.
        for kind in [kind for kind in kinds if kind != "rollback"] + ["rollback"] * (
            "rollback" in kinds
        ):
            at = self.rng.randrange(2, cost.moves + cost.turns + cost.places)
            if kind == "rollback":
                yield max(at - self.rng.choice(DEPTHS), 1), "save"
            yield at, kind

    def withhold(self) -> tuple[str, int]:
        name = self.rng.choice(sorted(self.plan.materials))
        count = sum(container.counts().get(name, 0) for container in self.crew.game.supply)
        for container in self.crew.game.supply:
            container.remove(name)
        return name, count

    def count(self, _action) -> None:
        self.actions += 1

    def watch(self, turtle: Turtle, step: Step) -> None:
        if step.moment == Moment.IDLE and self.withheld and "Put in the store" in shown(turtle):
            name, count = self.withheld
            for container in self.crew.game.supply:
                count = container.add(name, count)
            self.faults["dry store"] += 1
            self.withheld = None
        if step.moment != Moment.IDLE and self.schedule and self.schedule[0][0] <= self.actions:
            self.strike(self.schedule.pop(0)[1], self.rng.choice([turtle, *self.crew.turtles]))

    def strike(self, kind: str, turtle: Turtle) -> None:
        if kind == "save":
            self.snapshot = self.crew.snapshot(), self.withheld
            return
        self.faults[kind] += 1
        if kind == "rollback":
            snapshot, self.withheld = self.snapshot
            self.crew.roll_back(snapshot)
        elif kind == "creature":
            turtle.obstruct(self.rng.randint(1, 4))
        elif kind == "dropped connection":
            turtle.network.drop()
        else:
            (turtle if kind == "cut" else self.crew).cut_power(self.rng.choice([0, 2, 20]))

    def run(self) -> tuple[str, str]:
        """Returns how it ended, and what the turtles last said."""
        crew, expected, verification = self.crew, self.plan.expected, None
        try:
            verification = turtlegp.push(self.plan, emulator=crew)
        except BridgeError as error:
            return "stopped", str(error)
        wrong = differences(expected, crew.structure(expected.size))
        said = " / ".join(shown(turtle)[-160:] for turtle in crew.turtles)
        if (
            wrong.keys()
            - {fault.position for fault in verification.faults}
            - {*verification.unseen}
        ):
            return "false verdict", said
        if wrong or len(crew.blocks()) != expected.block_count:
            return "not exact, and said so", said
        if verification.faults or any(not expected[at].is_air for at in verification.unseen):
            return "exact, but not all confirmed", said
        return "exact", ""


def shown(turtle: Turtle) -> str:
    return " ".join(" ".join(turtle.screen.lines()).split())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("schematics", nargs="*", type=Path, default=[COTTAGE])
    parser.add_argument("--runs", type=int, default=200)
    parser.add_argument("--first-seed", type=int, default=0)
    parser.add_argument("--rom", type=Path, help="boot the real CraftOS from the mod's .jar")
    options = parser.parse_args()

    outcomes: Counter[str] = Counter()
    faults: Counter[str] = Counter()
    for seed in range(options.first_seed, options.first_seed + options.runs):
        trial = Trial(options.schematics, seed, options.rom)
        outcome, said = trial.run()
        outcomes[outcome] += 1
        faults += trial.faults
        if said:
            print(f"seed {seed}: {outcome}, after {dict(trial.faults)}: {said}", flush=True)
    for outcome, count in outcomes.most_common():
        print(f"{count} of {options.runs}: {outcome}")
    print("Faults:", ", ".join(f"{count:,} {kind}" for kind, count in faults.most_common()))
    raise SystemExit(outcomes["exact"] < options.runs)


if __name__ == "__main__":
    main()
