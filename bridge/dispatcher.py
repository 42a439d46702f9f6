"""The host's side of the conversation: one reply to each request, and no sockets."""

import hmac
import zlib
from dataclasses import dataclass, replace

from turtlegp.bridge.job import Job, Outcome, Status
from turtlegp.bridge.protocol import (
    CHUNK_BYTES,
    Message,
    ProtocolError,
    decode_sightings,
)
from turtlegp.bridge.store import Store
from turtlegp.text import for_screen
from turtlegp.world.blocks import Block
from turtlegp.world.geometry import Position

MAX_SIGHTINGS = 20_000_000
# Beside its program, a turtle needs room for its progress and for what it has seen.
SPARE_DISK_BYTES = 40_000


@dataclass(eq=False)
class Peer:
    """One connection. The fields are those of its `hello`."""

    ticket: str = ""
    computer: int = 0
    turtle: bool = False


class Dispatcher:
    """Hands one job at a time to one turtle, and collects what it reports.

    Attributes:
        failure: The message with which the turtle's program stopped, if it did.
        replacement: A job to give a new turtle instead of the current one, which is stale.
        closing: Set this to send the turtle away when it next asks for work.
        dismissed: Whether the turtle that had the job has been sent away.
    """

    def __init__(self, store: Store) -> None:
        self._store = store
        self._record = store.record
        self._worker: Peer | None = None
        self._sightings: dict[Position, Block] = {}
        for body in store.reports():
            self._sightings.update(decode_sightings(body))
        job = store.job
        self.status = Status(title=job.title, total=job.total) if job else Status()
        self.failure: str | None = None
        self.replacement: Job | None = None
        self.closing = self.dismissed = False

    def assign(self, job: Job) -> None:
        """Offer a job from its beginning."""
        self._store.start(job)
        self._sightings = {}
        self.failure = self.replacement = None
        self.status = replace(self.status, title=job.title, done=0, total=job.total, waiting_for="")

    @property
    def outcome(self) -> Outcome | None:
        """What came of the job, once all its parts are finished."""
        return Outcome(self._sightings, self._record.result) if self._unfinished is None else None

    def reply(self, peer: Peer, request: Message) -> Message:
        """Answer a request.

        Raises:
            ProtocolError: If the peer must go. The job is then as it was.
        """
        if request.type == "hello":
            return self._hello(peer, request)
        if not peer.ticket:
            raise ProtocolError("the first message must be hello")
        if request.type == "next":
            return self._next(peer, request["free"])
        if peer is not self._worker:
            raise ProtocolError("another turtle has taken over this job")
        job = self._unfinished
        if job is None or request["task"] != self._task:
            # The answer to its `finish` was lost, so the turtle is saying it all again.
            return Message("ack")
        if request.type == "fetch":
            return self._chunk(job, request["offset"])
        if request.type == "report":
            self._note_report(request)
            return Message("ack", self._offer(job))
        self._note_finish(request)
        return Message("ack")

    def leave(self, peer: Peer) -> None:
        """A connection has closed."""
        if peer is self._worker:
            self._worker = None
            self.status = replace(self.status, connected=False)

    def is_working(self, peer: Peer) -> bool:
        """Whether this is the connection of the turtle that has the job."""
        return peer is self._worker

    def is_superseded(self, peer: Peer) -> bool:
        """Whether the working turtle has left this connection for a newer one."""
        return self._holds_ticket(peer) and peer is not self._worker

    @property
    def _unfinished(self) -> Job | None:
        job = self._store.job
        return job if job and self._record.part < len(job.parts) else None

    @property
    def _task(self) -> str:
        return f"{self._record.run}-{self._record.part}"

    def _holds_ticket(self, peer: Peer) -> bool:
        ticket = self._record.ticket
        return bool(ticket) and hmac.compare_digest(peer.ticket, ticket)

    def _admit(self, peer: Peer) -> None:
        self._worker = peer
        self.status = replace(self.status, computer=peer.computer, connected=True)

    def _hello(self, peer: Peer, request: Message) -> Message:
        ticket = request["ticket"]
        if peer.ticket or not (ticket.isascii() and ticket.isalnum()):
            raise ProtocolError("hello must come once, with a ticket of letters and digits")
        peer.ticket, peer.computer, peer.turtle = ticket, request["computer"], request["turtle"]
        if self._holds_ticket(peer):
            self._admit(peer)
        return Message("welcome")

    def _next(self, peer: Peer, free: int) -> Message:
        if self.closing:
            self.dismissed |= peer is self._worker
            return Message("bye")
        newcomer = peer is not self._worker
        job = (self.replacement if newcomer else None) or self._unfinished
        if newcomer and (self._worker or self.status.computer not in (None, peer.computer)):
            raise ProtocolError(
                f"turtle {self.status.computer} has this job; restart the host to change turtles"
            )
        if job is None:
            return Message("wait")
        if job.needs_turtle and not peer.turtle:
            raise ProtocolError("this job needs a turtle, not a computer")
        size = len(job.parts[0 if newcomer else self._record.part].encode())
        if size + SPARE_DISK_BYTES > free:
            raise ProtocolError(
                f"the turtle's disk has {free:,} bytes free, and the job needs"
                f" {size + SPARE_DISK_BYTES:,}; delete some files"
            )
        if newcomer:
            # It knows nothing of what another turtle did, so it starts from the beginning.
            self._record.ticket = peer.ticket
            self.assign(job)
            self._admit(peer)
        return Message("task", self._offer(job))

    def _offer(self, job: Job) -> dict[str, object]:
        return {
            "task": self._task,
            "title": for_screen(job.title),
            "variant": for_screen(job.variant, 200),
            "size": len(job.parts[self._record.part].encode()),
            "more": self._record.part + 1 < len(job.parts),
        }

    def _chunk(self, job: Job, offset: int) -> Message:
        program = job.parts[self._record.part].encode()
        if not 0 <= offset < len(program):
            raise ProtocolError("fetch asks for bytes that the program does not have")
        end = offset + CHUNK_BYTES
        # Summed from the start, so the last chunk's checksum covers the whole program.
        checksum = zlib.adler32(program[:end])
        return Message("chunk", {"offset": offset, "checksum": checksum}, program[offset:end])

    def _note_report(self, report: Message) -> None:
        if sightings := decode_sightings(report.body):
            if len(self._sightings) > MAX_SIGHTINGS:
                raise ProtocolError(f"more than {MAX_SIGHTINGS:,} cells were reported")
            self._store.add_report(report.body)
            self._sightings.update(sightings)
        pose = report["x"], report["y"], report["z"], report["heading"] % 4
        done = max(report["done"], self.status.done)
        self.status = replace(self.status, done=done, pose=pose, waiting_for=report["status"])

    def _note_finish(self, finish: Message) -> None:
        if finish["ok"]:
            self._record.part += 1
            self._record.result = finish["text"]
            self._store.save()
        else:
            self.failure = finish["text"]
