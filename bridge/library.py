"""`push` and `verify`: the workflows as the library offers them, with no folder."""

from __future__ import annotations

from typing import TYPE_CHECKING

from turtlegp.bridge import workflows
from turtlegp.bridge.job import Watcher
from turtlegp.bridge.listener import Listener
from turtlegp.plan.model import Plan
from turtlegp.plan.verification import Verification

if TYPE_CHECKING:
    from turtlegp.bridge.rehearsal import Emulated


def push(
    plan: Plan,
    *,
    listener: Listener | None = None,
    emulator: Emulated | None = None,
    watcher: Watcher | None = None,
) -> Verification:
    """Have a turtle build a plan, and judge what it saw as it placed each block.

    This prints a line to paste into the turtle, and blocks until the build is done. If it is
    interrupted the turtle builds on, and another call with the same plan picks the job up.

    Args:
        emulator: An emulated turtle to paste the line into instead, as from `stocked_turtle`.

    Raises:
        BridgeError: If the port is taken, the turtle stops, or the listener's timeout passes.
    """
    access = workflows.Access(listener=listener, emulator=emulator, watcher=watcher or Watcher())
    return workflows.build(plan, None, access).verification


def verify(
    plan: Plan,
    earlier: Verification | None = None,
    *,
    listener: Listener | None = None,
    emulator: Emulated | None = None,
    watcher: Watcher | None = None,
) -> Verification:
    """Have a turtle at home survey a finished build. The keywords are those of `push`.

    Args:
        earlier: What `push` returned. It speaks for the cells that are now sealed in, which are
            otherwise `unseen`.
    """
    access = workflows.Access(listener=listener, emulator=emulator, watcher=watcher or Watcher())
    return workflows.verify(plan, None, access, earlier).verification
