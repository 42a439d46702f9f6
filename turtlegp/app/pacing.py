"""Slowing the emulator down, as it would finish a small build before anyone could watch."""

import time

from turtlegp.bridge.emulator import Moment, Step, Turtle
from turtlegp.bridge.rehearsal import Emulated

_LONGEST_STEP_SECONDS = 0.03


def slow_down(emulated: Emulated, commands: int, seconds: float) -> None:
    """Spread up to `seconds` of real time over the turtles' commands."""
    for turtle in emulated.turtles:
        _delay_steps(turtle, min(seconds / max(commands, 1), _LONGEST_STEP_SECONDS))


def _delay_steps(turtle: Turtle, seconds: float) -> None:
    other_duties = turtle.on_step

    def pace(step: Step) -> None:
        if step.moment == Moment.BEFORE:
            time.sleep(seconds)
        if other_duties:
            other_duties(step)

    turtle.on_step = pace
