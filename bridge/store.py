"""A session's state on disk, from which a killed host picks its job up."""

import contextlib
import hashlib
import itertools
import json
import os
import secrets
import sqlite3
from collections.abc import Iterator
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Self

import click

from turtlegp.bridge.job import Job
from turtlegp.errors import BridgeError
from turtlegp.formats import Document, Format


def _with_tickets(document: Document) -> Document:
    """Version 2 has a ticket for each turtle of a crew."""
    record = dict(document.get("record", {}))
    ticket = record.pop("ticket", "")
    return document | {"record": record | {"tickets": [ticket] if ticket else []}}


FORMAT = Format("job", error=BridgeError, migrations=(_with_tickets,))
# The statements that bring the tables to each version, from an empty file.
_SCHEMA = (
    (
        "CREATE TABLE IF NOT EXISTS fields (name TEXT PRIMARY KEY, json TEXT)",
        "CREATE TABLE IF NOT EXISTS reports (body BLOB)",
    ),
    (
        "ALTER TABLE reports ADD member INTEGER DEFAULT 0",
        "ALTER TABLE reports ADD provisional INTEGER DEFAULT 0",
    ),
)
_UNREADABLE = (sqlite3.Error, ValueError, TypeError, KeyError)


def data_folder() -> Path:
    """Where turtlegp keeps its own files: `TURTLEGP_HOME`, or the system's usual place."""
    return Path(os.environ.get("TURTLEGP_HOME") or click.get_app_dir("turtlegp"))


@dataclass
class Record:
    """What must outlive the host's process, besides the job and its reports.

    Attributes:
        tickets: The secrets of the turtles that have the job, in the order of their row.
        run: Names this attempt at the job, so that reports of an earlier one are told apart.
        part: How many of the job's parts are finished.
        result: What the last finished part returned.
    """

    token: str = field(default_factory=lambda: secrets.token_hex(16))
    port: int = 0
    tickets: list[str] = field(default_factory=list)
    run: str = ""
    part: int = 0
    result: str = ""


class Store:
    """An SQLite file, locked while open. Not safe for two threads at once."""

    def __init__(self, path: Path | None = None) -> None:
        self._path = path
        self._database = sqlite3.connect(path or ":memory:", timeout=0, check_same_thread=False)
        try:
            self._database.execute("PRAGMA locking_mode = EXCLUSIVE")
            self.record, self.job = _read(self._database, str(path))
            self._upgrade()
        except BaseException:
            self._database.close()
            raise

    @classmethod
    def named(cls, name: str) -> Self:
        """Open what an earlier host left under this name, unless that host is still running."""
        for number in itertools.count():
            path = data_folder() / "jobs" / f"{_stem(name)}-{number}.sqlite"
            try:
                path.parent.mkdir(parents=True, exist_ok=True)
                # Closing any handle of a file drops its locks, so an existing one is not opened.
                with contextlib.suppress(FileExistsError):
                    path.touch(0o600, exist_ok=False)
                return cls(path)
            except OSError as cause:
                remedy = "set TURTLEGP_HOME to a folder that you can write to"
                raise BridgeError(f"cannot write {path}: {cause.strerror}; {remedy}") from None
            except _UNREADABLE as cause:
                if getattr(cause, "sqlite_errorcode", None) != sqlite3.SQLITE_BUSY:
                    raise BridgeError(f"{path} is damaged; delete it to start afresh") from None
        raise AssertionError("unreachable")

    def _upgrade(self) -> None:
        """Bring the file to the newest version, in one step."""
        self._database.execute("PRAGMA journal_mode = WAL")
        self._database.execute("PRAGMA synchronous = NORMAL")
        self._database.execute("BEGIN IMMEDIATE")
        for statement in itertools.chain(*_SCHEMA[_version(self._database) :]):
            self._database.execute(statement)
        self._database.execute(f"PRAGMA user_version = {FORMAT.version}")
        self.save()

    def save(self) -> None:
        """Write the record, together with whatever else is pending."""
        with self._database:
            self._put("record", asdict(self.record))

    def start(self, job: Job) -> None:
        """Begin a job from its first part, forgetting what was seen before."""
        self.record.run, self.record.part, self.record.result = secrets.token_hex(4), 0, ""
        self._database.execute("DELETE FROM reports")
        self.revise(job)

    def revise(self, job: Job) -> None:
        """Replace the job, and keep its progress."""
        self.job = job
        self._put("job", asdict(job))
        self.save()

    def add_report(self, body: bytes, member: int, provisional: bool) -> None:
        """Keep a report's sightings. The turtle forgets them once it hears that they arrived."""
        with self._database:
            self._database.execute(
                "INSERT INTO reports VALUES (?, ?, ?)", (body, member, provisional)
            )

    def reports(self) -> Iterator[tuple[bytes, int, bool]]:
        """What `add_report` was given during the job, oldest first."""
        yield from self._database.execute("SELECT * FROM reports ORDER BY rowid")

    def close(self, *, forget: bool) -> None:
        """Unlock the file, and delete it if there is nothing to come back to."""
        self._database.close()
        if self._path and (forget or self.job is None):
            self._path.unlink(missing_ok=True)

    def _put(self, name: str, value: object) -> None:
        self._database.execute("REPLACE INTO fields VALUES (?, ?)", (name, json.dumps(value)))


def is_kept(name: str) -> bool:
    """Whether a session of this name is running, or has left a job to come back to."""
    return any((data_folder() / "jobs").glob(f"{_stem(name)}-*.sqlite"))


def kept_job(token: str) -> Job | None:
    """The job that a host which is no longer running left under this token."""
    for path in (data_folder() / "jobs").glob("*.sqlite"):
        with contextlib.suppress(*_UNREADABLE, BridgeError):
            address = f"{path.absolute().as_uri()}?mode=rw"
            with contextlib.closing(sqlite3.connect(address, timeout=0, uri=True)) as database:
                record, job = _read(database, str(path))
            if secrets.compare_digest(record.token, token):
                return job
    return None


def _stem(name: str) -> str:
    return hashlib.sha256(name.encode("utf-8", "replace")).hexdigest()[:16]


def _version(database: sqlite3.Connection) -> int:
    return int(database.execute("PRAGMA user_version").fetchone()[0])


def _read(database: sqlite3.Connection, source: str) -> tuple[Record, Job | None]:
    if not (version := _version(database)):
        return Record(), None
    FORMAT.check_version(version, source)
    fields = {name: json.loads(text) for name, text in database.execute("SELECT * FROM fields")}
    saved = FORMAT.migrate(fields | {"version": version}, source)
    job = Job(**{**saved["job"], "parts": tuple(saved["job"]["parts"])}) if "job" in saved else None
    return Record(**saved.get("record", {})), job
