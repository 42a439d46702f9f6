"""Talking to a turtle: pushing programs to it, and reading the world back."""

import importlib
from typing import TYPE_CHECKING

from turtlegp.bridge.job import Cancelled, Job, Outcome, Status, TurtleStatus, Watcher
from turtlegp.bridge.listener import Listener

if TYPE_CHECKING:
    from turtlegp.bridge.library import push, verify
    from turtlegp.bridge.session import Session
    from turtlegp.plan.verification import Difference, Verification

__all__ = [
    "Cancelled",
    "Difference",
    "Job",
    "Listener",
    "Outcome",
    "Session",
    "Status",
    "TurtleStatus",
    "Verification",
    "Watcher",
    "push",
    "verify",
]

# Imported on first use, so that `--help` does not wait for the server and the code generator.
_LAZY = {
    "push": "bridge.library",
    "verify": "bridge.library",
    "Session": "bridge.session",
    "Difference": "plan.verification",
    "Verification": "plan.verification",
}


def __getattr__(name: str) -> object:
    if name not in _LAZY:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module(f"turtlegp.{_LAZY[name]}"), name)
