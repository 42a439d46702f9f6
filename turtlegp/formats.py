"""The versions of stored formats: one place that checks them, and migrates old documents.

A key that older documents lack needs no new version, if its absence keeps its old meaning and an
older release may safely ignore it. Any other change appends a migration, which raises the version.
"""

import json
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from turtlegp.errors import TurtleGPError
from turtlegp.files import read_bytes

Document = dict[str, Any]
Migration = Callable[[Document], Document]

_MALFORMED = (
    ArithmeticError,
    AttributeError,
    LookupError,
    RecursionError,
    TypeError,
    ValueError,
    zlib.error,
    TurtleGPError,
)


def unchanged(document: Document) -> Document:
    """The migration to a version that only adds what older releases must not ignore."""
    return document


@dataclass(frozen=True)
class Format:
    """A kind of stored document.

    Attributes:
        noun: What messages call it.
        tag: The value of its `format` key.
        remedy: What to do about a file that is damaged.
        migrations: The first turns version 1 into version 2, the second 2 into 3, and so on.
    """

    noun: str
    tag: str = ""
    remedy: str = "delete it to start afresh"
    error: type[TurtleGPError] = TurtleGPError
    migrations: tuple[Migration, ...] = ()

    @property
    def version(self) -> int:
        """The newest version. All from 1 up to it can be read."""
        return len(self.migrations) + 1

    def header(self) -> Document:
        """The keys that start a new document."""
        return {"format": self.tag, "version": self.version}

    def read(self, path: Path, *, limit: int) -> Document:
        """The document in a JSON file, in the newest version."""
        return self.migrate(self.parse(path, limit=limit), path)

    def parse(self, path: Path, *, limit: int) -> Document:
        """The document in a JSON file as it was stored, if its format and version are known."""
        problem = f"{path} is not {'an' if self.noun[0] in 'aeiou' else 'a'} {self.noun} file"
        try:
            document = json.loads(read_bytes(path, limit=limit, error=self.error))
        except (ValueError, RecursionError):
            raise self.error(f"{problem}, or is cut short; {self.remedy}") from None
        if not isinstance(document, dict) or document.get("format") != self.tag:
            raise self.error(f"{problem}, or is damaged; {self.remedy}")
        self.check_version(document.get("version"), path)
        return document

    def check_version(self, version: object, source: Path | str) -> int:
        """Return a stored version number, or raise if this release cannot read it."""
        if type(version) is not int or version < 1:
            raise self.error(f"{source} is damaged, as it has no valid version; {self.remedy}")
        if version > self.version:
            raise self.error(
                f"{source} has {self.noun} version {str(version)[:20]}, and this release reads"
                f" up to {self.version}; upgrade turtlegp"
            )
        return version

    def migrate(self, document: Document, source: Path | str) -> Document:
        """Bring a document up from the version that its `version` key names."""
        version = self.check_version(document.get("version"), source)
        with self.decoding(source):
            for migration in self.migrations[version - 1 :]:
                document = migration(document)
        return document | {"version": self.version}

    @contextmanager
    def decoding(self, source: Path | str) -> Iterator[None]:
        """Turn whatever a malformed document causes into one clear error."""
        try:
            yield
        except _MALFORMED as cause:
            raise self.error(f"{source} is damaged ({str(cause)[:80]}); {self.remedy}") from None
