"""Emulated turtles that are ready for a few lines of Lua."""

from turtlegp.bridge.emulator import Settings, Turtle

ALOFT = (5, 5, 5)


def ready(*items, at=None, blocks=None, **settings):
    """A fuelled turtle that holds some items, each a name or a name and a count."""
    turtle = Turtle(Settings(**settings))
    turtle.fuel = 1000
    for item in items:
        turtle.inventory.add(*((item, 1) if isinstance(item, str) else item))
    if at:
        turtle.put(at)
    for position, block in (blocks or {}).items():
        turtle.set_block(position, block)
    return turtle


def call(turtle, expression):
    """What one Lua expression returns."""
    return turtle.evaluate(f"return {expression}")


def short(counts):
    return {name.removeprefix("minecraft:"): count for name, count in counts.items()}
