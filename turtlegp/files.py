"""Reading with a size limit and writing without ever leaving half a file."""

import difflib
import os
import secrets
import time
from pathlib import Path
from typing import BinaryIO

from turtlegp.errors import TurtleGPError

_PIECE_BYTES = 1 << 24
_RETRY_SECONDS = (0.05, 0.1, 0.2, 0.4, 0.8)


def read_bytes(path: Path, *, limit: int, error: type[TurtleGPError] = TurtleGPError) -> bytes:
    """Return a file's content, or raise `error` if it is unreadable, empty or over `limit`."""
    try:
        if path.is_dir():
            raise error(f"{path} is a folder; name a file in it")
        with path.open("rb") as file:
            data = _read_at_most(file, limit + 1)
    except FileNotFoundError:
        raise error(f"{path} does not exist; {_remedy_for_missing(path)}") from None
    except OSError as cause:
        raise error(f"cannot read {path}: {cause.strerror}") from None
    if not data:
        raise error(f"{path} is empty; download or save it again")
    if len(data) > limit:
        raise error(f"{path} is larger than the limit of {limit:,} bytes")
    return data


def _remedy_for_missing(path: Path) -> str:
    """Suggest a neighbour. Windows hides extensions, so players often type a name without one."""
    try:
        names = sorted(entry.name for entry in path.parent.iterdir())
    except OSError:
        names = []
    typed = path.name.casefold()
    longer = (typed + ".", typed + "-build")
    near = [
        name for name in names if name.casefold() == typed or name.casefold().startswith(longer)
    ]
    near = near[:3] or difflib.get_close_matches(path.name, names, n=1, cutoff=0.8)
    if not near or path.name in near:
        return "check the name and the folder"
    return f"did you mean {' or '.join(str(path.parent / name) for name in near)}?"


def _read_at_most(file: BinaryIO, limit: int) -> bytes:
    """In pieces, as one `read(limit)` would claim that much memory for any file."""
    pieces = []
    while piece := file.read(min(limit, _PIECE_BYTES)):
        pieces.append(piece)
        limit -= len(piece)
    return b"".join(pieces)


def write_atomically(path: Path, content: str | bytes, *, private: bool = False) -> None:
    """Replace `path` in one step, creating its folder. Text is UTF-8 with LF line ends.

    A `private` file is readable by its owner alone.
    """
    data = content.encode("utf-8", "replace") if isinstance(content, str) else content
    draft = path.parent / f".{secrets.token_hex(8)}.tmp"
    mode = 0o600 if private else 0o666
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            with open(draft, "xb", opener=lambda name, flags: os.open(name, flags, mode)) as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
            _replace(draft, path)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as cause:
        raise TurtleGPError(f"cannot write {path}: {cause.strerror}") from None


def _replace(draft: Path, path: Path) -> None:
    """On Windows, a virus scanner or an indexer may hold either file for a moment."""
    for seconds in _RETRY_SECONDS:
        try:
            draft.replace(path)
        except PermissionError:
            time.sleep(seconds)
        else:
            return
    draft.replace(path)
