"""The genetic programming of Iacobescu's 2021 thesis, with the toolbox's operators as options."""

from turtlegp.thesis.method import search
from turtlegp.thesis.settings import Settings

__all__ = ["Settings", "search"]
