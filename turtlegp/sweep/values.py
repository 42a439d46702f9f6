"""Checking the keys and values of a sweep's file, and spelling them for tables."""

from collections.abc import Collection, Mapping
from difflib import get_close_matches
from typing import Any

from turtlegp.errors import TurtleGPError
from turtlegp.sweep.document import is_garbled

_LARGEST = 2**63


def known_keys(
    table: Mapping[str, Any], valid: Collection[str], misplaced: Mapping[str, str]
) -> dict[str, Any]:
    """A table under the valid spellings of its keys, which may also be typed as flags are.

    `misplaced` gives the remedy for each key that is valid elsewhere.
    """
    result = {}
    for typed, value in table.items():
        key = typed.lower().replace("-", "_").strip("_")
        if key in result:
            raise TurtleGPError(f"{key} is given twice; keep one")
        if key not in valid:
            near = get_close_matches(key[:80], valid, n=1, cutoff=0)[0]
            remedy = misplaced.get(key, f"the nearest valid key is {near}")
            raise TurtleGPError(f"unknown key {typed!r:.60}; {remedy}")
        result[key] = value
    return result


def whole_number(key: str, value: object, low: int = -_LARGEST, high: int = _LARGEST) -> int:
    """An integer, which may be written like 5e4."""
    amount = number(key, value)
    if not amount.is_integer():
        raise TurtleGPError(f"{key} must be a whole number, not {value!r:.40}")
    whole = value if isinstance(value, int) else int(amount)
    if not low <= whole <= high:
        raise TurtleGPError(f"{key} must be from {low:,} to {high:,}, not {whole}")
    return whole


def number(key: str, value: object) -> float:
    """A finite number."""
    if isinstance(value, bool) or not isinstance(value, int | float):
        raise TurtleGPError(f"{key} must be a number, without quotes, not {value!r:.40}")
    if not abs(value) <= _LARGEST:
        raise TurtleGPError(f"{key} is out of range; give a finite number below 1e18")
    return float(value)


def truth(key: str, value: object) -> bool:
    """True or false."""
    if not isinstance(value, bool):
        raise TurtleGPError(f"{key} must be true or false, without quotes, not {value!r:.40}")
    return value


def text(key: str, value: object) -> str:
    """A name or a path."""
    if not isinstance(value, str):
        raise TurtleGPError(f"{key} must be text in quotes, not {value!r:.40}")
    if is_garbled(value):
        raise TurtleGPError(f"{key} {value!r:.60} is not Unicode; save the file as UTF-8")
    if any(char < " " for char in value):
        raise TurtleGPError(
            f"{key} {value!r:.60} has a control character; "
            "write paths with / or between 'single quotes'"
        )
    return value.strip()


def listed(value: Any) -> list[Any]:
    """A list, where one value stands for a list of it."""
    return value if isinstance(value, list) else [value]


def spelled(value: object) -> str:
    """A setting's value as tables show it, and as spreadsheets leave it."""
    if isinstance(value, tuple):
        return ", ".join(value) or "none"
    if isinstance(value, bool):
        return "yes" if value else "no"
    return str(value).removesuffix(".0") if isinstance(value, float) else str(value)
