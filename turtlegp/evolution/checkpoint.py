"""Keeping a run on disk, so that it can be continued."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from turtlegp.errors import TurtleGPError
from turtlegp.evolution.storage import read_state, reading, write_state
from turtlegp.evolution.strategy import State
from turtlegp.text import printable

KIND = "checkpoint"


@dataclass(frozen=True)
class Checkpoint:
    """Where a run is saved: after its first step, every `seconds`, and when it stops.

    Attributes:
        resume: Continue the run in the file, which must exist.
        force: Let a new run replace the file.
        identity: JSON values, such as settings and a digest of the problem, that must be the same
            for a run to be resumed. The seed always must.
        defaults: What to take for entries of `identity` that the file lacks, so that a run from
            before a setting was added can still be resumed.
    """

    path: Path
    resume: bool = field(default=False, kw_only=True)
    force: bool = field(default=False, kw_only=True)
    identity: Mapping[str, Any] = field(default_factory=dict, kw_only=True)
    seconds: float = field(default=10.0, kw_only=True)
    defaults: Mapping[str, Any] = field(default_factory=dict, kw_only=True)


def open_checkpoint(checkpoint: Checkpoint, seed: int) -> State | None:
    """Return the run to resume, or None after making sure that a new run destroys nothing."""
    path = Path(checkpoint.path)
    if not checkpoint.resume:
        if path.exists() and not checkpoint.force:
            raise TurtleGPError(f"{path} exists; continue it with --resume, or use --force")
        return None
    state = read_state(path, KIND)
    with reading(path, KIND):
        wanted, defaults = _identity(checkpoint, seed), _as_stored(checkpoint.defaults)
        saved = {key: defaults.get(key) for key in wanted} | state["identity"]
        for key in saved:
            if saved.get(key) != wanted.get(key):
                raise TurtleGPError(
                    f"{path} is from a run whose {printable(key)} was {saved.get(key)!r:.60}, not "
                    f"{wanted.get(key)!r:.60}; resume with the same options, or start afresh"
                )
    return state


def write_checkpoint(checkpoint: Checkpoint, seed: int, state: State) -> None:
    """Save a run together with what identifies it."""
    write_state(Path(checkpoint.path), KIND, {"identity": _identity(checkpoint, seed), **state})


def amend_checkpoint(checkpoint: Checkpoint, changes: State) -> None:
    """Replace some entries of a saved run."""
    path = Path(checkpoint.path)
    write_state(path, KIND, {**read_state(path, KIND), **changes})


def _identity(checkpoint: Checkpoint, seed: int) -> dict[str, Any]:
    return _as_stored({**checkpoint.identity, "seed": seed})


def _as_stored(values: Mapping[str, Any]) -> dict[str, Any]:
    # Through JSON, so that it compares equal to what is read back.
    return dict(json.loads(json.dumps(dict(values), default=str)))


def restore_arrays(state: State, arrays: Mapping[str, NDArray[Any]]) -> None:
    """Fill a strategy's arrays from the saved ones of the same names, shapes and types."""
    for name, array in arrays.items():
        saved = state[name]
        fits = isinstance(saved, np.ndarray) and np.can_cast(saved.dtype, array.dtype, "equiv")
        if not fits or saved.shape != array.shape:
            raise ValueError(f"{name} has another shape or type")
        array[...] = saved
