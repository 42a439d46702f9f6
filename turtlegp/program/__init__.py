"""Turtle programs: trees, their linear form, and the machine that runs them."""
