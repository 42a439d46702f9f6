"""Typed access to checked NBT. A field that is missing or of another type is a clear error."""

import gzip
import io
import math
from collections.abc import Iterator
from typing import Any, Self

import nbtlib
import numpy as np
from numpy.typing import NDArray

from turtlegp.errors import SchematicError
from turtlegp.schematic import guard
from turtlegp.schematic.guard import ByteOrder, Guard, Span
from turtlegp.schematic.limits import damaged

_INTEGERS = (guard.BYTE, guard.SHORT, guard.INT, guard.LONG)
_LIST_TYPES = {guard.BYTE: "i1", guard.SHORT: "i2", guard.INT: "i4", guard.LONG: "i8"}


class Tag:
    """One value of a file, decoded only when it is asked for."""

    def __init__(self, source: Guard, span: Span, name: str) -> None:
        self._source = source
        self._span = span
        self._fields: dict[str, Span] | None = None
        self.name = name

    @classmethod
    def root(cls, data: bytes) -> Self:
        """Check uncompressed NBT, in Java's byte order or in Bedrock's."""
        source = Guard(data, _byte_order(data))
        return cls(source, source.root, "the root")

    @property
    def kind(self) -> int:
        """The NBT type, one of the constants in `guard`."""
        return self._span.kind

    def __contains__(self, name: str) -> bool:
        return self.kind == guard.COMPOUND and name in self._index()

    def __getitem__(self, name: str) -> "Tag":
        if name not in self._index():
            raise damaged(f"{name} is missing")
        return Tag(self._source, self._index()[name], name)

    def get(self, *names: str) -> "Tag | None":
        """The first of these fields that is there."""
        return next((self[name] for name in names if name in self), None)

    def __bool__(self) -> bool:
        return True

    def __len__(self) -> int:
        """How many items a list has, or how many fields a compound."""
        if self.kind == guard.LIST:
            return self._source.header(self._span)[1]
        return len(self._index())

    def fields(self) -> Iterator["Tag"]:
        """A compound's values."""
        return (Tag(self._source, span, name) for name, span in self._index().items())

    def items(self, *, runs: bool = False) -> Iterator["Tag"]:
        """A list's items. With `runs`, a run of block records is one item of kind END."""
        self._require("a list", guard.LIST)
        name = f"an entry of {self.name}"
        return (Tag(self._source, span, name) for span in self._source.items(self._span, runs=runs))

    def integer(self) -> int:
        """A whole number of any width."""
        self._require("a whole number", *_INTEGERS)
        return int(self._decode())

    def real(self) -> float:
        """A finite number of any type."""
        self._require("a number", *_INTEGERS, guard.FLOAT, guard.DOUBLE)
        if not math.isfinite(value := float(self._decode())):
            raise damaged(f"{self.name[:80]} is not a number")
        return value

    def text(self) -> str:
        """A string. Java's own encodings of NUL and emoji, which no block has, become U+FFFD."""
        self._require("text", guard.STRING)
        return str(self._decode().unpack())

    def scalar(self) -> str:
        """A string, or a whole number written out."""
        return str(self.integer()) if self.kind in _INTEGERS else self.text()

    def octets(self) -> NDArray[np.uint8]:
        """A byte array, unsigned."""
        self._require("a byte array", guard.BYTE_ARRAY)
        return np.asarray(self._decode()).view(np.uint8)

    def numbers(self) -> NDArray[np.signedinteger[Any]]:
        """An array or a list of whole numbers."""
        if self.kind != guard.LIST:
            self._require("a list of numbers", guard.INT_ARRAY, guard.LONG_ARRAY)
            return np.asarray(self._decode())
        kind, count = self._source.header(self._span)
        if count and kind not in _LIST_TYPES:
            raise damaged(f"{self.name} is not a list of whole numbers")
        order = ">" if self._source.byteorder == "big" else "<"
        dtype = np.dtype(order + _LIST_TYPES.get(kind, "i4"))
        return np.frombuffer(self.raw()[guard.LIST_HEADER :], dtype)

    def triple(self) -> tuple[int, int, int]:
        """Three whole numbers, as a list or as the fields x, y and z."""
        if self.kind == guard.COMPOUND:
            return self["x"].integer(), self["y"].integer(), self["z"].integer()
        numbers = self.numbers()
        if numbers.size != 3:
            raise damaged(f"{self.name} is not three numbers")
        x, y, z = numbers.tolist()
        return x, y, z

    def raw(self) -> memoryview:
        """The value's bytes."""
        return memoryview(self._source.data)[self._span.start : self._span.stop]

    def _index(self) -> dict[str, Span]:
        if self._fields is None:
            self._require("a compound", guard.COMPOUND)
            self._fields = self._source.fields(self._span)
        return self._fields

    def _require(self, description: str, *kinds: int) -> None:
        if self.kind not in kinds:
            raise damaged(f"{self.name[:80]} is not {description}")

    def _decode(self) -> Any:
        stream = io.BytesIO(self._source.data)
        stream.seek(self._span.start)
        return nbtlib.Base.get_tag(self.kind).parse(stream, self._source.byteorder)


def _byte_order(data: bytes) -> ByteOrder:
    # Names are shorter than 256 bytes, so the first length that is not zero gives the order away.
    length = data[1:3] if any(data[1:3]) else data[4:6]
    return "little" if length[:1] != b"\0" and length[1:] == b"\0" else "big"


def packed(root: nbtlib.Compound, name: str = "") -> bytes:
    """A gzipped file with this root. The same tags always give the same bytes."""
    stream = io.BytesIO()
    try:
        nbtlib.File(root, root_name=name).write(stream)
    except UnicodeError:
        raise SchematicError("a block's name is not valid text; replace that block") from None
    return gzip.compress(stream.getvalue(), compresslevel=6, mtime=0)
