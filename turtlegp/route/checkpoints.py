"""Recognising a saved search.

A checkpoint is identified by what the user asked for, never by the grid: that changes whenever a
release adds a field or a rule.
"""

import hashlib
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from turtlegp.evolution import Checkpoint
from turtlegp.evolution.checkpoint import KIND
from turtlegp.evolution.storage import read_state, reading
from turtlegp.route.grid import taken_by
from turtlegp.route.worksite import Worksite
from turtlegp.world.structure import Structure

_PREFIX = "blocks-"
# The share of their blocks that an old route and a worksite have in common, if they are one build.
_SAME_BUILD = 0.9


def identified(
    checkpoint: Checkpoint, worksite: Worksite, structures: Sequence[Structure]
) -> Checkpoint:
    """A checkpoint for the search on a worksite that was made from some structures."""
    digest = hashlib.sha256(repr((worksite.shape, worksite.homes)).encode())
    for structure in structures:
        names, numbers = np.unique([str(block) for block in structure.palette], return_inverse=True)
        digest.update(" ".join(names).encode() + numbers.astype("<u2")[structure.cells].tobytes())
    target = _earlier_name(checkpoint, worksite) or _PREFIX + digest.hexdigest()[:16]
    return replace(
        checkpoint, identity={**checkpoint.identity, "method": "route", "target": target}
    )


def _earlier_name(checkpoint: Checkpoint, worksite: Worksite) -> str | None:
    """The first release named a target by its grid, so its checkpoints are known by their route."""
    if not checkpoint.resume:
        return None
    path = Path(checkpoint.path)
    saved = read_state(path, KIND)
    with reading(path, KIND):
        name, legs = saved["identity"].get("target"), saved.get("strategy", {}).get("legs")
        if not legs or not isinstance(name, str) or name.startswith(_PREFIX):
            return None
        taken, _ = taken_by(worksite.grid, np.concatenate(legs).astype(np.int64))
    shared = len(np.intersect1d(taken, worksite.blocks))
    return name if 2 * shared >= _SAME_BUILD * (len(taken) + len(worksite.blocks)) else None
