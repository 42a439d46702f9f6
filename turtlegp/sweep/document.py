"""Reading TOML as editors save it: with any byte-order mark, line end or style of quotes."""

import codecs
import re
import tomllib
from pathlib import Path
from typing import Any

from turtlegp.errors import TurtleGPError
from turtlegp.files import read_bytes

MAX_BYTES = 1 << 20

# UTF-32 comes first, as its little-endian mark begins with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}

# Word processors' quotes and spaces, also as the undecoded bytes of Windows's code pages.
_TYPOGRAPHY = {
    **dict.fromkeys(map(ord, "\u201c\u201d\u201e\udc93\udc94\udc84"), '"'),
    **dict.fromkeys(map(ord, "\u2018\u2019\udc91\udc92"), "'"),
    **dict.fromkeys(map(ord, "\u00a0\u202f\u3000\udca0"), " "),
    **dict.fromkeys(map(ord, "\u200b\ufeff\x1a"), ""),
}


def read_document(path: Path) -> dict[str, Any]:
    """A file's tables. Bytes that are not UTF-8 do no harm in comments; see `is_garbled`."""
    text = re.sub(r"\r+\n?", "\n", _decoded(read_bytes(path, limit=MAX_BYTES), path))
    try:
        try:
            return tomllib.loads(text)
        except tomllib.TOMLDecodeError:
            # Only now, as such characters may be meant when they stand in a file's name.
            return tomllib.loads(text.translate(_TYPOGRAPHY))
    except RecursionError:
        raise TurtleGPError(f"{path} nests lists too deeply; a grid needs two levels") from None
    except ValueError as error:
        raise TurtleGPError(
            f"{path} is not valid TOML: {str(error)[:150]}; {_remedy(str(error), text)}"
        ) from None


def is_garbled(text: str) -> bool:
    """Whether a value holds bytes of some code page, which there is no way to tell apart."""
    return any("\udc80" <= char <= "\udcff" for char in text)


def _decoded(data: bytes, path: Path) -> str:
    encoding = next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)
    if encoding is None and 0 in data[:2]:
        encoding = "utf-16-le" if data[0] else "utf-16-be"
    if encoding is None:
        return data.decode("utf-8-sig", "surrogateescape")
    try:
        return data.decode(encoding)
    except UnicodeDecodeError:
        raise TurtleGPError(f"{path} is not text, or is cut short; save it as UTF-8") from None


def _remedy(message: str, text: str) -> str:
    place = re.search(r"at line (\d+)", message)
    line = text.split("\n")[int(place[1]) - 1] if place else ""
    if "\\" in line:
        return "write paths with / or between 'single quotes'"
    return 'write lines like runs = 30 or selection = ["tournament", "roulette"]'
