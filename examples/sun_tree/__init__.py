"""A tree of blocks, evolved to catch sunlight."""
