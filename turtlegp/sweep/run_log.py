"""The record of finished runs, which outlives a kill at any instant.

`runs.csv` gains a line as each run ends. `sweep.json` says what the lines were measured on.
"""

import csv
import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from turtlegp.errors import TurtleGPError
from turtlegp.files import write_atomically
from turtlegp.formats import Format
from turtlegp.sweep.config import Sweep
from turtlegp.sweep.tables import csv_text
from turtlegp.sweep.trial import Key, Score, keys, seed_of
from turtlegp.text import as_cell

RUNS, MANIFEST = "runs.csv", "sweep.json"

_MAX_MANIFEST_BYTES = 1 << 24
_AFRESH = "choose another -o, or start afresh with --force"
_FORMAT = Format("sweep", "turtlegp sweep", _AFRESH)


class RunLog:
    """A sweep's scores, in memory and in its folder.

    Args:
        inputs: A digest of each target and file that the runs depend on.
        force: Discard what the folder holds, instead of continuing it.
    """

    def __init__(
        self, folder: Path, sweep: Sweep, inputs: Mapping[str, str], *, force: bool = False
    ) -> None:
        self.scores: dict[Key, Score] = {}
        self._sweep = sweep
        self._path = folder / RUNS
        self._header = ["target", *sweep.parameters, "run", "seed", *Score._fields]
        manifest = {
            **_FORMAT.header(),
            "method": sweep.method,
            "evaluations": sweep.evaluations,
            "seed": sweep.seed,
            "parameters": list(sweep.parameters),
            "inputs": dict(inputs),
        }
        if not force and self._path.exists():
            _check_manifest(folder / MANIFEST, manifest)
            self._load()
        # In this order, no old line ever stands beside a new manifest.
        self.sort()
        write_atomically(folder / MANIFEST, json.dumps(manifest, indent=2) + "\n")

    def add(self, key: Key, score: Score) -> None:
        """Append a run."""
        try:
            with self._path.open("ab") as file:
                file.write(csv_text([self._row(key, score)]).encode())
        except OSError as cause:
            raise TurtleGPError(
                f"cannot write {self._path}: {cause.strerror}; "
                "close any program that has it open, and run the sweep again to continue"
            ) from None
        self.scores[key] = score

    def sort(self) -> None:
        """Put the lines in the order of the grid, whatever order the runs ended in."""
        self.scores = {key: self.scores[key] for key in keys(self._sweep) if key in self.scores}
        rows = (self._row(key, score) for key, score in self.scores.items())
        write_atomically(self._path, csv_text([self._header]) + csv_text(rows))

    def _row(self, key: Key, score: Score) -> list[object]:
        return [key.target, *key.labels, key.run, seed_of(key, self._sweep), *score]

    def _load(self) -> None:
        sweep, width = self._sweep, 1 + len(self._sweep.parameters)
        targets = {as_cell(name): name for name in sweep.targets}
        labels = {tuple(map(as_cell, each.labels)): each.labels for each in sweep.combinations}
        number = 0
        try:
            with self._path.open(encoding="utf-8-sig", errors="replace") as file:
                # A last line without its end was cut off by a kill.
                rows = csv.reader(line for line in file if line.endswith("\n"))
                for number, row in enumerate(rows, 1):
                    if not row or row == self._header:
                        continue
                    run, _, dice, *counts = row[width:]
                    key = Key(targets[row[0]], labels[tuple(row[1:width])], int(run))
                    score = Score(float(dice), *map(int, counts))
                    if not (1 <= key.run <= sweep.runs and 0 <= score.dice <= 1):
                        raise ValueError(f"line {number}")
                    self.scores[key] = score
        except OSError as cause:
            raise TurtleGPError(f"cannot read {self._path}: {cause.strerror}") from None
        except (KeyError, TypeError, ValueError, csv.Error):
            raise TurtleGPError(
                f"line {number} of {self._path} is damaged, or is a run that the sweep no longer "
                f"has; delete the line, {_AFRESH}"
            ) from None


def _check_manifest(path: Path, wanted: Mapping[str, Any]) -> None:
    if not path.exists():
        raise TurtleGPError(f"{path.with_name(RUNS)} exists, but {MANIFEST} is missing; {_AFRESH}")
    saved = _FORMAT.read(path, limit=_MAX_MANIFEST_BYTES)
    with _FORMAT.decoding(path):
        changed = [key for key in wanted if key != "inputs" and saved[key] != wanted[key]]
        for name, digest in wanted["inputs"].items():
            if saved["inputs"].get(name, digest) != digest:
                changed.append(name)
    if changed:
        raise TurtleGPError(
            f"{path.parent} holds a sweep that differs from this one in {changed[0]}; {_AFRESH}"
        )
