"""The meta-search: many runs of a search for each combination in a grid of its settings."""
