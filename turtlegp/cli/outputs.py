"""Moved to `turtlegp.bridge.outputs`."""

from turtlegp.bridge.outputs import check_folder, default_folder, write_outputs

__all__ = ["check_folder", "default_folder", "write_outputs"]
