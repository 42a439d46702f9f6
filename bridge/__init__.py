"""The connection to a turtle, real or emulated."""
