"""Work for a turtle, how it is going, and what came of it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from turtlegp.errors import BridgeError
from turtlegp.world.blocks import Block
from turtlegp.world.geometry import Position

if TYPE_CHECKING:
    from turtlegp.bridge.rehearsal import Emulated
    from turtlegp.bridge.session import Session
    from turtlegp.plan.verification import Verification


@dataclass(frozen=True)
class Job:
    """Lua for the turtle to run. docs/protocol.md says what it is called with.

    Attributes:
        kind: What sort of work it is, such as `build` or `survey`.
        title: A few words for both screens.
        parts: Programs to run in order. The turtle's disk holds one at a time.
        total: The count that the Lua's progress reaches, or 0 if unknown.
        subject: With `kind`, tells a restarted host that this is the job it was doing.
        needs_turtle: False if a computer that cannot move may take the job.
        variant: Tells apart versions of a one-part job that can go on from each other's progress.
            A restarted host with another variant has the turtle switch to it.
        confirms: Whether its sightings count only once the Lua has called `host.confirm`.
        members: How many turtles, standing in a row, run it together.
        ticks: The game time that it is expected to take, or 0 if unknown.
        plan_folder: Where its plan is, so that a later host can name the job.
    """

    kind: str
    title: str
    parts: tuple[str, ...] = field(repr=False)
    total: int = 0
    subject: str = ""
    needs_turtle: bool = True
    variant: str = ""
    confirms: bool = False
    members: int = 1
    ticks: int = 0
    plan_folder: str = field(default="", compare=False)

    def same_as(self, other: "Job") -> bool:
        """Whether both stand for the same work."""
        if self.subject:
            return (self.kind, self.subject) == (other.kind, other.subject)
        return self == other


@dataclass(frozen=True)
class Outcome:
    """The last thing that a job saw in each cell, and the text that its Lua returned.

    Attributes:
        is_disturbed: Whether it took sightings back or was restarted, as after a rollback.
    """

    sightings: dict[Position, Block] = field(repr=False)
    result: str = ""
    is_disturbed: bool = False


@dataclass(frozen=True, kw_only=True)
class TurtleStatus:
    """How one turtle is doing. The attributes mean what those of `Status` do."""

    computer: int | None = None
    connected: bool = False
    done: int = 0
    pose: tuple[int, int, int, int] = (0, 0, 0, 0)
    waiting_for: str = ""


def turtle_name(computer: int | None, member: int, members: int) -> str:
    """What follows the word "turtle" in a message. A player finds one of a crew by its place."""
    return f"{computer} (number {member + 1} from the left)" if members > 1 else str(computer)


@dataclass(frozen=True, kw_only=True)
class Status:
    """How a job is going. For a crew, `computer` and `pose` are those of its first turtle.

    Attributes:
        computer: The in-game number of the turtle that took the job, once one has.
        connected: Whether that turtle, or any of the crew, is connected. It works on if not.
        pose: Its x, y and z, and its right turns from the way it faces at home.
        waiting_for: What keeps it from going on, in its own words, or "".
        kind: The job's kind.
        turtles: Each turtle that has the job, in the order of their row.
        stock: What the chest or the store held when a turtle last looked, by item.
        ticks_left: The game time that the rest is expected to take, if that is known.
    """

    title: str = ""
    computer: int | None = None
    connected: bool = False
    done: int = 0
    total: int = 0
    pose: tuple[int, int, int, int] = (0, 0, 0, 0)
    waiting_for: str = ""
    kind: str = ""
    turtles: tuple[TurtleStatus, ...] = ()
    stock: Mapping[str, int] | None = field(default=None, hash=False)
    ticks_left: int | None = None


class Cancelled(BridgeError):  # noqa: N818
    """The watcher asked to stop following a job. The turtle works on, and the job is kept."""


class Watcher:
    """Hears how a session goes, on the thread that runs it. Override what you need."""

    def invite(self, line: str, *, resumed: bool) -> None:
        """Show the line to paste. If `resumed`, a turtle has it already and will call by itself."""
        print(f"Paste this into the turtle:\n{line}", flush=True)

    def update(self, status: Status) -> None:
        """The job's status has changed."""

    def warn(self, text: str) -> None:
        """A client was turned away, or the way of listening is unsafe."""

    def inform(self, text: str) -> None:
        """There is news for the player, such as a notice from the turtle."""

    def instruct(self, lines: Sequence[str]) -> None:
        """The player has something to prepare, such as coal for a survey."""

    def opened(self, session: "Session", turtle: "Emulated | None") -> None:
        """A workflow's session has opened, and no job has run in it yet."""

    def judged(self, verification: "Verification") -> None:
        """A workflow has its verdict, and its session is about to close."""

    def cancelled(self) -> bool:
        """Asked several times a second. True ends the run with `Cancelled`."""
        return False
