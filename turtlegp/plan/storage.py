"""Plans as versioned JSON files. docs/plan-file.md describes the format."""

import base64
import hashlib
import json
import math
import zlib
from collections.abc import Sequence
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

import numpy as np

from turtlegp.errors import PlanError
from turtlegp.files import write_atomically
from turtlegp.formats import Document, Format, unchanged
from turtlegp.plan.model import Cost, Groundwork, Load, Member, Plan
from turtlegp.program.text import from_text, to_text
from turtlegp.rules.buildability import Shortfall
from turtlegp.search import Progress
from turtlegp.world.blocks import Block
from turtlegp.world.commands import Footprint, Item
from turtlegp.world.finish import Finish
from turtlegp.world.geometry import Position
from turtlegp.world.rule_options import RuleOptions
from turtlegp.world.site import Target
from turtlegp.world.structure import Structure

FORMAT = Format(
    "plan", "turtlegp-plan", "make it again with `turtlegp evolve`", PlanError, (unchanged,)
)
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
    return str(_document(plan)["id"])


def save_plan(plan: Plan, path: Path | str) -> None:
    """Write a plan, one field to a line."""
    fields = (f"  {json.dumps(key)}: {json.dumps(value)}" for key, value in _document(plan).items())
    write_atomically(Path(path), "{\n" + ",\n".join(fields) + "\n}\n")


def load_plan(path: Path | str) -> Plan:
    """Read a plan from its file, or from the folder that holds it.

    Raises:
        PlanError: If the file is no plan, is damaged, or comes from a later release.
    """
    path = Path(path) / FILE_NAME if Path(path).is_dir() else Path(path)
    stored = FORMAT.parse(path, limit=MAX_BYTES)
    if stored.get("id") != _digest(stored):
        raise PlanError(f"{path} was damaged or edited, as its checksum shows; {FORMAT.remedy}")
    document = FORMAT.migrate(stored, path)
    with FORMAT.decoding(path):
        plan = _decode(document)
    # Sightings and jobs know a plan by its id, so it must not depend on how this release encodes.
    plan.cache["document"] = stored
    return plan


def _document(plan: Plan) -> Document:
    if "document" not in plan.cache:
        document = _encode(plan)
        plan.cache["document"] = document | {"id": _digest(document)}
    stored: Document = plan.cache["document"]
    return stored


def _digest(document: Document) -> str:
    content = {key: value for key, value in document.items() if key != "id"}
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()[:16]


def _encode(plan: Plan) -> Document:
    """A plan that uses nothing of version 2 is written as version 1, which any release reads."""
    additions = {key: value for key, value in _additions(plan).items() if value}
    return {
        "format": FORMAT.tag,
        "version": FORMAT.version if additions else 1,
        "name": plan.target.name,
        **{key: getattr(plan, key) for key in _SCALARS},
        "cost": asdict(plan.cost),
        "items": [[item.name, item.stack_size, item.footprint.name.lower()] for item in plan.items],
        "loads": _encode_loads(plan.loads),
        "shortfalls": [
            [s.position, str(s.wanted), str(s.placed), s.reason] for s in plan.shortfalls
        ],
        "history": [[p.evaluations, p.dice, p.size, p.ticks] for p in plan.history],
        "target": _encode_structure(plan.target.area),
        "expected": _encode_structure(plan.expected),
        "existing": plan.existing and _encode_structure(plan.existing),
        "program": to_text(plan.program),
        **additions,
    }


def _additions(plan: Plan) -> Document:
    """The keys of version 2. Each is left out when its value is empty, false or 0."""
    target, work = plan.target, plan.groundwork
    return {
        "minecraft": target.minecraft,
        "depth": target.depth,
        "land": None if target.land is None else _pack(np.packbits(target.land).tobytes()),
        "level": target.level,
        "foundation": target.foundation and str(target.foundation),
        "rules": target.rules.encoded(),
        "texts": sorted(target.area.texts.items()),
        "groundwork": work and _encode_groundwork(work),
        "finishes": [[at, _encode_finish(finish)] for at, finish in sorted(plan.finishes.items())],
        "warnings": plan.warnings,
        "avoided": sorted(plan.avoided),
        "volatile": sorted(plan.volatile),
        "crew": [_encode_member(member) for member in plan.crew],
    }


def _decode(document: Document) -> Plan:
    work = document.get("groundwork")
    return Plan(
        **{key: document[key] for key in _SCALARS},
        target=_decode_target(document),
        cost=Cost(**document["cost"]),
        items=tuple(Item(name, n, Footprint[kind.upper()]) for name, n, kind in document["items"]),
        loads=_decode_loads(document["loads"]),
        shortfalls=tuple(
            Shortfall((x, y, z), Block.parse(wanted), Block.parse(placed), reason)
            for (x, y, z), wanted, placed, reason in document["shortfalls"]
        ),
        history=tuple(Progress(*point) for point in document["history"]),
        expected=_decode_structure(document["expected"]),
        existing=document["existing"] and _decode_structure(document["existing"]),
        program=from_text(document["program"]),
        groundwork=work and _decode_groundwork(work),
        finishes={
            (x, y, z): Finish(**fields) for (x, y, z), fields in document.get("finishes", [])
        },
        warnings=tuple(document.get("warnings", [])),
        avoided=_positions(document.get("avoided", [])),
        volatile=_positions(document.get("volatile", [])),
        crew=tuple(map(_decode_member, document.get("crew", []))),
    )


def _decode_target(document: Document) -> Target:
    area, land = _decode_structure(document["target"]), None
    if "land" in document:
        bits = np.frombuffer(_unpack(document["land"], area.cells.size // 8 + 1), np.uint8)
        land = np.unpackbits(bits)[: area.cells.size].reshape(area.size) > 0
    return Target(
        document["name"],
        replace(area, texts={(x, y, z): text for (x, y, z), text in document.get("texts", [])}),
        depth=document.get("depth", 0),
        land=land,
        level=document.get("level", False),
        foundation=Block.parse(document["foundation"]) if "foundation" in document else None,
        minecraft=document.get("minecraft"),
        rules=RuleOptions.decoded(document.get("rules", {})),
    )


def _encode_groundwork(work: Groundwork) -> Document:
    return vars(work) | {"soil": sorted(work.soil), "items": sorted(work.items.items())}


def _decode_groundwork(document: Document) -> Groundwork:
    converted: Document = {"soil": _positions(document["soil"]), "items": dict(document["items"])}
    return Groundwork(**document | converted)


def _encode_finish(finish: Finish) -> Document:
    return {key: value for key, value in vars(finish).items() if value}


def _encode_member(member: Member) -> Document:
    return {
        "commands": member.commands,
        "loads": _encode_loads(member.loads),
        "waits": member.waits,
        "program": to_text(member.program),
    }


def _decode_member(document: Document) -> Member:
    return Member(
        program=from_text(document["program"]),
        loads=_decode_loads(document["loads"]),
        commands=document["commands"],
        waits=tuple((at, turtle, count) for at, turtle, count in document["waits"]),
    )


def _encode_loads(loads: Sequence[Load]) -> list[Any]:
    return [[load.at, load.fuel, sorted(load.items.items())] for load in loads]


def _decode_loads(rows: list[Any]) -> tuple[Load, ...]:
    return tuple(Load(at, dict(items), fuel) for at, fuel, items in rows)


def _encode_structure(structure: Structure) -> Document:
    return {
        "size": structure.size,
        "palette": [[block.name, block.state] for block in structure.palette],
        "block_entities": sorted(structure.block_entities),
        "cells": _pack(structure.cells.astype("<u2").tobytes()),
    }


def _decode_structure(document: Document) -> Structure:
    volume = math.prod(document["size"])
    if not 0 < volume <= MAX_CELLS:
        raise PlanError(f"the work area must have 1 to {MAX_CELLS:,} cells")
    return Structure.of(
        [Block.of(name, state) for name, state in document["palette"]],
        np.frombuffer(_unpack(document["cells"], 2 * volume), "<u2").reshape(document["size"]),
        _positions(document["block_entities"]),
    )


def _positions(rows: list[list[int]]) -> frozenset[Position]:
    return frozenset((x, y, z) for x, y, z in rows)


def _pack(data: bytes) -> str:
    return base64.b64encode(zlib.compress(data)).decode("ascii")


def _unpack(text: str, most_bytes: int) -> bytes:
    return zlib.decompressobj().decompress(base64.b64decode(text), most_bytes)
