"""Real schematics. They are other people's, so TURTLEGP_SCHEMATICS has to name their folder."""

import os
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
SCHEMATICS = Path(os.environ.get("TURTLEGP_SCHEMATICS") or ROOT / "no-schematics")

needs_schematics = pytest.mark.skipif(
    not SCHEMATICS.is_dir(), reason="TURTLEGP_SCHEMATICS names no folder"
)
