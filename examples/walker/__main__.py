"""Run as `python examples/walker`."""

import sys
from pathlib import Path

if __name__ == "__main__":
    sys.path[0] = str(Path(__file__).resolve().parent.parent)  # Makes this folder a package.
    from walker.cli import main

    main(prog_name="python examples/walker")
