"""Talking to a turtle: pushing programs to it, and reading the world back."""

import importlib
from typing import TYPE_CHECKING

from turtlegp.bridge.job import Job, Outcome, Status, Watcher
from turtlegp.bridge.listener import Listener

if TYPE_CHECKING:
    from turtlegp.bridge.builds import push, verify
    from turtlegp.bridge.session import Session

__all__ = ["Job", "Listener", "Outcome", "Session", "Status", "Watcher", "push", "verify"]

# Imported on first use, so that `--help` does not wait for the server and the code generator.
_LAZY = {"push": "builds", "verify": "builds", "Session": "session"}


def __getattr__(name: str) -> object:
    if name not in _LAZY:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module(f"{__name__}.{_LAZY[name]}"), name)
