"""A computer's files, within a quota. Each character of their text stands for one byte."""

from collections.abc import Mapping
from functools import lru_cache
from typing import Self

from turtlegp.bridge.emulator.refusal import Refusal

_SMALLEST_ENTRY = 500
_BYTES = "latin-1"


@lru_cache(1024)
def tidy(path: str) -> str:
    """A path without its leading slash, dots and doubled separators."""
    parts: list[str] = []
    for part in path.replace("\\", "/").split("/"):
        if part == ".." and parts and parts[-1] != "..":
            parts.pop()
        elif part not in ("", "."):
            parts.append(part)
    return "/".join(parts)


def _parent(path: str) -> str:
    return path.rpartition("/")[0]


class Disk:
    """Files and folders.

    Attributes:
        used: The bytes that count against the quota, at least 500 for each file or folder.
    """

    def __init__(self, capacity: int) -> None:
        self.capacity, self.used = capacity, 0
        # A folder has no content.
        self._entries: dict[str, bytearray | None] = {"": None}

    @classmethod
    def read_only(cls, entries: Mapping[str, bytes | None]) -> Self:
        """A disk that has these files and folders, and no room for more."""
        disk = cls(0)
        for path, content in entries.items():
            disk._entries[path] = None if content is None else bytearray(content)
        return disk

    def paths(self) -> list[str]:
        """Every file and folder, in order, without a leading slash."""
        return sorted(filter(None, self._entries))

    def exists(self, path: str) -> bool:
        """Whether there is such a file or folder."""
        return tidy(path) in self._entries

    def is_folder(self, path: str) -> bool:
        """Whether there is such a folder."""
        return self._entries.get(tidy(path), b"") is None

    def names(self, folder: str) -> list[str]:
        """What a folder holds."""
        folder = tidy(folder)
        if not self.is_folder(folder):
            raise Refusal(
                f"/{folder}: {'Not a directory' if self.exists(folder) else 'No such file'}"
            )
        return [path.rpartition("/")[2] for path in self.paths() if _parent(path) == folder]

    def size(self, path: str) -> int:
        """A file's length, or 0 for a folder."""
        return 0 if self.is_folder(path) else len(self._file(tidy(path)))

    def read(self, path: str) -> str:
        """A file's content."""
        return self._file(tidy(path)).decode(_BYTES)

    def write(self, path: str, text: str) -> None:
        """Replace a file, creating its folder."""
        path = tidy(path)
        if self.is_folder(path):
            raise Refusal(f"/{path}: Cannot write to directory")
        self.make_folder(_parent(path))
        content = bytearray(text, _BYTES)
        present = _weight(self._entries[path]) if path in self._entries else 0
        self._claim(_weight(content) - present, f"/{path}: ")
        self._entries[path] = content

    def write_at(self, path: str, offset: int, text: str) -> None:
        """Write into an open file, whose path is tidy. If it has been deleted, nothing is kept."""
        content = self._entries.get(path)
        if content is not None:
            end = offset + len(text)
            self._claim(max(end - _weight(content), 0))
            content.extend(bytes(max(offset - len(content), 0)))
            content[offset:end] = text.encode(_BYTES)

    def make_folder(self, path: str) -> None:
        """Create a folder and those above it."""
        path = tidy(path)
        if path.partition("/")[0] in ("rom", ".."):
            raise Refusal(f"/{path}: Access denied")
        if path not in self._entries:
            self.make_folder(_parent(path))
            self._claim(_SMALLEST_ENTRY, f"/{path}: ")
            self._entries[path] = None
        elif self._entries[path] is not None:
            raise Refusal(f"/{path}: File exists")

    def delete(self, path: str) -> None:
        """Remove a file or a folder, if it is there."""
        if tidy(path).partition("/")[0] in ("", "rom"):
            raise Refusal(f"/{tidy(path)}: Access denied")
        for entry in self._within(tidy(path)):
            self.used -= _weight(self._entries.pop(entry))

    def move(self, source: str, destination: str) -> None:
        """Rename a file or a folder, in one step. Nothing is overwritten."""
        for old, new in self._renamings(source, destination):
            self._entries[new] = self._entries.pop(old)

    def copy(self, source: str, destination: str) -> None:
        """Copy a file or a folder. Nothing is overwritten."""
        for old, new in self._renamings(source, destination):
            if self.is_folder(old):
                self.make_folder(new)
            else:
                self.write(new, self.read(old))

    def _renamings(self, source: str, destination: str) -> list[tuple[str, str]]:
        source, destination = tidy(source), tidy(destination)
        if source not in self._entries:
            raise Refusal("No such file")
        if destination in self._entries:
            raise Refusal("File exists")
        if not source or destination.startswith(f"{source}/"):
            raise Refusal("Can't move a directory inside itself")
        self.make_folder(_parent(destination))
        return [(old, destination + old.removeprefix(source)) for old in self._within(source)]

    def _within(self, path: str) -> list[str]:
        return [entry for entry in self._entries if entry == path or entry.startswith(f"{path}/")]

    def _file(self, path: str) -> bytearray:
        content = self._entries.get(path)
        if content is None:
            raise Refusal(f"/{path}: {'Not a file' if path in self._entries else 'No such file'}")
        return content

    def _claim(self, more: int, subject: str = "") -> None:
        if more > 0 and self.used + more > self.capacity:
            raise Refusal(f"{subject}Out of space")
        self.used += more


def _weight(content: bytearray | None) -> int:
    return max(len(content or b""), _SMALLEST_ENTRY)
