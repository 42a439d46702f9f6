"""Time and memory of whole `turtlegp` processes: `--help`, `inspect`, and refusing bad files.

python benchmarks/reading.py [LEGACY_SCHEMATIC]

The schematic is inspected as it is and stacked tenfold. Needs Linux or macOS.
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

RUNS = 3
BYTES_PER_UNIT = 1 if sys.platform == "darwin" else 1024


def run_once(arguments: list[str]) -> tuple[float, float, int, str]:
    """Seconds, peak megabytes, exit status and stderr."""
    start = time.perf_counter()
    command = [sys.executable, "-m", "turtlegp", *arguments]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE) as process:
        errors = process.stderr.read().decode()
        _, status, usage = os.wait4(process.pid, 0)
    megabytes = usage.ru_maxrss * BYTES_PER_UNIT / 1e6
    return time.perf_counter() - start, megabytes, os.waitstatus_to_exitcode(status), errors


def measure(label: str, *arguments: object, refused: bool = False) -> None:
    runs = [run_once(list(map(str, arguments))) for _ in range(RUNS)]
    seconds, megabytes, statuses, errors = zip(*runs, strict=True)
    if set(statuses) != {int(refused)} or (refused and len(errors[0].splitlines()) != 1):
        sys.exit(f"{label}: exit {statuses[0]}\n{errors[0]}")
    cause = errors[0].strip().rpartition(": ")[2].partition(";")[0] if refused else ""
    print(f"{label:<22} {statistics.median(seconds):5.2f} s {max(megabytes):5.0f} MB  {cause}")


def main(legacy: list[str]) -> None:
    with tempfile.TemporaryDirectory() as folder:
        # Made in another process, because a child's peak memory starts at its parent's.
        maker = Path(__file__).with_name("reading_files.py")
        subprocess.run([sys.executable, maker, folder, *legacy], check=True)
        measure("--help", "--help")
        if legacy:
            measure("inspect", "inspect", *legacy)
            measure("inspect, tenfold", "inspect", Path(folder, "stacked.schematic"))
        for path in sorted(Path(folder).glob("*.bad")):
            measure(path.stem, "inspect", path, refused=True)


if __name__ == "__main__":
    main(sys.argv[1:2])
