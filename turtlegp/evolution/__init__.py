"""One run loop for every search, ready strategies, and a toolbox of operators filed by role."""

from turtlegp.evolution.checkpoint import Checkpoint, restore_arrays
from turtlegp.evolution.engine import Record, Result, run
from turtlegp.evolution.strategy import Outcome, Rng, State, Step, Strategy
from turtlegp.search import Budget

__all__ = [
    "Budget",
    "Checkpoint",
    "Outcome",
    "Record",
    "Result",
    "Rng",
    "State",
    "Step",
    "Strategy",
    "restore_arrays",
    "run",
]
