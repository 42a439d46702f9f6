"""Reading and writing schematic files."""

from turtlegp.schematic.formats import read_schematic, write_schematic
from turtlegp.schematic.loading import load_target

__all__ = ["load_target", "read_schematic", "write_schematic"]
