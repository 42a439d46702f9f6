"""Plays the player's part for an emulated turtle. No real build imports this."""

import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import contextmanager
from pathlib import Path

from turtlegp.bridge.emulator import Turtle, load_world, stock, stocked_turtle
from turtlegp.bridge.survey import survey_coal
from turtlegp.bridge.workspace import Workspace
from turtlegp.errors import BridgeError, PlanError
from turtlegp.plan.model import Plan
from turtlegp.plan.supply import COAL
from turtlegp.world.geometry import Position

Emulated = Turtle

# Nobody will bring this turtle what it lacks.
_PATIENCE_SECONDS = 60
_EXIT_SECONDS = 3
_MOST_COAL_AT_ONCE = 640


def ready_to_build(plan: Plan, world: Path | None) -> Emulated:
    """A turtle with what the plan lists, on flat ground or in a saved world."""
    if world is None:
        return stocked_turtle(plan)
    turtle = load_world(world)
    stock(turtle, plan)
    return turtle


def after_build(workspace: Workspace) -> Emulated:
    """The emulated turtle that built a workspace's plan."""
    if not workspace.world_path.exists():
        raise PlanError(
            f"{workspace.plan_path} has not been built on the emulator;"
            " run `turtlegp build` on it with --emulator first"
        )
    return load_world(workspace.world_path)


def fuel_for_survey(turtle: Turtle, area: Position, *, takes_spoil: bool = False) -> None:
    """Bring the coal that the player is told to bring, and more only if the turtle asks for it.

    Args:
        takes_spoil: Whether the player also empties the chest of what the turtle has dug.
    """
    store = turtle.chest if turtle.chest.slots else turtle.inventory

    def bring_coal() -> None:
        wanted = min(survey_coal(area), _MOST_COAL_AT_ONCE)
        store.add(COAL, max(wanted - store.counts().get(COAL, 0), 0))

    def attend() -> None:
        request = _shown(turtle).rpartition("Going on.")[2]
        if "I need fuel" in request:
            bring_coal()
        for name in store.counts().keys() - {COAL} if takes_spoil and "no room" in request else ():
            store.remove(name)

    bring_coal()
    turtle.on_idle(attend)


@contextmanager
def paste_into(turtle: Emulated, line: str) -> Iterator[Callable[[], None]]:
    """Run a line on a turtle in the background. Yields a check that raises if it has given up."""
    ended: Future[object] = Future()

    def run() -> None:
        try:
            ended.set_result(turtle.run(line, restart=True, patience=_PATIENCE_SECONDS))
        except Exception as error:
            ended.set_exception(error)

    def check() -> None:
        if ended.done():
            ended.result()
            raise BridgeError(f"the emulated turtle stopped, showing: {_shown(turtle)}")

    thread = threading.Thread(target=run, daemon=True)
    thread.start()
    try:
        yield check
        thread.join(_EXIT_SECONDS)
    finally:
        if thread.is_alive():
            turtle.stop()
            thread.join()


def _shown(turtle: Turtle) -> str:
    return " ".join(" ".join(turtle.screen.lines()).split())
