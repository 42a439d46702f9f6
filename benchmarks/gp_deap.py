"""The yardstick for speed: the same problem in DEAP, written the way its manual does.

The primitives are the nine actions, sequence and counted repeat. As in `--method gp`, a run ends at
the first wrong block or after `IDLE_STEPS` steps without a block, and nearness earns a little.
"""

import operator
import random
from contextlib import suppress
from functools import partial

from deap import algorithms, base, creator, gp, tools

from turtlegp.gp.parameters import Parameters

IDLE_STEPS = Parameters().idle_steps
POPULATION = 500


class HaltError(Exception):
    pass


class Turtle:
    def __init__(self, cells):
        self.size = cells.shape
        self.wanted = set(zip(*(axis.tolist() for axis in cells.nonzero()), strict=True))
        self.steps = 0

    def score(self, program):
        self.position, self.dx, self.dz = (0, 0, 0), 1, 0
        self.built = set()
        self.limit = self.steps + IDLE_STEPS
        with suppress(HaltError):
            program()
        if self.built:
            return 2 * len(self.built) / (len(self.built) + len(self.wanted))
        x, y, z = self.position
        return -min(abs(x - a) + abs(y - b) + abs(z - c) for a, b, c in self.wanted)

    def step(self):
        self.steps += 1
        if self.steps > self.limit:
            raise HaltError

    def free_cell(self, dx, dy, dz):
        self.step()
        (x, y, z), (width, height, length) = self.position, self.size
        cell = x, y, z = x + dx, y + dy, z + dz
        inside = 0 <= x < width and 0 <= y < height and 0 <= z < length
        return cell if inside and cell not in self.built else None

    def move(self, dx, dy, dz):
        self.position = self.free_cell(dx, dy, dz) or self.position

    def put(self, dx, dy, dz):
        if cell := self.free_cell(dx, dy, dz):
            if cell not in self.wanted:
                raise HaltError
            self.built.add(cell)
            self.limit = self.steps + IDLE_STEPS

    def turn(self, sign):
        self.step()
        self.dx, self.dz = -sign * self.dz, sign * self.dx

    def actions(self):
        return {
            "forward": lambda: self.move(self.dx, 0, self.dz),
            "back": lambda: self.move(-self.dx, 0, -self.dz),
            "up": partial(self.move, 0, 1, 0),
            "down": partial(self.move, 0, -1, 0),
            "turn_left": partial(self.turn, -1),
            "turn_right": partial(self.turn, 1),
            "place": lambda: self.put(self.dx, 0, self.dz),
            "place_up": partial(self.put, 0, 1, 0),
            "place_down": partial(self.put, 0, -1, 0),
        }

    def repeat(self, count, body):
        def run():
            self.step()
            for _ in range(count):
                body()
                self.step()

        return run


def then(first, second):
    def run():
        first()
        second()

    return run


class Search:
    """A population that `advance` takes one generation on."""

    def __init__(self, cells, seed=0):
        random.seed(seed)
        self.turtle = Turtle(cells)
        self.evaluations = 0
        self.primitives = primitives = gp.PrimitiveSet("program", 0)
        for name, action in self.turtle.actions().items():
            primitives.addTerminal(action, name)
        for count in range(2, 18):
            primitives.addPrimitive(partial(self.turtle.repeat, count), 1, f"repeat{count}")
            primitives.addPrimitive(then, 2, f"then{count}")  # As likely as a loop.
        creator.create("Fitness", base.Fitness, weights=(1.0, -1.0))
        creator.create("Program", gp.PrimitiveTree, fitness=creator.Fitness)
        self.toolbox = toolbox = base.Toolbox()
        toolbox.register("mate", gp.cxOnePoint)
        toolbox.register(
            "mutate", gp.mutUniform, expr=partial(gp.genGrow, min_=0, max_=2), pset=primitives
        )
        for name in ("mate", "mutate"):
            toolbox.decorate(name, gp.staticLimit(operator.attrgetter("height"), 17))
        self.population = [
            creator.Program(gp.genHalfAndHalf(primitives, 1, 4)) for _ in range(POPULATION)
        ]

    def advance(self):
        for program in self.population:
            if not program.fitness.valid:
                score = self.turtle.score(gp.compile(program, self.primitives))
                program.fitness.values = score, len(program)  # Size breaks ties, against bloat.
                self.evaluations += 1
        parents = tools.selTournament(self.population, POPULATION, tournsize=3)
        self.population = algorithms.varAnd(parents, self.toolbox, cxpb=0.8, mutpb=0.5)
