"""The messages between host and turtle, without any I/O. docs/protocol.md describes them."""

import json
import re
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any, NamedTuple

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
MAX_POST = 400
# A turtle that has never been switched on has the number -1.
NO_TURTLE = -2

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
# What later clients add. A field that is left out has the value given here.
_OPTIONAL: dict[str, dict[str, object]] = {
    "hello": {"confirms": False},
    "next": {"left": NO_TURTLE, "right": NO_TURTLE, "modem": ""},
    "report": {"extra": 0, "post": ""},
}
_DEFINITION = re.compile(r"(\d{1,4})=([!-~]{1,1000})")
_SIGHTING = re.compile(r"(-?\d{1,5}) (-?\d{1,5}) (-?\d{1,5}) (\d{1,4})")
_PAGE = re.compile(r"page (\d{1,9}) (\d{1,9})")
_WITHDRAWAL = re.compile(r"withdraw (-?\d{1,5}) (-?\d{1,5}) (-?\d{1,5})")
_NOTICE = re.compile(r"notice ([ -~]{0,2000})")
_STOCK = re.compile(r"stock((?: [!-<>-~]{1,200}=\d{1,12})*)")


class ProtocolError(BridgeError):
    """A client broke the protocol or may not take part. It is told why, and dropped."""


@dataclass(frozen=True)
class Message:
    """A flat JSON object on one line, then optionally raw bytes."""

    type: str
    fields: dict[str, Any] = field(default_factory=dict)
    body: bytes = b""

    def __getitem__(self, name: str) -> Any:
        return self.fields[name] if name in self.fields else _OPTIONAL[self.type][name]


class Sighting(NamedTuple):
    """What `inspect` returned in a cell."""

    position: Position
    block: Block


class PageStart(NamedTuple):
    """Begins a page of the journal. Pages are numbered upwards, so that a repeat can be told."""

    journal: int
    number: int


class Withdrawal(NamedTuple):
    """Takes back what was seen in one cell, or with None in all."""

    position: Position | None


class Confirmation(NamedTuple):
    """Settles the sightings since the last one: they count if the pose was right."""

    is_pose_right: bool


class Notice(NamedTuple):
    """A line for the player."""

    text: str


class Stock(NamedTuple):
    """What the chest or the store holds."""

    counts: dict[str, int]


Entry = Sighting | PageStart | Withdrawal | Confirmation | Notice | Stock
_WORDS: dict[str, Entry] = {
    "confirm": Confirmation(True),
    "retract": Confirmation(False),
    "withdraw": Withdrawal(None),
}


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
    defaults = _OPTIONAL.get(kind, {})
    for name, wanted in (_FIELDS[kind] | {k: type(v) for k, v in defaults.items()}).items():
        if not _fits(fields.get(name, defaults.get(name)), wanted):
            raise ProtocolError(f"{kind} has no valid {name}")
    return Message(kind, fields, body)


def _fits(value: object, wanted: type) -> bool:
    if type(value) is not wanted:
        return False
    if isinstance(value, str):
        return len(value) <= MAX_TEXT
    return isinstance(value, int) and abs(value) <= MAX_NUMBER


def decode_journal(body: bytes) -> list[Entry]:
    """Read a report's body. Lines `n=block` name a number, and lines `x y z n` use it.

    Raises:
        ProtocolError: At a line that means nothing.
    """
    palette = {"0": AIR}
    entries: list[Entry] = []
    for line in body.decode("ascii", "replace").splitlines():
        if (seen := _SIGHTING.fullmatch(line)) and seen[4] in palette:
            entries.append(Sighting(_position(seen), palette[seen[4]]))
        elif named := _DEFINITION.fullmatch(line):
            palette[named[1]] = _block(named[2])
        else:
            entries.append(_other_entry(line))
    return entries


def _other_entry(line: str) -> Entry:
    if line in _WORDS:
        return _WORDS[line]
    if page := _PAGE.fullmatch(line):
        return PageStart(int(page[1]), int(page[2]))
    if cell := _WITHDRAWAL.fullmatch(line):
        return Withdrawal(_position(cell))
    if notice := _NOTICE.fullmatch(line):
        return Notice(notice[1])
    if stock := _STOCK.fullmatch(line):
        pairs = (pair.split("=") for pair in stock[1].split())
        return Stock({name: int(count) for name, count in pairs})
    raise ProtocolError("a report holds a line that is no sighting")


def _position(match: re.Match[str]) -> Position:
    return int(match[1]), int(match[2]), int(match[3])


@lru_cache(maxsize=8192)
def _block(text: str) -> Block:
    try:
        return Block.parse(text)
    except SchematicError:
        raise ProtocolError("a report names something that is no block") from None
