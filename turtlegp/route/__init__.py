"""Exact routes for real buildings, evolved to take little game time."""
