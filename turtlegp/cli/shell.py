"""Commands that the user can paste."""

import os
import shlex
import subprocess


def command_line(*words: object) -> str:
    """A `turtlegp` command, quoted for this system's shell."""
    texts = ["turtlegp", *map(str, words)]
    return subprocess.list2cmdline(texts) if os.name == "nt" else shlex.join(texts)
