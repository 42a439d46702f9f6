"""Commands that the user can paste."""

import os
import shlex
import subprocess


def command_line(*words: object) -> str:
    """A `turtlegp` command quoted for this shell, by way of start.py if that is in use."""
    script = os.environ.get("TURTLEGP_START")
    python = "py" if os.name == "nt" else "python3"
    texts = [*([python, script] if script else ["turtlegp"]), *map(str, words)]
    return subprocess.list2cmdline(texts) if os.name == "nt" else shlex.join(texts)
