"""Real schematics, which are other people's and so live beside the checkout, if at all."""

from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
SCHEMATICS = ROOT.parent / "shared" / "schematics"

needs_schematics = pytest.mark.skipif(not SCHEMATICS.is_dir(), reason="no real schematics here")
