"""The workflows' side of the emulator. No real build imports this."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial

from turtlegp.bridge.emulator import Crew, Turtle, load_turtles, save_world
from turtlegp.bridge.emulator.player import paste_into, supply
from turtlegp.bridge.job import Watcher
from turtlegp.bridge.listener import Listener
from turtlegp.bridge.session import Session
from turtlegp.bridge.survey import survey_coal
from turtlegp.bridge.workspace import Workspace
from turtlegp.errors import PlanError
from turtlegp.plan.supply import COAL
from turtlegp.world.geometry import Position

Emulated = Turtle | Crew

_MOST_COAL_AT_ONCE = 640


def load_rehearsed(workspace: Workspace) -> Emulated:
    """The emulated turtles that built a workspace's plan."""
    if not workspace.world_path.exists():
        raise PlanError(
            f"{workspace.plan_path} has not been built on the emulator;"
            " run `turtlegp build` on it with --emulator first"
        )
    return load_turtles(workspace.world_path)


def fuel_for_survey(turtle: Emulated, area: Position, *, takes_spoil: bool = False) -> None:
    """Do as the player is told: bring the coal, and more if that runs out.

    Args:
        takes_spoil: Whether the player also empties the chest of what the turtle has dug.
    """
    coal = min(survey_coal(area), _MOST_COAL_AT_ONCE)
    supply(turtle, {COAL: coal}, takes_spoil=takes_spoil, tops_up=[COAL])


@contextmanager
def emulated_session(
    emulated: Emulated,
    workspace: Workspace | None,
    listener: Listener | None,
    watcher: Watcher,
    *,
    is_for_crew: bool,
) -> Iterator[Session]:
    """A session whose line is pasted into an emulated crew, or only into its first turtle.

    It is kept under no name, as the turtles do not outlive the host.
    """
    listener = listener or Listener(port=0)
    if listener.certificate:
        for turtle in emulated.turtles:
            turtle.network.trust(listener.certificate)
    paster = partial(paste_into, emulated if is_for_crew else emulated.turtles[0])
    with Session(listener, watcher=watcher, paster=paster) as session:
        yield session
    if workspace and workspace.emulated:
        save_world(emulated, workspace.world_path)
