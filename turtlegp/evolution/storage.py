"""The file format of checkpoints and populations: a zip of one JSON document and raw arrays.

Nothing in such a file is executed, and the zip's checksums reveal damage.
"""

import io
import json
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np

from turtlegp.errors import TurtleGPError
from turtlegp.evolution.strategy import State
from turtlegp.files import read_bytes, write_atomically
from turtlegp.formats import Format

MAX_BYTES = 1 << 30

_DOCUMENT = "state.json"
_ARRAY = "$array"
_NUMERIC_KINDS = "biuf"
_DAMAGE = (
    zipfile.BadZipFile,
    AttributeError,
    EOFError,
    LookupError,
    OverflowError,
    RuntimeError,
    SyntaxError,
    TypeError,
    ValueError,
)


def write_state(path: Path, kind: str, state: State) -> None:
    """Replace `path` with a file of this kind that holds `state`."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:

        def store(value: object) -> object:
            if isinstance(value, np.generic):
                return value.item()
            if not isinstance(value, np.ndarray) or value.dtype.kind not in _NUMERIC_KINDS:
                raise TurtleGPError(
                    f"a {kind} cannot hold a {type(value).__name__}; "
                    "encode it as JSON values or numeric arrays"
                )
            name = f"arrays/{len(archive.filelist)}"
            archive.writestr(zipfile.ZipInfo(name), value.tobytes())
            return {_ARRAY: name, "dtype": value.dtype.str, "shape": value.shape}

        document = {**_format(kind).header(), "state": dict(state)}
        archive.writestr(zipfile.ZipInfo(_DOCUMENT), json.dumps(document, default=store))
    if buffer.tell() > MAX_BYTES:
        raise TurtleGPError(f"this {kind} is over {MAX_BYTES:,} bytes; use a smaller population")
    write_atomically(path, buffer.getvalue())


def read_state(path: Path, kind: str) -> State:
    """Return what `write_state` put in a file of this kind."""
    data = read_bytes(path, limit=MAX_BYTES)
    with reading(path, kind), zipfile.ZipFile(io.BytesIO(data)) as archive:
        # With no compression, and each member read once, memory is bounded by the file's size.
        unread = {
            member.filename: member
            for member in archive.filelist
            if member.compress_type == zipfile.ZIP_STORED
        }
        if sum(member.compress_size for member in unread.values()) > len(data):
            raise ValueError("members overlap")

        def load(value: dict[str, Any]) -> object:
            if _ARRAY not in value:
                return value
            dtype = np.dtype(str(value["dtype"]))
            if dtype.kind not in _NUMERIC_KINDS:
                raise ValueError("not a numeric array")
            content = archive.read(unread.pop(value[_ARRAY]))
            return np.frombuffer(content, dtype).reshape(value["shape"]).copy()

        text = archive.read(unread.pop(_DOCUMENT))
        header, file_format = json.loads(text), _format(kind)
        if header["format"] != file_format.tag:
            raise ValueError("another kind of file")
        file_format.check_version(header["version"], path)
        return dict(file_format.migrate(json.loads(text, object_hook=load), path)["state"])


def _format(kind: str) -> Format:
    return Format(kind, f"turtlegp {kind}", "name another file")


@contextmanager
def reading(path: Path, kind: str) -> Iterator[None]:
    """Turn whatever a malformed file causes into one clear error."""
    try:
        yield
    except _DAMAGE as cause:
        raise TurtleGPError(
            f"{path} is damaged, or is not a {kind} of this search; name another file"
        ) from cause
