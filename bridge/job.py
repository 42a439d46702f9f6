"""Work for a turtle, how it is going, and what came of it."""

from dataclasses import dataclass, field

from turtlegp.world.blocks import Block
from turtlegp.world.geometry import Position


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
    """

    kind: str
    title: str
    parts: tuple[str, ...] = field(repr=False)
    total: int = 0
    subject: str = ""
    needs_turtle: bool = True
    variant: str = ""

    def same_as(self, other: "Job") -> bool:
        """Whether both stand for the same work."""
        if self.subject:
            return (self.kind, self.subject) == (other.kind, other.subject)
        return self == other


@dataclass(frozen=True)
class Outcome:
    """The last thing that a job saw in each cell, and the text that its Lua returned."""

    sightings: dict[Position, Block] = field(repr=False)
    result: str = ""


@dataclass(frozen=True, kw_only=True)
class Status:
    """How a job is going.

    Attributes:
        computer: The in-game number of the turtle that took the job, once one has.
        connected: Whether that turtle is in touch. It works on if not.
        pose: Its x, y and z, and its right turns from the way it faces at home.
        waiting_for: What keeps it from going on, in its own words, or "".
    """

    title: str = ""
    computer: int | None = None
    connected: bool = False
    done: int = 0
    total: int = 0
    pose: tuple[int, int, int, int] = (0, 0, 0, 0)
    waiting_for: str = ""


class Watcher:
    """Hears how a session goes, on the thread that runs it. Override what you need."""

    def invite(self, line: str, *, resumed: bool) -> None:
        """Show the line to paste. If `resumed`, a turtle has it already and will call by itself."""
        print(f"Paste this into the turtle:\n{line}", flush=True)

    def update(self, status: Status) -> None:
        """The job's status has changed."""

    def warn(self, text: str) -> None:
        """A client was turned away, or the way of listening is unsafe."""
