"""Plans as versioned JSON files. docs/architecture.md describes the format."""

import base64
import hashlib
import json
import math
import zlib
from dataclasses import asdict
from pathlib import Path

import numpy as np

from turtlegp.errors import PlanError
from turtlegp.files import write_atomically
from turtlegp.formats import Document, Format
from turtlegp.plan.model import Cost, Load, Plan
from turtlegp.program.text import from_text, to_text
from turtlegp.rules.buildability import Shortfall
from turtlegp.search import Progress
from turtlegp.world.blocks import Block
from turtlegp.world.commands import Footprint, Item
from turtlegp.world.site import Target
from turtlegp.world.structure import Structure

FORMAT = Format("plan", "turtlegp-plan", "make it again with `turtlegp evolve`", PlanError)
FILE_NAME = "plan.json"
MAX_BYTES = 1 << 30
MAX_CELLS = 1 << 29

_SCALARS = "method", "commands", "dice", "evaluations", "seed", "clear", "skip_missing"


def looks_like_plan(path: Path) -> bool:
    """Whether a path names a plan, or a folder with one, as opposed to a schematic."""
    try:
        if path.suffix.lower() == ".json" or (path / FILE_NAME).is_file():
            return True
        with path.open("rb") as file:
            return FORMAT.tag.encode() in file.read(100)
    except OSError:
        return False


def plan_id(plan: Plan) -> str:
    """A digest that is the same for equal plans, saved or not."""
    return _digest(_encode(plan))


def save_plan(plan: Plan, path: Path | str) -> None:
    """Write a plan, one field to a line."""
    document = _encode(plan)
    document["id"] = _digest(document)
    fields = (f"  {json.dumps(key)}: {json.dumps(value)}" for key, value in document.items())
    write_atomically(Path(path), "{\n" + ",\n".join(fields) + "\n}\n")


def load_plan(path: Path | str) -> Plan:
    """Read a plan from its file, or from the folder that holds it.

    Raises:
        PlanError: If the file is no plan, is damaged, or comes from a later release.
    """
    path = Path(path) / FILE_NAME if Path(path).is_dir() else Path(path)
    document = FORMAT.parse(path, limit=MAX_BYTES)
    if document.pop("id", None) != _digest(document):
        raise PlanError(f"{path} was damaged or edited, as its checksum shows; {FORMAT.remedy}")
    document = FORMAT.migrate(document, path)
    with FORMAT.decoding(path):
        return _decode(document)


def _digest(document: Document) -> str:
    return hashlib.sha256(json.dumps(document, sort_keys=True).encode()).hexdigest()[:16]


def _encode(plan: Plan) -> Document:
    return {
        **FORMAT.header(),
        "name": plan.target.name,
        **{key: getattr(plan, key) for key in _SCALARS},
        "cost": asdict(plan.cost),
        "items": [[item.name, item.stack_size, item.footprint.name.lower()] for item in plan.items],
        "loads": [[load.at, load.fuel, sorted(load.items.items())] for load in plan.loads],
        "shortfalls": [
            [s.position, str(s.wanted), str(s.placed), s.reason] for s in plan.shortfalls
        ],
        "history": [[p.evaluations, p.dice, p.size, p.ticks] for p in plan.history],
        "target": _encode_structure(plan.target.area),
        "expected": _encode_structure(plan.expected),
        "existing": plan.existing and _encode_structure(plan.existing),
        "program": to_text(plan.program),
    }


def _decode(document: Document) -> Plan:
    return Plan(
        **{key: document[key] for key in _SCALARS},
        target=Target(document["name"], _decode_structure(document["target"])),
        cost=Cost(**document["cost"]),
        items=tuple(Item(name, n, Footprint[kind.upper()]) for name, n, kind in document["items"]),
        loads=tuple(Load(at, dict(items), fuel) for at, fuel, items in document["loads"]),
        shortfalls=tuple(
            Shortfall((x, y, z), Block.parse(wanted), Block.parse(placed), reason)
            for (x, y, z), wanted, placed, reason in document["shortfalls"]
        ),
        history=tuple(Progress(*point) for point in document["history"]),
        expected=_decode_structure(document["expected"]),
        existing=document["existing"] and _decode_structure(document["existing"]),
        program=from_text(document["program"]),
    )


def _encode_structure(structure: Structure) -> Document:
    cells = zlib.compress(structure.cells.astype("<u2").tobytes())
    return {
        "size": structure.size,
        "palette": [[block.name, block.state] for block in structure.palette],
        "block_entities": sorted(structure.block_entities),
        "cells": base64.b64encode(cells).decode("ascii"),
    }


def _decode_structure(document: Document) -> Structure:
    volume = math.prod(document["size"])
    if not 0 < volume <= MAX_CELLS:
        raise PlanError(f"the work area must have 1 to {MAX_CELLS:,} cells")
    data = zlib.decompressobj().decompress(base64.b64decode(document["cells"]), 2 * volume)
    return Structure.of(
        [Block.of(name, state) for name, state in document["palette"]],
        np.frombuffer(data, "<u2").reshape(document["size"]),
        frozenset((x, y, z) for x, y, z in document["block_entities"]),
    )
