"""Improving routes by simulated annealing."""
