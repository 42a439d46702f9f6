"""Plans as Lua for a turtle."""

from turtlegp.codegen.build import emit, emit_parts
from turtlegp.codegen.plain import emit_plain

__all__ = ["emit", "emit_parts", "emit_plain"]
