"""An emulated turtle: real Lua on a virtual clock, in a world of its own.

It shares no code with the simulator or the block rules, so that it can catch their mistakes.
"""

from turtlegp.bridge.emulator.computer import Ending
from turtlegp.bridge.emulator.crew import Crew
from turtlegp.bridge.emulator.faults import Moment, Step
from turtlegp.bridge.emulator.landscape import add_landscape
from turtlegp.bridge.emulator.settings import Settings
from turtlegp.bridge.emulator.stocking import set_up_rehearsal, stock, stocked_crew, stocked_turtle
from turtlegp.bridge.emulator.storage import load_turtles, load_world, save_world
from turtlegp.bridge.emulator.turtle import Turtle

__all__ = [
    "Crew",
    "Ending",
    "Moment",
    "Settings",
    "Step",
    "Turtle",
    "add_landscape",
    "load_turtles",
    "load_world",
    "save_world",
    "set_up_rehearsal",
    "stock",
    "stocked_crew",
    "stocked_turtle",
]
