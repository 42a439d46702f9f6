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

FORMAT = Format("job", error=BridgeError)
_SCHEMA = f"""
    CREATE TABLE IF NOT EXISTS fields (name TEXT PRIMARY KEY, json TEXT);
    CREATE TABLE IF NOT EXISTS reports (body BLOB);
    PRAGMA user_version = {FORMAT.version};
"""


def data_folder() -> Path:
    """Where turtlegp keeps its own files: `TURTLEGP_HOME`, or the system's usual place."""
    return Path(os.environ.get("TURTLEGP_HOME") or click.get_app_dir("turtlegp"))


@dataclass
class Record:
    """What must outlive the host's process, besides the job and its reports.

    Attributes:
        ticket: The secret of the turtle that has the job, or "".
        run: Names this attempt at the job, so that reports of an earlier one are told apart.
        part: How many of the job's parts are finished.
        result: What the last finished part returned.
    """

    token: str = field(default_factory=lambda: secrets.token_hex(16))
    port: int = 0
    ticket: str = ""
    run: str = ""
    part: int = 0
    result: str = ""


class Store:
    """An SQLite file, locked while open. Not safe for two threads at once."""

    def __init__(self, path: Path | None = None) -> None:
        self._path = path
        self._database = sqlite3.connect(path or ":memory:", timeout=0, check_same_thread=False)
        try:
            saved = self._open()
            self.record = Record(**saved.get("record", {}))
            job = saved.get("job")
            self.job = Job(**{**job, "parts": tuple(job["parts"])}) if job else None
        except BaseException:
            self._database.close()
            raise

    @classmethod
    def named(cls, name: str) -> Self:
        """Open what an earlier host left under this name, unless that host is still running."""
        stem = hashlib.sha256(name.encode("utf-8", "replace")).hexdigest()[:16]
        for number in itertools.count():
            path = data_folder() / "jobs" / f"{stem}-{number}.sqlite"
            try:
                path.parent.mkdir(parents=True, exist_ok=True)
                # Closing any handle of a file drops its locks, so an existing one is not opened.
                with contextlib.suppress(FileExistsError):
                    path.touch(0o600, exist_ok=False)
                return cls(path)
            except OSError as cause:
                remedy = "set TURTLEGP_HOME to a folder that you can write to"
                raise BridgeError(f"cannot write {path}: {cause.strerror}; {remedy}") from None
            except (sqlite3.Error, ValueError, TypeError, KeyError) as cause:
                if getattr(cause, "sqlite_errorcode", None) != sqlite3.SQLITE_BUSY:
                    raise BridgeError(f"{path} is damaged; delete it to start afresh") from None
        raise AssertionError("unreachable")

    def _open(self) -> Document:
        """Lock the file, and return its fields in the newest version."""
        source = str(self._path)
        self._database.execute("PRAGMA locking_mode = EXCLUSIVE")
        (stored,) = self._database.execute("PRAGMA user_version").fetchone()
        version = FORMAT.check_version(stored or FORMAT.version, source)
        self._database.execute("PRAGMA journal_mode = WAL")
        self._database.execute("PRAGMA synchronous = NORMAL")
        self._database.executescript(_SCHEMA)
        fields = self._database.execute("SELECT name, json FROM fields")
        saved = {name: json.loads(text) for name, text in fields}
        return FORMAT.migrate(saved | {"version": version}, source)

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

    def add_report(self, body: bytes) -> None:
        """Keep a report's sightings. The turtle forgets them once it hears that they arrived."""
        with self._database:
            self._database.execute("INSERT INTO reports VALUES (?)", (body,))

    def reports(self) -> Iterator[bytes]:
        """The bodies of the job's reports, oldest first."""
        for (body,) in self._database.execute("SELECT body FROM reports ORDER BY rowid"):
            yield body

    def close(self, *, forget: bool) -> None:
        """Unlock the file, and delete it if there is nothing to come back to."""
        self._database.close()
        if self._path and (forget or self.job is None):
            self._path.unlink(missing_ok=True)

    def _put(self, name: str, value: object) -> None:
        self._database.execute("REPLACE INTO fields VALUES (?, ?)", (name, json.dumps(value)))
