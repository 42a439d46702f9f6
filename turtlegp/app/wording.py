"""The library's messages and figures, put into the page's words."""

import re
from collections.abc import Iterable

from turtlegp.text import TICKS_PER_SECOND, printable

# The library names the terminal's flags, for which the page has controls.
_CONTROLS = {
    "--clear": "“Let it dig”",
    "--data-pack": "the data pack",
    "--fluids": "“Place water and lava”",
    "--foundation": "“Foundation”",
    "--level": "“Level the land”",
    "--live-redstone": "“Place live redstone”",
    "--live-tnt": "“Place TNT that may ignite”",
    "--look-alikes": "“Use look-alikes”",
    "--minecraft": "“Minecraft”",
    "--replace": "“Swap materials”",
    "--rules": "“Corrections for mods”",
    "--sink": "“Sink by”",
    "--skip": "“Leave it out”",
    "--skip-missing": "“Leave out what the chest lacks”",
    "--survey": "“Look afresh”",
    "--turtles": "“Turtles”",
}
_PHRASES = {
    "`turtlegp repair --clear`": "A repair with --clear",
    "in a file, and name that with --rules": "under --rules",
    "`turtlegp repair`": "“Repair the build”",
    "`turtlegp verify`": "“Verify the build”",
    "`turtlegp inspect`": "“What it takes”",
}
_FLAG = re.compile(r"(add )?(--[a-z-]+)")


def with_controls(message: str) -> str:
    """A message with the page's controls in place of flags."""
    for terminal_words, page_words in _PHRASES.items():
        message = message.replace(terminal_words, page_words)
    return _FLAG.sub(_control, printable(message))


def flags_in(messages: Iterable[str]) -> set[str]:
    """The flags that some messages name."""
    return {flag[2] for message in messages for flag in _FLAG.finditer(message)}


def as_sentence(message: str) -> str:
    """The same, with a capital letter and a full stop."""
    text = with_controls(message)
    # A name at the start, such as oak_log, keeps its case.
    if re.match("[a-z]+ ", text):
        text = text[0].upper() + text[1:]
    return text if text.endswith((".", "?", "!")) else f"{text}."


def _control(flag: re.Match[str]) -> str:
    if flag[2] not in _CONTROLS:
        return flag[0]
    return ("use " if flag[1] else "") + _CONTROLS[flag[2]]


def roughly(ticks: int) -> str:
    """A game time in its largest unit: `40 s`, `7 min` or `3.5 h`."""
    seconds = ticks / TICKS_PER_SECOND
    if seconds < 100:
        return f"{seconds:.0f} s"
    return f"{seconds / 60:.0f} min" if seconds < 100 * 60 else f"{seconds / 3600:.1f} h"
