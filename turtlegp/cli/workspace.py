"""Moved to `turtlegp.bridge.workspace`."""

from turtlegp.bridge.workspace import Workspace

__all__ = ["Workspace"]
