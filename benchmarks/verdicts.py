"""Whether a verdict is ever false, with every fault that the emulator knows mixed at random.

python benchmarks/verdicts.py [SCHEMATIC ...] [--material BLOCK] [--seeds 100] [--first 0]

Each seed builds over a real socket, takes a block away, and then verifies and repairs. A player
does what the turtle asks. Each verdict is compared with the emulated world, cell by cell.
"""

import argparse
import os
import random
import tempfile
import threading
from collections import Counter
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from functools import partial
from pathlib import Path
from queue import SimpleQueue

import turtlegp
from turtlegp.bridge import Cancelled, Listener, Verification, Watcher, workflows
from turtlegp.bridge.emulator import Moment, Settings, Step, Turtle, stocked_turtle
from turtlegp.bridge.emulator.player import supply
from turtlegp.bridge.workspace import Workspace
from turtlegp.errors import BridgeError
from turtlegp.plan.model import Plan
from turtlegp.plan.supply import COAL
from turtlegp.rules.comparison import Verdict, judge
from turtlegp.world.geometry import OFFSETS

COTTAGE = Path(__file__).parents[1] / "examples" / "cottage.schem"
QUICK = turtlegp.Budget(evaluations=1, workers=1)
FAULTS_PER_JOB = 3
MOST_RESTARTS = 6
# The game seconds for which the player watches a turtle that does not move.
PATIENCE = 25
# A save is made this many times in a job, and a crash goes back to one of the last few.
SAVES_PER_JOB, SAVES_KEPT = 12, 4

Workflow = Callable[[workflows.Access], workflows.Result]


class Faults:
    """Strikes a turtle a few times in a job, at random instants."""

    def __init__(self, turtle: Turtle, rng: random.Random, host: "Host") -> None:
        self.turtle, self.rng, self.host = turtle, rng, host
        self.struck: list[str] = []
        self.saves = [turtle.snapshot()]
        self.kinds: list[Callable[[], object]] = [
            turtle.cut_power,
            turtle.terminate,
            turtle.put_home,
            turtle.network.drop,
            self.obstruct,
            self.stall,
            self.roll_back,
            self.roll_back_unevenly,
            self.move,
            self.turn,
            self.restart_host,
        ]

    def arm(self, steps: int) -> None:
        """Choose the instants, among the next so many."""
        due = {self.rng.randrange(steps) for _ in range(FAULTS_PER_JOB)}
        count = 0

        def on_step(step: Step) -> None:
            nonlocal count
            # Only the turtle's own commands set the pace, so that a seed always means the same.
            if step.moment not in (Moment.BEFORE, Moment.AFTER):
                return
            count += 1
            if count % max(steps // SAVES_PER_JOB, 1) == 0:
                self.saves = [*self.saves, self.turtle.snapshot()][-SAVES_KEPT:]
            if count in due:
                fault = self.rng.choice([*self.kinds, self.cut_power_at_a_write])
                self.struck.append(fault.__name__)
                fault()

        self.turtle.on_step = on_step

    def cut_power_at_a_write(self) -> None:
        self.turtle.at(Moment.WRITE, self.turtle.counters.writes, self.turtle.cut_power)

    def obstruct(self) -> None:
        self.turtle.obstruct(self.rng.randint(1, 6))

    def stall(self) -> None:
        self.turtle.stall(self.rng.randint(1, 400))

    def roll_back(self) -> None:
        del self.saves[self.rng.randrange(len(self.saves)) + 1 :]
        self.turtle.roll_back(self.saves[-1])

    def roll_back_unevenly(self) -> None:
        # The runtime cannot notice a crash that leaves the turtle's own chunk as it was.
        earlier = self.saves[:-1] or self.saves
        self.turtle.roll_back(*earlier[::-1][:2], seed=self.rng.randrange(1000))
        self.saves = [self.turtle.snapshot()]

    def move(self) -> None:
        x, y, z, heading = self.turtle.pose
        dx, dy, dz = self.rng.choice(OFFSETS)
        if self.turtle.block((x + dx, y + dy, z + dz)).is_air:
            self.turtle.displace((x + dx, y + dy, z + dz, heading))

    def turn(self) -> None:
        x, y, z, heading = self.turtle.pose
        self.turtle.displace((x, y, z, (heading + self.rng.randint(1, 3)) % 4))

    def restart_host(self) -> None:
        self.host.must_restart.set()


class Host(Watcher):
    """Runs a workflow as a real command does, and again whenever it is killed."""

    def __init__(self, facing: str) -> None:
        self.facing = facing
        self.lines: SimpleQueue[str] = SimpleQueue()
        self.must_restart, self.must_stop = threading.Event(), threading.Event()

    def invite(self, line: str, *, resumed: bool) -> None:
        self.lines.put(line)

    def cancelled(self) -> bool:
        return self.must_restart.is_set() or self.must_stop.is_set()

    def run(self, workflow: Workflow) -> Verification:
        while True:
            try:
                access = workflows.Access(
                    listener=Listener(port=0), watcher=self, facing=self.facing
                )
                return workflow(access).verification
            except Cancelled:
                self.must_restart.clear()
                if self.must_stop.is_set():
                    raise


def play(turtle: Turtle, host: Host, workflow: Workflow) -> tuple[Verification | None, bool]:
    """Be the player. Returns the verdict if there is one, and whether the turtle needed help."""
    for restarts in range(MOST_RESTARTS):
        host.lines = SimpleQueue()
        with ThreadPoolExecutor(1) as pool:
            running = pool.submit(host.run, workflow)
            running.add_done_callback(lambda _: host.lines.put(""))
            try:
                attend(turtle, host.lines.get(), running)
            finally:
                host.must_stop.set()
        host.must_stop.clear()
        try:
            return running.result(), restarts > 0
        except BridgeError:
            turtle.put_home()
    return None, True


def attend(turtle: Turtle, line: str, running: Future[Verification]) -> None:
    """Paste the line, and again after a pause, until the host has ended or nothing moves."""
    computer, idle = turtle.computer, 0
    while not running.done() and idle < 4:
        before = turtle.counters.moves
        if not computer.is_at_prompt:
            ending = turtle.resume(restart=True, patience=PATIENCE)
        else:
            if "forget" in " ".join(turtle.screen.lines()[-6:]) and idle > 1:
                turtle.run("turtlegp forget")
                turtle.put_home()
            ending = turtle.run(line, restart=True, patience=PATIENCE)
        idle = idle + 1 if turtle.counters.moves == before else 0
        if ending.kind != "waiting":
            wait([running], 0.1)


def false_claims(plan: Plan, verdict: Verification, turtle: Turtle) -> Iterator[str]:
    """Where a verdict and the world disagree on whether a cell is right."""
    target = plan.target
    faulty = {difference.position for difference in verdict.differences}
    world = turtle.landscape()
    for position in {*verdict.found, *world}:
        if not target.covers(position):
            continue
        wanted = target.area[target.index(position)]
        is_right = judge(wanted, turtle.block(position)) == Verdict.CORRECT
        if position in faulty and is_right:
            yield f"false fault at {position}"
        elif (
            not is_right and position not in faulty and (position in verdict.found or verdict.exact)
        ):
            yield f"false correct at {position}"


def trial(plan: Plan, seed: int, folder: Path) -> tuple[Counter[str], list[str]]:
    """Counts of how each job ended, and a line for each false verdict."""
    rng = random.Random(seed)
    settings = Settings(
        facing=rng.choice(["east", "south", "west", "north"]),
        loader=rng.choice(["forge", "fabric"]),
        unlimited_fuel=rng.random() < 0.4,
        release=rng.choice(["1.101.3", "1.109.0", "1.113.1"]),
        # Most sites lie across a chunk's border.
        home=(14, 64, 14),
        # In lockstep with the network, the emulator hurries while the host is down.
        round_trip=0.05,
    )
    turtle, host = stocked_turtle(plan, settings), Host(settings.facing)
    supply(turtle, plan.materials, tops_up=[COAL, *plan.materials])
    faults, workspace = Faults(turtle, rng, host), Workspace.of(folder, emulated=False)
    actions = plan.cost.moves + plan.cost.turns + 2 * plan.cost.places
    jobs = {
        "build": (partial(workflows.build, plan, workspace), 2 * actions),
        "verify": (partial(workflows.verify, plan, workspace), 5 * plan.expected.cells.size),
        "repair": (partial(workflows.repair, plan, workspace, clear=True, budget=QUICK), 100),
    }
    counts: Counter[str] = Counter()
    for name, (workflow, steps) in jobs.items():
        faults.arm(steps)
        verdict, was_helped = play(turtle, host, workflow)
        turtle.on_step = None
        if verdict is None:
            was_moved = {"move", "turn"}.intersection(faults.struck)
            counts[f"{name}: no verdict, {'' if was_moved else 'never '}moved unawares"] += 1
            break
        if claims := list(false_claims(plan, verdict, turtle)):
            counts[f"{name}: FALSE"] += 1
            return counts, [f"seed {seed}, {name}, after {faults.struck}: {verdict}; {claims[:3]}"]
        counts[f"{name}: true, {'helped' if was_helped else 'unaided'}"] += 1
        # A crash that undoes part of one job during the next is fair, but not this vandalism.
        if name == "build":
            turtle.set_block(max(turtle.blocks(), key=lambda at: at[::-1]), "air")
            faults.saves = [turtle.snapshot()]
    return counts, []


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("schematics", nargs="*", default=[COTTAGE])
    parser.add_argument("--material")
    parser.add_argument("--seeds", type=int, default=100)
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    options = parser.parse_args()

    for schematic in options.schematics:
        target = turtlegp.load(schematic, material=options.material)
        plan, totals = turtlegp.evolve(target, method="route", budget=QUICK), Counter[str]()
        for seed in range(options.first, options.first + options.seeds):
            with tempfile.TemporaryDirectory() as folder:
                os.environ["TURTLEGP_HOME"] = folder
                counts, falsehoods = trial(plan, seed, Path(folder))
            totals += counts
            for line in falsehoods:
                print(line, flush=True)
        print(
            f"{target.name}:",
            *(f"  {count:4}  {key}" for key, count in sorted(totals.items())),
            sep="\n",
        )


if __name__ == "__main__":
    main()
