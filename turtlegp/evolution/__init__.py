"""One run loop for every search, ready strategies, and a toolbox of operators filed by role."""

from turtlegp.evolution import crossover, mutation, niching, replacement, scaling, selection, trees
from turtlegp.evolution.ascent import SteepestAscent
from turtlegp.evolution.budget import Budget
from turtlegp.evolution.checkpoint import Checkpoint, restore_arrays
from turtlegp.evolution.engine import Record, Result, run
from turtlegp.evolution.local_search import Annealing, HillClimbing
from turtlegp.evolution.population import Evolution
from turtlegp.evolution.problem import Problem, load_best, load_population, save_population
from turtlegp.evolution.recipe import Recipe
from turtlegp.evolution.scheme import Scheme
from turtlegp.evolution.strategy import Floats, Indices, Outcome, Rng, State, Step, Strategy

__all__ = [
    "Annealing",
    "Budget",
    "Checkpoint",
    "Evolution",
    "Floats",
    "HillClimbing",
    "Indices",
    "Outcome",
    "Problem",
    "Recipe",
    "Record",
    "Result",
    "Rng",
    "Scheme",
    "State",
    "SteepestAscent",
    "Step",
    "Strategy",
    "crossover",
    "load_best",
    "load_population",
    "mutation",
    "niching",
    "replacement",
    "restore_arrays",
    "run",
    "save_population",
    "scaling",
    "selection",
    "trees",
]
