"""The Lua files that run on the turtle."""
