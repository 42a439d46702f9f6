"""Does the walker walk? Evolve one with each seed, and run it five times longer than it trained.

Run as `python benchmarks/walker_seeds.py`. Further options go to `examples/walker`.
"""

import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import click

WALKER = Path(__file__).resolve().parent.parent / "examples" / "walker"


def evolve(seed, options):
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, WALKER, "--json", "--seed", str(seed), "-o", folder, *options]
        finished = subprocess.run(command, stdout=subprocess.PIPE, check=False)
    if finished.returncode:
        sys.exit(finished.returncode)
    return json.loads(finished.stdout)


@click.command(context_settings={"ignore_unknown_options": True}, help=__doc__)
@click.option("--seeds", default=10, show_default=True, help="How many, counting from 0.")
@click.argument("options", nargs=-1, type=click.UNPROCESSED)
def main(seeds, options):
    click.echo("seed  first (m)  best (m)  five times longer (m)  keeps travelling  seconds")
    travellers = 0
    for seed in range(seeds):
        started = time.perf_counter()
        run = evolve(seed, options)
        travellers += run["keeps_travelling"]
        click.echo(
            f"{seed:4} {run['first']:10.1f} {run['best']:9.1f} {run['trial_distance']:22.1f} "
            f"{'yes' if run['keeps_travelling'] else 'no':>17} {time.perf_counter() - started:8.1f}"
        )
    click.echo(f"{travellers} of {seeds} keep travelling")


if __name__ == "__main__":
    main()
