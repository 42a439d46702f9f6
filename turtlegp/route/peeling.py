"""The former name of `feasibility`."""

from turtlegp.route.feasibility import peel

__all__ = ["peel"]
