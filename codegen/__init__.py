"""Plans as Lua for a turtle."""

from turtlegp.codegen.build import emit, emit_parts

__all__ = ["emit", "emit_parts"]
