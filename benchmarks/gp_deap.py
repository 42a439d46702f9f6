"""The yardstick for speed: the same problem in DEAP, with a turtle in plain Python.

The primitives are the nine actions, sequence and counted repeat. DEAP gets the guidance that
`--method gp` has: the veto, the same fitness and distance field, frozen pieces and the check for
openness. It keeps its own trees, operators and selection. Targets are of one material.
"""

import math
import random
from functools import partial, reduce

import numpy as np
from deap import algorithms, base, creator, gp, tools

from turtlegp.gp.fitness import growth_objective
from turtlegp.gp.genome import END, LOOP, USED, prune
from turtlegp.gp.grid import AIR, SOLID, UNREACHED
from turtlegp.gp.interpreter import run_once
from turtlegp.gp.parameters import Parameters
from turtlegp.gp.partial import PartialProgram
from turtlegp.gp.schedule import EffortSchedule
from turtlegp.gp.settings import Settings
from turtlegp.world.commands import Command

PARAMETERS = Parameters()
POPULATION = 100
ACTIONS = [command for command in Command if command <= Command.PLACE_DOWN]

creator.create("Fitness", base.Fitness, weights=(1.0,))
creator.create("Program", gp.PrimitiveTree, fitness=creator.Fitness)


class WentWrongError(Exception):
    pass


class Turtle:
    """Makes the closures of which a program consists, and runs them on a residual."""

    def start_from(self, residual, idle_steps):
        self.residual, self.idle_steps = residual, idle_steps
        self.grid = residual.grid.tolist()
        self.reach = residual.reach.reshape(4, -1).tolist()

    def run(self, program):
        """Whether the program ends cleanly. It leaves `filled`, `position` and `steps`."""
        self.position, self.heading = self.residual.position, self.residual.heading
        self.filled, self.vetoed, self.working = set(), set(), set()
        self.steps, self.limit = 0, self.idle_steps
        try:
            program()
        except WentWrongError:
            return False
        return True

    def step(self):
        if self.steps == self.limit:
            raise WentWrongError
        self.steps += 1

    def action(self, command):
        def move():
            self.step()
            cell = self.position + self.reach[self.heading][command]
            if self.grid[cell] != SOLID and cell not in self.filled:
                self.position = cell

        def turn():
            self.step()
            self.heading = (self.heading + (1 if command == right else 3)) % 4

        def place():
            self.step()
            cell = self.position + self.reach[self.heading][command]
            if self.grid[cell] == SOLID or cell in self.filled or place in self.vetoed:
                return
            if self.grid[cell] != AIR:
                self.filled.add(cell)
                self.working.add(place)
                self.limit = self.steps + self.idle_steps
            elif place in self.working:
                raise WentWrongError
            else:
                self.vetoed.add(place)

        right = int(Command.TURN_RIGHT)
        return place if command > right else turn if command > Command.DOWN else move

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


def primitive_set(turtle):
    primitives = gp.PrimitiveSet("program", 0)
    for command in ACTIONS:
        name = command.name.lower()
        if command < Command.PLACE:
            primitives.addTerminal(turtle.action(int(command)), name)
        else:  # A closure for each place in a tree, as each is vetoed on its own.
            primitives.addTerminal(None, f"{name}()")
            primitives.context[name] = partial(turtle.action, int(command))
    for count in range(2, 18):
        primitives.addPrimitive(partial(turtle.repeat, count), 1, f"repeat{count}")
        primitives.addPrimitive(then, 2, f"then{count}")  # As likely as a loop.
    return primitives


def genes_of(program):
    """A DEAP tree as the genome that does the same."""
    nodes = iter(program)

    def read():
        name = next(nodes).name
        if name.startswith("then"):
            return read() + read()
        if name.startswith("repeat"):
            return [LOOP + int(name.removeprefix("repeat")), *read(), END]
        return [Command[name.removesuffix("()").upper()]]

    return np.array(read(), np.uint8)


class Search:
    """A program that `advance` extends by one piece, with the effort of gp's first attempt."""

    def __init__(self, start, seed):
        random.seed(seed)
        self.rng = np.random.default_rng(seed)
        self.start, self.turtle = start, Turtle()
        self.primitives = primitive_set(self.turtle)
        self.toolbox = base.Toolbox()
        self.toolbox.register("mate", gp.cxOnePoint)
        grow = partial(gp.genGrow, min_=0, max_=2)
        self.toolbox.register("mutate", gp.mutUniform, expr=grow, pset=self.primitives)
        self.evaluations = 0
        self.restart()

    def restart(self):
        self.program, self.pieces = PartialProgram.of(self.start), []
        self.schedule = EffortSchedule(PARAMETERS)

    def random_tree(self):
        return creator.Program(gp.genHalfAndHalf(self.primitives, 1, 4))

    def whole_tree(self):
        join = self.primitives.mapping["then2"]
        return creator.Program(reduce(lambda first, second: [join, *first, *second], self.pieces))

    def advance(self):
        before, schedule = self.program.residual, self.schedule
        objective = growth_objective(before, PARAMETERS, schedule.stalls, self.rng)
        effort = Settings().islands * schedule.growing_effort(before.missing, hurried=True)
        piece, grown = self.evolve_piece(objective, effort)
        advanced = grown.residual.missing < before.missing
        if piece and (advanced or schedule.stalls):
            self.program = grown
            self.pieces.append(piece)
        schedule.stalls = 0 if advanced else schedule.stalls + 1
        if schedule.stalls >= PARAMETERS.max_stalls:
            self.restart()

    def evolve_piece(self, objective, effort):
        self.turtle.start_from(self.program.residual, PARAMETERS.idle_steps)
        population = [self.random_tree() for _ in range(POPULATION)]
        best, best_score, limit = (None, self.program), -math.inf, self.evaluations + effort
        while self.evaluations < limit:
            for piece in (piece for piece in population if not piece.fitness.valid):
                score, clean = self.fitness(piece, objective)
                if clean and score > best_score:
                    if grown := self.extended_if_open(piece):
                        best, best_score = (piece, grown), score
                    else:
                        score = -math.inf
                piece.fitness.values = (score,)
            parents = tools.selTournament(population, POPULATION, tournsize=3)
            population = algorithms.varAnd(parents, self.toolbox, cxpb=0.8, mutpb=0.5)
        return best

    def fitness(self, piece, objective):
        """That of `turtlegp.gp.fitness.growth_fitness`, and whether the run was clean."""
        self.evaluations += 1
        turtle = self.turtle
        clean = turtle.run(gp.compile(piece, self.primitives))
        nodes = sum(node.arity < 2 for node in piece) - len(turtle.vetoed)
        if not (filled := turtle.filled):
            distance = max(int(objective.distances[turtle.position]), 1) + 2 * (not clean)
            return -20 - 0.3 * distance - 0.03 * nodes, clean
        beside = [cell + side for side in turtle.residual.offsets.tolist() for cell in filled]
        faces = sum(1 - (turtle.grid[cell] > AIR) * (2 - (cell in filled)) for cell in beside)
        reward = max(len(filled) + PARAMETERS.tidiness * faces, 0.1 * len(filled))
        reward *= 1 if clean else PARAMETERS.unclean_factor
        reward *= PARAMETERS.finishing_factor if len(filled) == objective.missing else 1
        wasted = max(turtle.steps - PARAMETERS.free_steps_per_block * len(filled), 0)
        cost = PARAMETERS.node_overhead + nodes + PARAMETERS.nodes_per_wasted_step * wasted
        return math.log(reward / cost), clean

    def extended_if_open(self, piece):
        genes = genes_of(piece)
        memory, _ = run_once(self.program.residual, genes)
        length, _ = prune(genes, len(genes), memory.effects, USED)
        grown = self.program.extended(genes[:length])
        left = grown.residual
        reached = left.distances([left.home]) != UNREACHED
        return grown if reached[left.position] and reached[left.grid > AIR].all() else None
