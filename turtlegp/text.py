"""Figures and users' text, made fit to show."""

import difflib
from collections.abc import Collection

TICKS_PER_SECOND = 20


def printable(text: str) -> str:
    """Spell out control characters, so that a name cannot break a line or steer a terminal."""
    return "".join(char if char.isprintable() else ascii(char)[1:-1] for char in text)


def for_screen(text: str, limit: int = 60) -> str:
    """Reduce text to ASCII, as nothing else survives the mod's JSON and font."""
    return "".join(char if " " <= char <= "~" else "?" for char in text[:limit])


def as_cell(text: str) -> str:
    """Keep a spreadsheet from taking a name for a formula, or for two cells at a semicolon."""
    quote = "'" if text.startswith(("=", "+", "-", "@")) else ""
    return quote + printable(text).replace(";", r"\x3b")


def in_stacks(count: int, stack_size: int) -> str:
    """`2 x 64 + 5`, or nothing for less than a stack and for items that do not stack."""
    stacks, rest = divmod(count, stack_size)
    if not stacks or stack_size == 1:
        return ""
    return f"{stacks:,} x {stack_size}" + (f" + {rest}" if rest else "")


def counted(count: int, noun: str) -> str:
    """`1 block`, `1,024 blocks`."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def game_time(ticks: int) -> str:
    """`42 s`, `7 min 05 s` or `3 h 20 min`."""
    minutes, seconds = divmod(round(ticks / TICKS_PER_SECOND), 60)
    hours, minutes = divmod(minutes, 60)
    if hours:
        return f"{hours} h {minutes:02} min"
    return f"{minutes} min {seconds:02} s" if minutes else f"{seconds} s"


def suggestion(word: str, choices: Collection[str]) -> str:
    """The remedy for a word that is none of the choices."""
    near = difflib.get_close_matches(word, choices, n=1)
    return f"did you mean {near[0]}?" if near else f"choose from {', '.join(choices)}"
