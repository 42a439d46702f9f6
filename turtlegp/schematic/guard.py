"""Checking NBT before nbtlib sees it.

nbtlib trusts declared lengths, reads zeros past the end of a cut file, and takes microseconds for
each tag. The guard walks the bytes without building anything and finds where each value lies, so
that nbtlib decodes only sound values, and only those that a reader asks for.
"""

import re
import struct
from collections.abc import Callable, Iterator
from typing import Literal, NamedTuple

from turtlegp.errors import SchematicError
from turtlegp.schematic.limits import MAX_DEPTH, MAX_FIELDS, MAX_TAGS, damaged, over_limit

ByteOrder = Literal["big", "little"]
_Unpack = Callable[[bytes, int], tuple[int, ...]]

END, BYTE, SHORT, INT, LONG, FLOAT, DOUBLE = range(7)
BYTE_ARRAY, STRING, LIST, COMPOUND, INT_ARRAY, LONG_ARRAY = range(7, 13)

LIST_HEADER = 5
_NUMBER_WIDTHS = {BYTE: 1, SHORT: 2, INT: 4, LONG: 8, FLOAT: 4, DOUBLE: 8}
_ARRAY_WIDTHS = {BYTE_ARRAY: 1, INT_ARRAY: 4, LONG_ARRAY: 8}

# A structure file has a compound `{pos: [x, y, z], state: n}` for each block, perhaps millions.
# Runs of them, in either order of the two fields, are passed over at the speed of a regex.
RECORD_WIDTH = 36
_POS = rb"\x09\x00\x03pos\x03\x00\x00\x00\x03.{12}"
_STATE = rb"\x03\x00\x05state.{4}"
_RECORDS = re.compile(
    rb"(?:%b%b\x00){1,4096}|(?:%b%b\x00){1,4096}" % (_POS, _STATE, _STATE, _POS), re.DOTALL
)
# Where a container at least this long ends is remembered, so that it is walked only once.
_WORTH_REMEMBERING = 256


class Span(NamedTuple):
    """Where a value lies in the data."""

    kind: int
    start: int
    stop: int


class Guard:
    """NBT data that has been checked from end to end."""

    def __init__(self, data: bytes, byteorder: ByteOrder) -> None:
        self.data = data
        self.byteorder = byteorder
        prefix = ">" if byteorder == "big" else "<"
        self._short: _Unpack = struct.Struct(f"{prefix}H").unpack_from
        self._int: _Unpack = struct.Struct(f"{prefix}i").unpack_from
        self._stops: dict[int, int] = {}
        self._tags = 0
        self._checking = True
        try:
            start = 3 + self._short(data, 1)[0]
            self.root = Span(COMPOUND, start, self._skip(COMPOUND, start, 0))
        except (IndexError, struct.error):
            raise damaged("it is cut short, or declares more than it holds") from None
        self._checking = False

    def fields(self, compound: Span) -> dict[str, Span]:
        """The values in a compound, by name."""
        found, data, at = {}, self.data, compound.start
        while kind := data[at]:
            start = at + 3 + self._short(data, at + 1)[0]
            name = data[at + 3 : start].decode("utf-8", "replace")
            at = self._skip(kind, start, 0)
            found[name] = Span(kind, start, at)
        return found

    def header(self, sequence: Span) -> tuple[int, int]:
        """The kind and the number of a list's items."""
        return self.data[sequence.start], max(self._int(self.data, sequence.start + 1)[0], 0)

    def items(self, sequence: Span, *, runs: bool = False) -> Iterator[Span]:
        """A list's items. With `runs`, a run of block records comes as one span of kind END."""
        kind, at = self.data[sequence.start], sequence.start + LIST_HEADER
        while at < sequence.stop:
            run = _RECORDS.match(self.data, at, sequence.stop) if runs else None
            item = Span(END, at, run.end()) if run else Span(kind, at, self._skip(kind, at, 0))
            yield item
            at = item.stop

    def _skip(self, kind: int, at: int, depth: int) -> int:
        """Where the value at `at` ends. Overruns surface when the next byte is read."""
        if kind in _NUMBER_WIDTHS:
            return at + _NUMBER_WIDTHS[kind]
        if kind == STRING:
            return at + 2 + self._short(self.data, at)[0]
        if kind in _ARRAY_WIDTHS:
            length = self._int(self.data, at)[0]
            if length < 0:
                raise damaged("an array has a negative length")
            return at + 4 + length * _ARRAY_WIDTHS[kind]
        if kind not in (LIST, COMPOUND):
            raise damaged(f"it has a tag of the unknown type {kind}")
        if at in self._stops:
            return self._stops[at]
        if depth > MAX_DEPTH:
            raise SchematicError(
                f"its tags are nested deeper than the limit of {MAX_DEPTH}; save it again"
            )
        stop = (self._skip_list if kind == LIST else self._skip_compound)(at, depth + 1)
        if stop - at >= _WORTH_REMEMBERING:
            self._stops[at] = stop
        return stop

    def _skip_compound(self, at: int, depth: int) -> int:
        data, short, fields = self.data, self._short, 0
        while kind := data[at]:
            if (fields := fields + 1) > MAX_FIELDS:
                raise over_limit(MAX_FIELDS, "fields in one tag")
            at += 3 + short(data, at + 1)[0]
            width = _NUMBER_WIDTHS.get(kind)
            at = at + width if width else self._skip(kind, at, depth)
        if fields:
            self._count(fields)
        return at + 1

    def _skip_list(self, at: int, depth: int) -> int:
        data = self.data
        kind, left = data[at], max(self._int(data, at + 1)[0], 0)
        at += LIST_HEADER
        if kind in _NUMBER_WIDTHS:
            return at + left * _NUMBER_WIDTHS[kind]
        if left > len(data) - at:
            raise IndexError
        while left:
            self._count(1)
            if kind == COMPOUND and (run := _RECORDS.match(data, at, at + left * RECORD_WIDTH)):
                at, left = run.end(), left - (run.end() - at) // RECORD_WIDTH
            else:
                at, left = self._skip(kind, at, depth), left - 1
        return at

    def _count(self, tags: int) -> None:
        self._tags += tags
        if self._tags > MAX_TAGS and self._checking:
            raise over_limit(MAX_TAGS, "tags beside its blocks")
