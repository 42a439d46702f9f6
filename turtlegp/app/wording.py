"""The library's messages, put into the page's words."""

import re

from turtlegp.text import printable

# The library names the terminal's flags, for which the page has controls.
_CONTROLS = {
    "--clear": "“Let it dig”",
    "--data-pack": "the data pack",
    "--fluids": "“Place water and lava”",
    "--foundation": "“Foundation”",
    "--level": "“Level the land”",
    "--live-tnt": "“Place TNT that may ignite”",
    "--look-alikes": "“Use look-alikes”",
    "--minecraft": "“Minecraft”",
    "--replace": "“Swap materials”",
    "--sink": "“Sink by”",
    "--skip": "“Leave it out”",
    "--skip-missing": "“Leave out what the chest lacks”",
    "--survey": "“Look afresh”",
    "--turtles": "“Turtles”",
}
_FLAG = re.compile(r"(add )?(--[a-z-]+)")


def with_controls(message: str) -> str:
    """A message with the page's controls in place of flags."""
    return _FLAG.sub(_control, printable(message))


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
