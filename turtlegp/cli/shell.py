"""Commands that the user can paste."""

import os
import re
import shlex
import shutil
from pathlib import PurePath

# What neither cmd nor PowerShell reads as anything but text.
_PLAIN_ON_WINDOWS = re.compile(r"[\w.:\\/=+-]+")
# PowerShell acts on these even between double quotes. It takes curly quotes for straight ones.
_EXPANDED_BY_POWERSHELL = re.compile('[$`"\u201c-\u201e]')
_POWERSHELL_SINGLE_QUOTE = re.compile("['\u2018-\u201b]")


def command_line(*words: object) -> str:
    """A `turtlegp` command quoted for this shell, by way of start.py if that is in use."""
    is_windows = os.name == "nt"
    python = ("py" if shutil.which("py") else "python") if is_windows else "python3"
    script = os.environ.get("TURTLEGP_START")
    texts = [*([python, script] if script else ["turtlegp"]), *map(_as_argument, words)]
    if not is_windows:
        return shlex.join(texts)
    # cmd sets this variable for the programs that it starts, and PowerShell does not.
    return " ".join(quoted_for_windows(text, in_cmd="PROMPT" in os.environ) for text in texts)


def _as_argument(word: object) -> str:
    looks_like_flag = isinstance(word, PurePath) and str(word).startswith("-")
    return f".{os.sep}{word}" if looks_like_flag else str(word)


def quoted_for_windows(text: str, *, in_cmd: bool) -> str:
    """One word, in a form that suits both cmd and PowerShell wherever there is such a form."""
    if _PLAIN_ON_WINDOWS.fullmatch(text):
        return text
    if not in_cmd and _EXPANDED_BY_POWERSHELL.search(text):
        return "'" + _POWERSHELL_SINGLE_QUOTE.sub(r"\g<0>\g<0>", text) + "'"
    # A program's start-up code takes backslashes before a quote for escapes.
    return '"' + re.sub(r'(\\*)("|\Z)', r"\1\1\2\2", text) + '"'
