"""Reading the rule tables in `data/`, and matching block names against their patterns."""

import re
import tomllib
from collections.abc import Iterable, Mapping
from functools import cache
from importlib.resources import files
from typing import Any, TypeVar

_Value = TypeVar("_Value")

VANILLA = "minecraft:"


@cache
def table(name: str) -> dict[str, Any]:
    """The content of `data/<name>.toml`."""
    return tomllib.loads((files(__package__) / "data" / f"{name}.toml").read_text("utf-8"))


@cache
def _expression(pattern: str) -> re.Pattern[str]:
    # A leading star spans namespaces. Any other name without one is the game's own.
    full = pattern if pattern.startswith("*") or ":" in pattern else VANILLA + pattern
    return re.compile("(.*)".join(map(re.escape, full.split("*"))), re.DOTALL)


def _fits(name: str, pattern: str) -> bool:
    # Most patterns are a whole name or an ending, which need no compiling.
    if "*" not in pattern:
        return name == (pattern if ":" in pattern else VANILLA + pattern)
    if "*" not in pattern[1:]:
        return name.endswith(pattern[1:])
    return bool(_expression(pattern).fullmatch(name))


def matches(name: str, patterns: Iterable[str]) -> bool:
    """Whether a namespaced name fits any of the patterns."""
    return any(_fits(name, pattern) for pattern in patterns)


def look_up(name: str, by_pattern: Mapping[str, _Value]) -> _Value | None:
    """The value of the first pattern that fits."""
    return next((value for key, value in by_pattern.items() if _fits(name, key)), None)


def renamed(name: str, replacements: Mapping[str, str]) -> str:
    """Apply the first pair of patterns that fits; a star on both sides keeps its text."""
    for pattern, replacement in replacements.items():
        if _fits(name, pattern) and (match := _expression(pattern).fullmatch(name)):
            result = replacement.replace("*", match[1]) if "*" in replacement else replacement
            return result if ":" in result else VANILLA + result
    return name
