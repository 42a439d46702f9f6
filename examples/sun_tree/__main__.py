"""Run as `python examples/sun_tree`."""

import sys
from pathlib import Path

if __name__ == "__main__":
    sys.path[0] = str(Path(__file__).resolve().parent.parent)  # Makes this folder a package.
    from sun_tree.cli import main

    main(prog_name="python examples/sun_tree")
