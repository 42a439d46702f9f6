"""The host's side of the conversation: one reply to each request, and no sockets."""

import hmac
import zlib
from dataclasses import dataclass, replace

from turtlegp.bridge.job import Job, Outcome, Status, TurtleStatus, turtle_name
from turtlegp.bridge.protocol import (
    CHUNK_BYTES,
    MAX_POST,
    Entry,
    Message,
    Notice,
    ProtocolError,
    Stock,
    decode_journal,
)
from turtlegp.bridge.row import RowError, Surroundings, find_row
from turtlegp.bridge.sighting_log import SightingLog
from turtlegp.bridge.store import Store
from turtlegp.text import for_screen

MAX_SIGHTINGS = 20_000_000
# Beside its program, a turtle needs room for its progress and for what it has seen.
SPARE_DISK_BYTES = 40_000


@dataclass(eq=False)
class Peer:
    """One connection, and what is forgotten when it closes.

    Attributes:
        confirms: Whether its client has `host.confirm`. If not, all that it sees counts.
        post: Its entry on a crew's board.
        result: What its task returned, while the rest of the crew is still at work.
    """

    ticket: str = ""
    computer: int = 0
    turtle: bool = False
    confirms: bool = False
    post: str = ""
    result: str | None = None


class Dispatcher:
    """Hands one job at a time to a turtle or a crew, and collects what they report.

    A *member* is a turtle's place in the crew's row. A lone turtle is member 0.

    Attributes:
        failure: Why a turtle's program stopped, if one did.
        notices: What the turtles have said to the player. Whoever shows them empties this.
        replacement: A job to give a new turtle instead of the current one, which is stale.
        closing: Set this to send each turtle away when it next asks for work.
    """

    def __init__(self, store: Store) -> None:
        self._store = store
        self._record = store.record
        self._workers: dict[int, Peer] = {}
        self._applicants: dict[Peer, Surroundings] = {}
        self._row_problem = ""
        self._turtles = [TurtleStatus()] * len(self._record.tickets)
        self._dismissed: set[int] = set()
        self._extra_ticks: dict[int, int] = {}
        self._stock: dict[str, int] | None = None
        self.log = SightingLog()
        for body, member, provisional in store.reports():
            self._note_stock(self.log.add(decode_journal(body), member, provisional))
        self.failure: str | None = None
        self.notices: list[str] = []
        self.replacement: Job | None = None
        self.closing = False

    def assign(self, job: Job) -> None:
        """Offer a job from its beginning."""
        if len(self._record.tickets) != job.members:
            self._record.tickets, self._workers, self._turtles = [], {}, []
        self._store.start(job)
        self.log, self._extra_ticks = SightingLog(), {}
        self.failure = self.replacement = None
        self._turtles = [replace(turtle, done=0, waiting_for="") for turtle in self._turtles]

    @property
    def status(self) -> Status:
        """How the job is going."""
        job, turtles = self._store.job or Job("", "", ()), self._turtles
        first, done = turtles[0] if turtles else TurtleStatus(), sum(t.done for t in turtles)
        waits = (self._attributed(k, t.waiting_for) for k, t in enumerate(turtles) if t.waiting_for)
        ticks_left = None
        if job.ticks and job.total:
            planned = job.ticks * max(job.total - done, 0) // job.total
            ticks_left = planned + sum(self._extra_ticks.values())
        return Status(
            title=job.title,
            kind=job.kind,
            computer=first.computer,
            connected=bool(self._workers),
            done=done,
            total=job.total,
            pose=first.pose,
            waiting_for=self._row_problem if self._applicants else next(waits, ""),
            turtles=tuple(turtles),
            stock=self._stock,
            ticks_left=ticks_left,
        )

    @property
    def outcome(self) -> Outcome | None:
        """What came of the job, once all its parts are finished."""
        if self._unfinished:
            return None
        return Outcome(self.log.settled(), self._record.result, self.log.is_disturbed)

    @property
    def has_callers(self) -> bool:
        """Whether any turtle is connected that has the job, or waits for the rest of its crew."""
        return bool(self._workers or self._applicants)

    @property
    def expects_callers(self) -> bool:
        """Whether a turtle that has worked for this host has yet to be sent away."""
        known = (k for k, turtle in enumerate(self._turtles) if turtle.computer is not None)
        return not self._dismissed.issuperset(known)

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
            return self._next(peer, request)
        if (member := self._member(peer)) is None:
            raise ProtocolError("another turtle has taken over this job")
        job = self._unfinished
        if job is None or request["task"] != self._task:
            # The answer to its `finish` was lost, so the turtle is saying it all again.
            return Message("ack", {"over": True})
        if request.type == "fetch":
            return self._chunk(job, request["offset"])
        if request.type == "report":
            self._note_report(job, member, request)
            return Message("ack", self._offer(job, member), self._board(job))
        return self._finish(job, member, request)

    def leave(self, peer: Peer) -> None:
        """A connection has closed."""
        self._applicants.pop(peer, None)
        if (member := self._member(peer)) is not None:
            del self._workers[member]
            self._turtles[member] = replace(self._turtles[member], connected=False)

    def is_working(self, peer: Peer) -> bool:
        """Whether this is the connection of a turtle that has the job."""
        return self._member(peer) is not None

    def is_superseded(self, peer: Peer) -> bool:
        """Whether a working turtle has left this connection for a newer one."""
        return not self.is_working(peer) and self._ticket_holder(peer) is not None

    @property
    def _unfinished(self) -> Job | None:
        job = self._store.job
        return job if job and self._record.part < len(job.parts) else None

    @property
    def _task(self) -> str:
        return f"{self._record.run}-{self._record.part}"

    def _member(self, peer: Peer) -> int | None:
        return next((member for member, worker in self._workers.items() if worker is peer), None)

    def _ticket_holder(self, peer: Peer) -> int | None:
        tickets = enumerate(self._record.tickets)
        return next((k for k, ticket in tickets if hmac.compare_digest(peer.ticket, ticket)), None)

    def _name(self, member: int) -> str:
        return turtle_name(self._turtles[member].computer, member, len(self._turtles))

    def _attributed(self, member: int, text: str) -> str:
        return f"Turtle {self._name(member)}: {text}" if len(self._turtles) > 1 else text

    def _admit(self, peer: Peer, member: int) -> None:
        self._workers[member] = peer
        turtle = self._turtles[member]
        self._turtles[member] = replace(turtle, computer=peer.computer, connected=True)

    def _hello(self, peer: Peer, request: Message) -> Message:
        ticket = request["ticket"]
        if peer.ticket or not (ticket.isascii() and ticket.isalnum()):
            raise ProtocolError("hello must come once, with a ticket of letters and digits")
        peer.ticket, peer.computer, peer.turtle = ticket, request["computer"], request["turtle"]
        peer.confirms = request["confirms"]
        if (member := self._ticket_holder(peer)) is not None:
            self._admit(peer, member)
        return Message("welcome")

    def _next(self, peer: Peer, request: Message) -> Message:
        member = self._member(peer)
        if self.closing:
            self._dismissed |= set() if member is None else {member}
            return Message("bye")
        if member is None:
            self._refuse_if_taken(peer)
        job = (self.replacement if member is None else None) or self._unfinished
        if job is None:
            return Message("wait")
        _check_fit(job, 0 if member is None else self._record.part, peer, request["free"])
        if member is None:
            try:
                member = self._enlist(job, peer, request)
            except RowError as problem:
                self._row_problem = str(problem)
                return Message("wait", {"text": self._row_problem})
        return Message("task", self._offer(job, member))

    def _refuse_if_taken(self, newcomer: Peer) -> None:
        if len(self._turtles) > 1 and self._workers:
            raise ProtocolError(
                "the crew is at work, and no turtle can join it now;"
                " if one of it is lost, stop the host and run turtlegp repair"
            )
        computer = self._turtles[0].computer if len(self._turtles) == 1 else None
        if self._workers or computer not in (None, newcomer.computer):
            raise ProtocolError(
                f"turtle {computer} has this job; restart the host to change turtles"
            )

    def _enlist(self, job: Job, peer: Peer, request: Message) -> int:
        """Give the job to new turtles. They know nothing of what others did, so it begins anew."""
        row = [peer]
        if job.members > 1:
            # A turtle that was given the line twice may still have its first connection.
            others = {p: at for p, at in self._applicants.items() if p.computer != peer.computer}
            around = Surroundings(request["left"], request["right"], request["modem"])
            self._applicants = others | {peer: around}
            peers = {applicant.computer: applicant for applicant in self._applicants}
            standing = {p.computer: at for p, at in self._applicants.items()}
            row = [peers[computer] for computer in find_row(standing, job.members)]
            if peer not in row:
                raise ProtocolError("this turtle does not stand in the crew's row")
        self._applicants = {}
        self._record.tickets = [member.ticket for member in row]
        self._turtles = [TurtleStatus(pose=(0, 0, k, 0)) for k in range(len(row))]
        self.assign(job)
        for member, newcomer in enumerate(row):
            self._admit(newcomer, member)
        return row.index(peer)

    def _offer(self, job: Job, member: int) -> dict[str, object]:
        offer = {
            "task": self._task,
            "title": for_screen(job.title),
            "variant": for_screen(job.variant, 200),
            "size": len(job.parts[self._record.part].encode()),
            "more": self._record.part + 1 < len(job.parts),
            "confirms": job.confirms,
        }
        return offer | ({"member": member} if job.members > 1 else {})

    def _board(self, job: Job) -> bytes:
        posts = ((k, peer.post) for k, peer in self._workers.items() if job.members > 1)
        return "".join(f"{member} {post}\n" for member, post in posts if post).encode()

    def _chunk(self, job: Job, offset: int) -> Message:
        program = job.parts[self._record.part].encode()
        if not 0 <= offset < len(program):
            raise ProtocolError("fetch asks for bytes that the program does not have")
        end = offset + CHUNK_BYTES
        # Summed from the start, so the last chunk's checksum covers the whole program.
        checksum = zlib.adler32(program[:end])
        return Message("chunk", {"offset": offset, "checksum": checksum}, program[offset:end])

    def _note_report(self, job: Job, member: int, report: Message) -> None:
        peer, turtle = self._workers[member], self._turtles[member]
        if entries := decode_journal(report.body):
            if len(self.log) > MAX_SIGHTINGS:
                raise ProtocolError(f"more than {MAX_SIGHTINGS:,} cells were reported")
            provisional = job.confirms and peer.confirms
            self._store.add_report(report.body, member, provisional)
            fresh = self.log.add(entries, member, provisional)
            self._note_stock(fresh)
            said = (entry.text for entry in fresh if isinstance(entry, Notice))
            self.notices += (self._attributed(member, text) for text in said)
        peer.post = for_screen(report["post"], MAX_POST) or peer.post
        self._extra_ticks[member] = max(report["extra"], 0)
        self._turtles[member] = replace(
            turtle,
            # A turtle that has just booted reports 0, until it has found its place in the program.
            done=max(report["done"], 0) or turtle.done,
            pose=(report["x"], report["y"], report["z"], report["heading"] % 4),
            waiting_for=report["status"],
        )

    def _note_stock(self, entries: list[Entry]) -> None:
        for entry in entries:
            if isinstance(entry, Stock):
                self._stock = entry.counts

    def _finish(self, job: Job, member: int, finish: Message) -> Message:
        """A crew's members are released together, as each may need the others' posts until then."""
        peer = self._workers[member]
        if not finish["ok"]:
            who = f"turtle {self._name(member)}" if job.members > 1 else "the turtle"
            self.failure = f"{who} stopped: {finish['text']}"
            return Message("ack")
        peer.result = finish["text"]
        workers = [worker for _, worker in sorted(self._workers.items())]
        if sum(worker.result is not None for worker in workers) < job.members:
            return Message("wait")
        results = (self._attributed(k, w.result) for k, w in enumerate(workers) if w.result)
        self._record.part, self._record.result = self._record.part + 1, " ".join(results)
        self._store.save()
        for worker in workers:
            worker.post, worker.result = "", None
        return Message("ack")


def _check_fit(job: Job, part: int, peer: Peer, free: int) -> None:
    if job.needs_turtle and not peer.turtle:
        raise ProtocolError("this job needs a turtle, not a computer")
    needed = len(job.parts[part].encode()) + SPARE_DISK_BYTES
    if needed > free:
        raise ProtocolError(
            f"the turtle's disk has {free:,} bytes free, and the job needs {needed:,};"
            " delete some files"
        )
