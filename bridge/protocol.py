"""The messages between host and turtle, without any I/O. docs/protocol.md describes them."""

import json
import re
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

from turtlegp.errors import BridgeError, SchematicError
from turtlegp.world.blocks import AIR, Block
from turtlegp.world.geometry import Position

VERSION = 1
# The mod drops the connection over a message of 128 KiB, and servers may lower that.
CHUNK_BYTES = 32_768
MAX_MESSAGE_BYTES = 65_536
MAX_HEADER_BYTES = 16_384
MAX_TEXT = 2_000
MAX_NUMBER = 1 << 48

# What a turtle may send, with the type of each field. Further fields are ignored.
_FIELDS: dict[str, dict[str, type]] = {
    "hello": {"version": int, "ticket": str, "computer": int, "turtle": bool},
    "next": {"free": int},
    "fetch": {"task": str, "offset": int},
    "report": {
        "task": str,
        **dict.fromkeys(("done", "x", "y", "z", "heading"), int),
        "status": str,
    },
    "finish": {"task": str, "ok": bool, "text": str},
}
_DEFINITION = re.compile(r"(\d{1,4})=([!-~]{1,1000})")
_SIGHTING = re.compile(r"(-?\d{1,5}) (-?\d{1,5}) (-?\d{1,5}) (\d{1,4})")


class ProtocolError(BridgeError):
    """A client broke the protocol or may not take part. It is told why, and dropped."""


@dataclass(frozen=True)
class Message:
    """A flat JSON object on one line, then optionally raw bytes."""

    type: str
    fields: dict[str, Any] = field(default_factory=dict)
    body: bytes = b""

    def __getitem__(self, name: str) -> Any:
        return self.fields[name]


def encode(message: Message) -> str | bytes:
    """ASCII text or binary: the two kinds of frame that every release of the mod leaves intact."""
    header = json.dumps({"type": message.type, **message.fields}, separators=(",", ":"))
    return header.encode() + b"\n" + message.body if message.body else header


def decode(frame: str | bytes) -> Message:
    """Read a turtle's message.

    Raises:
        ProtocolError: If it is not one that a turtle of this version sends.
    """
    header, _, body = (frame.encode() if isinstance(frame, str) else frame).partition(b"\n")
    try:
        fields = json.loads(header[:MAX_HEADER_BYTES].decode())
    except (ValueError, RecursionError):
        raise ProtocolError("a message must start with one line of JSON") from None
    kind = fields.pop("type", None) if isinstance(fields, dict) else None
    if not isinstance(kind, str) or kind not in _FIELDS:
        raise ProtocolError("unknown type of message")
    if kind == "hello" and fields.get("version") != VERSION:
        raise ProtocolError(f"the host speaks version {VERSION}; paste its line again")
    for name, wanted in _FIELDS[kind].items():
        if not _fits(fields.get(name), wanted):
            raise ProtocolError(f"{kind} has no valid {name}")
    return Message(kind, fields, body)


def _fits(value: object, wanted: type) -> bool:
    if type(value) is not wanted:
        return False
    if isinstance(value, str):
        return len(value) <= MAX_TEXT
    return isinstance(value, int) and abs(value) <= MAX_NUMBER


def decode_sightings(body: bytes) -> dict[Position, Block]:
    """Read a report's body: lines `n=block` that name a number, and lines `x y z n` that use it.

    Raises:
        ProtocolError: At any other line.
    """
    palette = {"0": AIR}
    sightings: dict[Position, Block] = {}
    for line in body.decode("ascii", "replace").splitlines():
        if (seen := _SIGHTING.fullmatch(line)) and seen[4] in palette:
            sightings[int(seen[1]), int(seen[2]), int(seen[3])] = palette[seen[4]]
        elif named := _DEFINITION.fullmatch(line):
            palette[named[1]] = _block(named[2])
        else:
            raise ProtocolError("a report holds a line that is no sighting")
    return sightings


@lru_cache(maxsize=8192)
def _block(text: str) -> Block:
    try:
        return Block.parse(text)
    except SchematicError:
        raise ProtocolError("a report names something that is no block") from None
