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
    # Mods name their stairs and doors as vanilla does, so a leading star spans namespaces.
    full = pattern if pattern.startswith("*") else VANILLA + pattern
    return re.compile("(.*)".join(map(re.escape, full.split("*"))), re.DOTALL)


def matches(name: str, patterns: Iterable[str]) -> bool:
    """Whether a namespaced name fits any of the patterns."""
    return any(_expression(pattern).fullmatch(name) for pattern in patterns)


def look_up(name: str, by_pattern: Mapping[str, _Value]) -> _Value | None:
    """The value of the first pattern that fits."""
    return next((value for key, value in by_pattern.items() if matches(name, [key])), None)


def renamed(name: str, replacements: Mapping[str, str]) -> str:
    """Apply the first pair of patterns that fits; a star on both sides keeps its text."""
    for pattern, replacement in replacements.items():
        if match := _expression(pattern).fullmatch(name):
            result = replacement.replace("*", match[1]) if "*" in replacement else replacement
            return result if ":" in result else VANILLA + result
    return name
