"""A plan as build.lua: its tables, its program and the runtime, in one file or in several."""

import hashlib
import textwrap
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from turtlegp.codegen.bundle import bundle, quote
from turtlegp.codegen.program import render_program
from turtlegp.codegen.templating import render
from turtlegp.errors import PlanError
from turtlegp.plan.make import run_program
from turtlegp.plan.model import Load, Plan
from turtlegp.program import linear
from turtlegp.program.vm import Trace
from turtlegp.rules.families import family_of
from turtlegp.rules.items import material
from turtlegp.rules.orientation import is_fussy
from turtlegp.text import for_screen
from turtlegp.world.commands import Command, Footprint, Item
from turtlegp.world.structure import Structure

# The mod takes uploads of 512 KiB. Half of the disk is then left for the client and its journal.
MAX_PART_BYTES = 500_000

_LINE_WIDTH = 100


def emit(plan: Plan) -> str:
    """The Lua that builds a plan: copied to a turtle and run, it needs nothing else."""
    flags = {"digs": plan.cost.digs > 0}
    standing = _runs(plan.existing) if plan.existing else ""
    program = render_program(plan.linear, for_runtime=True)
    return _render(plan, program, plan.loads, flags, standing=standing)


def emit_parts(plan: Plan, *, max_bytes: int = MAX_PART_BYTES) -> list[str]:
    """Programs to run one after another, each starting and ending at home. Usually just one.

    Raises:
        PlanError: If the program does not come home often enough to be cut that small.
    """
    whole = emit(plan)
    if len(whole) <= max_bytes:
        return [whole]
    trace = run_program(plan.linear, plan.target.area.size, plan.items, plan.existing)
    cuts = [0, *(load.at for load in plan.loads[1:] if _is_home(trace, load.at)), len(trace)]
    return list(_parts(plan, trace, sorted(set(cuts)), max_bytes, len(whole) / max(len(trace), 1)))


def _is_home(trace: Trace, commands: int) -> bool:
    return not commands or not any(trace[commands - 1][axis] for axis in "xyz")


def _parts(
    plan: Plan, trace: Trace, cuts: list[int], max_bytes: int, bytes_per_command: float
) -> Iterator[str]:
    """Parts that are as long as fits, by an estimate that each rendered part corrects."""
    number = 1
    while len(cuts) > 1:
        reach = cuts[0] + max_bytes / bytes_per_command
        end = max(1, int(np.searchsorted(cuts, reach, "right")) - 1)
        while len(text := _part(plan, trace, cuts[0], cuts[end], number)) > max_bytes:
            if end == 1:
                raise PlanError(
                    f"the program cannot be cut into parts of {max_bytes:,} bytes; "
                    "plan it with --method route, or build it in pieces with --crop"
                )
            end = max(1, end * max_bytes // len(text))
        yield text
        bytes_per_command = len(text) / (cuts[end] - cuts[0])
        cuts, number = cuts[end:], number + 1


def _part(plan: Plan, trace: Trace, start: int, stop: int, number: int) -> str:
    """The commands from `start` to `stop` that have an effect, spelt out."""
    heading = int(trace["heading"][start - 1]) if start else 0
    span = trace[start:stop]
    looks = span["command"] >= Command.INSPECT
    is_kept = looks | (span["ok"] & (span["command"] < Command.DETECT))
    code: list[linear.Instruction] = [linear.Turtle(Command.TURN_RIGHT)] * heading
    commands, held = [linear.Turtle(command) for command in Command], 0
    for command, item in span[is_kept][["command", "item"]].tolist():
        if item != held:
            code.append(linear.Select(held := item))
        code.append(commands[command])
    kept_before = np.concatenate([[0], np.cumsum(is_kept)])
    loads = [
        replace(load, at=heading + int(kept_before[load.at - start]))
        for load in plan.loads
        if start <= load.at < stop
    ]
    digs = np.isin(span["command"][is_kept], (Command.DIG, Command.DIG_UP, Command.DIG_DOWN))
    flags = {"is_part": True, "digs": bool(digs.any())}
    program = render_program(code, packed=True, for_runtime=True)
    return _render(plan, program, loads, flags, first=start - heading, suffix=f", part {number}")


def _render(
    plan: Plan,
    program: str,
    loads: Sequence[Load],
    flags: dict[str, bool],
    *,
    first: int = 0,
    standing: str = "",
    suffix: str = "",
) -> str:
    title = for_screen(plan.target.name) + suffix
    flags = flags | {"clear": plan.clear, "skip_missing": plan.skip_missing}
    flags["digs"] |= plan.clear
    values = {
        "title": title,
        "quoted_title": quote(title),
        "size": plan.target.area.size,
        "first": first,
        "total": plan.commands,
        "flags": [flag for flag, is_set in flags.items() if is_set],
        "names": [quote(_short(item.name)) for item in plan.items],
        "traits": _traits(plan),
        "loads": [_load_fields(load) for load in loads],
        "standing": standing,
        "program": program,
    }
    # Saved progress stays valid for whatever gives the same commands and loads.
    identity = repr([values[key] for key in ("size", "first", "loads", "standing", "program")])
    digest = hashlib.sha256(f"{identity}{[item.name for item in plan.items]}".encode()).hexdigest()
    return render("build.lua.j2", id=digest[:16], runtime=bundle("runtime.build"), **values)


def _frail_items(plan: Plan) -> set[Item]:
    """The items whose blocks may fail to stand, flow away or be walked through."""
    frail = set()
    made_of = {block.name: material(block, fluids=True) for block in plan.target.area.palette}
    pairs = [(name, needed.item) for name, needed in made_of.items() if needed]
    for name, item in pairs + [(item.name, item) for item in plan.items]:
        family = family_of(name)
        if family.support or family.falls or family.cells or family.shape == "replaceable":
            frail.add(item)
    return frail


def _short(name: str) -> str:
    return name.removeprefix("minecraft:") if name.count(":") == 1 else name


def _traits(plan: Plan) -> dict[str, list[int]]:
    """The numbers of the items with each trait that lua/runtime/items.lua knows."""
    frail, traits = _frail_items(plan), defaultdict(list)
    for number, item in enumerate(plan.items):
        if is_fussy(item):
            traits["fussy"].append(number)
        if item in frail:
            traits["frail"].append(number)
        if item.footprint != Footprint.SINGLE:
            traits[item.footprint.name.lower()].append(number)
    return traits


def _load_fields(load: Load) -> list[str]:
    pairs = ",".join(f"{item},{count}" for item, count in sorted(load.items.items()))
    return [f"at = {load.at}", f"fuel = {load.fuel}", pairs]


def _runs(structure: Structure) -> str:
    """The lengths of the runs of air and of blocks by turns, air first."""
    filled = structure.cells.ravel() > 0
    edges = np.flatnonzero(np.diff(filled, prepend=False, append=False))
    return textwrap.fill(" ".join(map(str, np.diff(edges, prepend=0).tolist())), _LINE_WIDTH)
