"""The mod's own ROM, for those who set TURTLEGP_CRAFTOS to its .jar or its Lua folder."""

import os
from pathlib import Path

import pytest

CRAFTOS = Path(os.environ["TURTLEGP_CRAFTOS"]) if "TURTLEGP_CRAFTOS" in os.environ else None

needs_craftos = pytest.mark.skipif(CRAFTOS is None, reason="TURTLEGP_CRAFTOS is not set")
