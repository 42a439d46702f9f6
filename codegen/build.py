"""A plan as build.lua: its tables, its program and the runtime, in one file or in several."""

import hashlib
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from turtlegp.codegen import build_tables as tables
from turtlegp.codegen.bundle import bundle, quote
from turtlegp.codegen.program import render_program
from turtlegp.codegen.templating import render
from turtlegp.errors import PlanError
from turtlegp.ground.script import ground_table
from turtlegp.plan.model import Load, Member, Plan
from turtlegp.program import linear
from turtlegp.program.translate import translate
from turtlegp.text import for_screen
from turtlegp.world.commands import Command

# The mod takes uploads of 512 KiB. Half of the disk is then left for the client and its journal.
MAX_PART_BYTES = 500_000

# A crew's program is never split. This leaves a turtle's disk room for the client and the journals.
MAX_CREW_BYTES = 850_000

_RUNTIME = "runtime.build"


def emit(plan: Plan) -> str:
    """The Lua that builds a plan. Copied to a lone turtle and run, it needs nothing else."""
    if "lua" not in plan.cache:
        program = "nil" if plan.crew else render_program(plan.linear, for_runtime=True)
        plan.cache["lua"] = _render(plan, program, plan.loads, digs=plan.digs)
    return str(plan.cache["lua"])


def emit_parts(plan: Plan, *, max_bytes: int = MAX_PART_BYTES) -> list[str]:
    """Programs to run one after another, each starting and ending at home. Usually just one.

    Raises:
        PlanError: If the program does not come home often enough to be cut that small.
    """
    whole = emit(plan)
    if plan.crew and len(whole) > MAX_CREW_BYTES:
        raise PlanError(
            f"a crew's program may have {MAX_CREW_BYTES:,} bytes, and this one has"
            f" {len(whole):,}; build it in pieces with --crop, or with one turtle"
        )
    if plan.crew or len(whole) <= max_bytes:
        return [whole]
    key = f"lua parts of {max_bytes}"
    if key not in plan.cache:
        plan.cache[key] = list(_parts(plan, max_bytes, len(whole) / max(plan.commands, 1)))
    return list(plan.cache[key])


def _cuts(plan: Plan) -> list[int]:
    """After how many commands a part may end: at a load at home, past the ground work."""
    trace, earliest = plan.trace, plan.groundwork.commands if plan.groundwork else 1
    at_home = (
        load.at
        for load in plan.loads
        if load.at >= earliest
        and tuple(trace[load.at - 1][axis] for axis in "xyz") == plan.target.home
    )
    return sorted({0, *at_home, len(trace)})


def _parts(plan: Plan, max_bytes: int, bytes_per_command: float) -> Iterator[str]:
    """Parts that are as long as fits, by an estimate that each rendered part corrects."""
    cuts, number = _cuts(plan), 1
    while len(cuts) > 1:
        reach = cuts[0] + max_bytes / bytes_per_command
        end = max(1, int(np.searchsorted(cuts, reach, "right")) - 1)
        while len(text := _part(plan, cuts[0], cuts[end], number)) > max_bytes:
            if end == 1:
                raise PlanError(
                    f"the program cannot be cut into parts of {max_bytes:,} bytes; "
                    "plan it with --method route, or build it in pieces with --crop"
                )
            end = max(1, end * max_bytes // len(text))
        yield text
        bytes_per_command = len(text) / (cuts[end] - cuts[0])
        cuts, number = cuts[end:], number + 1


def _part(plan: Plan, start: int, stop: int, number: int) -> str:
    """The commands from `start` to `stop` that have an effect, spelt out."""
    heading = int(plan.trace["heading"][start - 1]) if start else 0
    span = plan.trace[start:stop]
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
    program = render_program(code, packed=True, for_runtime=True)
    return _render(
        plan,
        program,
        loads,
        digs=plan.clear or bool(digs.any()),
        part=number,
        first=start - heading,
    )


def _member(member: Member) -> dict[str, object]:
    return {
        "total": member.commands,
        "loads": tables.loads(member.loads),
        "packed_loads": tables.packed_loads(member.loads),
        "waits": tables.numbers(member.waits),
        "program": render_program(translate(member.program), packed=True, for_runtime=True),
    }


def _render(
    plan: Plan, program: str, loads: Sequence[Load], *, digs: bool, part: int = 0, first: int = 0
) -> str:
    """One file: the whole plan, or with `part` that part, which begins after `first` commands."""
    title = for_screen(plan.target.name) + (f", part {part}" if part else "")
    size = plan.target.area.size
    entry, ground = (part <= 1 and ground_table(plan)) or (_RUNTIME, "")
    fields = {"title": quote(title), "size": "{{ {}, {}, {} }}".format(*size)}
    fields |= {"first": str(first), "total": str(plan.commands)} | tables.options(plan, digs=digs)
    fields |= {"is_part": "true"} if part else {}
    fields |= {"ground": ground} if ground else {}
    fields |= {"entry": quote(entry)} if plan.crew else {}
    masks = {"standing": plan.start} if not part or ground else {}
    masks |= {"standing_later": plan.start_of(1)} if plan.crew else {}
    standing = {name: tables.runs(mask) for name, mask in masks.items() if mask.any()}
    members, load_fields = list(map(_member, plan.crew)), tables.loads(loads)
    # Saved progress stays valid for whatever gives the same commands and loads.
    identity = [size, first, load_fields, standing.get("standing", ""), program]
    identity += filter(None, [members, ground])
    digest = hashlib.sha256(f"{identity!r}{[item.name for item in plan.items]}".encode())
    return render(
        "build.lua.j2",
        id=digest.hexdigest()[:16],
        title=title,
        fields=fields,
        names=tables.names(plan),
        traits=tables.traits(plan),
        finishes=tables.finishes(plan),
        members=members,
        loads=load_fields,
        packed_loads=tables.packed_loads(loads),
        standing=standing,
        program=program,
        runtime=bundle("crew.main", entry) if plan.crew else bundle(entry),
    )
