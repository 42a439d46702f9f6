"""Run turtlegp from this folder on a machine that has only Python.

    python start.py            have four emulated turtles build the example cottage
    python start.py app        open the page that covers the whole job
    python start.py test       run the tests; further arguments go to pytest
    python start.py ARGUMENTS  the same as `turtlegp ARGUMENTS`

The first run installs everything into the folder .venv here, or into $TURTLEGP_VENV.
"""

import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = Path(os.environ.get("TURTLEGP_VENV") or ROOT / ".venv").resolve()
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
# The newest first. lupa, which runs the emulated turtle's Lua, has no wheel for 3.15.
VERSIONS = ("3.14", "3.13", "3.12", "3.11")
# numba has no wheels for 32 bits.
PROBE = "import sys; print('%d.%d' % sys.version_info[:2], 64 if sys.maxsize > 2**32 else 32)"


def version_of(python: "list[str]") -> "tuple[str, ...]":
    """The version and the bits of the Python that a command starts, if it starts one."""
    if not shutil.which(python[0]):
        return ()
    probe = subprocess.run([*python, "-c", PROBE], stdin=subprocess.DEVNULL, capture_output=True)
    return tuple(probe.stdout.decode("ascii", "replace").split())


def suitable_python() -> "list[str]":
    """The command for this Python if turtlegp runs on it, or else for another one that does."""
    others = [["py", f"-{each}"] if os.name == "nt" else [f"python{each}"] for each in VERSIONS]
    for python in [[sys.executable], *others]:
        if version_of(python) in [(each, "64") for each in VERSIONS]:
            return python
    bits = "" if sys.maxsize > 2**32 else " for 32 bits"
    sys.exit(
        f"turtlegp needs a 64-bit Python from {VERSIONS[-1]} to {VERSIONS[0]}, and this is"
        f" Python {sys.version.split()[0]}{bits}.\n"
        f"Install Python {VERSIONS[0]} from https://www.python.org/downloads/ and run this again."
        " The Python that you have can stay."
    )


def set_up(extras: str) -> None:
    """Install the project, unless it is there already with these very dependencies."""
    stamp = VENV / f"installed{extras}.txt"
    wanted = os.fsencode(ROOT) + (ROOT / "pyproject.toml").read_bytes()
    if PYTHON.exists() and stamp.exists() and stamp.read_bytes() == wanted:
        return
    # A set-up that was cut short may have left a Python without pip.
    is_whole = PYTHON.exists() and any(VENV.glob("installed*.txt"))
    python = None if is_whole else suitable_python()
    print(f"Installing into {VENV} (once; this needs the internet)...", file=sys.stderr, flush=True)
    if python and subprocess.call([*python, "-m", "venv", str(VENV)]):
        sys.exit("Python could not make that folder. On Debian or Ubuntu, install python3-venv.")
    pip = [str(PYTHON), "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    if subprocess.call([*pip, "--editable", f".{extras}"], cwd=ROOT, stdout=sys.stderr):
        sys.exit("The installation failed, for the reason above. Fix that, and run this again.")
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
    if arguments[:1] == ["test"]:
        set_up("[test]")
        return run(["pytest", "--numprocesses=auto", "--maxprocesses=4", *arguments[1:]], ROOT)
    set_up("")
    example = ["build", str(ROOT / "examples" / "cottage.schem"), "--emulator", "--turtles", "4"]
    # The variable makes turtlegp suggest commands that go through this script.
    return run(["turtlegp", *(arguments or example)], Path.cwd(), TURTLEGP_START=sys.argv[0])


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
