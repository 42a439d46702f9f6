"""Run turtlegp from this folder on a machine that has only Python.

    python start.py            build the example cottage on the emulated turtle
    python start.py test       run the tests; further arguments go to pytest
    python start.py ARGUMENTS  the same as `turtlegp ARGUMENTS`

The first run installs everything into the folder .venv here, or into $TURTLEGP_VENV.
"""

import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = Path(os.environ.get("TURTLEGP_VENV") or ROOT / ".venv").resolve()
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
OLDEST_PYTHON = (3, 11)


def set_up(extras: str) -> None:
    """Install the project, unless it is there already with these very dependencies."""
    stamp = VENV / f"installed{extras}.txt"
    wanted = os.fsencode(ROOT) + (ROOT / "pyproject.toml").read_bytes()
    if PYTHON.exists() and stamp.exists() and stamp.read_bytes() == wanted:
        return
    print(f"Installing into {VENV} (once; this needs the internet)...", file=sys.stderr, flush=True)
    # A set-up that was cut short may have left a Python without pip.
    is_whole = PYTHON.exists() and any(VENV.glob("installed*.txt"))
    if not is_whole and subprocess.call([sys.executable, "-m", "venv", str(VENV)]):
        sys.exit("Python could not make that folder. On Debian or Ubuntu, install python3-venv.")
    pip = [str(PYTHON), "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    if subprocess.call([*pip, "--editable", f".{extras}"], cwd=ROOT, stdout=sys.stderr):
        sys.exit("The installation failed, for the reason above. Mend that, and run this again.")
    stamp.write_bytes(wanted)


def run(arguments: "list[str]", folder: Path, **variables: str) -> int:
    """Run a module of the installation, and let it deal with Ctrl+C itself."""
    command = [str(PYTHON), "-m", *arguments]
    process = subprocess.Popen(command, cwd=folder, env={**os.environ, **variables})
    while True:
        try:
            return process.wait()
        except KeyboardInterrupt:
            continue


def main(arguments: "list[str]") -> int:
    """Do what the arguments ask, and return the exit code."""
    if sys.version_info < OLDEST_PYTHON:
        sys.exit(f"turtlegp needs Python 3.11 or later, and this is {sys.version.split()[0]}.")
    if arguments[:1] == ["test"]:
        set_up("[test]")
        return run(["pytest", "--numprocesses=auto", "--maxprocesses=4", *arguments[1:]], ROOT)
    set_up("")
    example = ["build", str(ROOT / "examples" / "cottage.schem"), "--emulator"]
    # The variable makes turtlegp suggest commands that go through this script.
    return run(["turtlegp", *(arguments or example)], Path.cwd(), TURTLEGP_START=sys.argv[0])


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
