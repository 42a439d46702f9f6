"""Genetic programming that grows a turtle program from nothing, piece by piece."""

from turtlegp.gp.method import search
from turtlegp.gp.settings import INGREDIENTS, MAX_BLOCKS, MAX_CELLS, Settings

__all__ = ["INGREDIENTS", "MAX_BLOCKS", "MAX_CELLS", "Settings", "search"]
