"""Blocks, structures, the building site and its simulator."""
