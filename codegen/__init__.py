"""Linear programs to Lua."""
