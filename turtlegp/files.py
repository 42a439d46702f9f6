"""Reading with a size limit and writing without ever leaving half a file."""

import os
import secrets
from pathlib import Path

from turtlegp.errors import TurtleGPError


def read_bytes(path: Path, *, limit: int, error: type[TurtleGPError] = TurtleGPError) -> bytes:
    """Return a file's content, or raise `error` if it is unreadable, empty or over `limit`."""
    if path.is_dir():
        raise error(f"{path} is a folder; name a file in it")
    try:
        with path.open("rb") as file:
            data = file.read(limit + 1)
    except FileNotFoundError:
        raise error(f"{path} does not exist; check the name and the folder") from None
    except OSError as cause:
        raise error(f"cannot read {path}: {cause.strerror}") from None
    if not data:
        raise error(f"{path} is empty; download or save it again")
    if len(data) > limit:
        raise error(f"{path} is larger than the limit of {limit:,} bytes")
    return data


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
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as cause:
        raise TurtleGPError(f"cannot write {path}: {cause.strerror}") from None
