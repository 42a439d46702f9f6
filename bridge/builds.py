"""Moved to `turtlegp.bridge.workflows`."""

from turtlegp.bridge.workflows import build_job

__all__ = ["build_job"]
