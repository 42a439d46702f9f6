"""The folder that `evolve` and `build` write."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from turtlegp.errors import TurtleGPError
from turtlegp.files import write_atomically

if TYPE_CHECKING:
    from turtlegp.plan.model import Plan

_PLAN, _LUA, _REPORT = "plan.json", "build.lua", "report.html"
_PARTS = "build-part-*.lua"


@dataclass(frozen=True)
class Written:
    """What was written. There are `parts` only if the whole program overfills a turtle's disk."""

    plan: Path
    lua_bytes: int
    parts: int

    def describe(self) -> list[str]:
        """Say where it all is."""
        lines = [f"Wrote {_PLAN}, {_LUA} ({self.lua_bytes:,} bytes) and {_REPORT}"]
        lines[0] += f" in {self.plan.parent}"
        if self.parts:
            lines.append(
                f"{_LUA} is too large for a turtle's disk. Let `turtlegp build` send it, or run"
                f" the {self.parts} files {_PARTS} in order."
            )
        return lines


def default_folder(source: str) -> Path:
    """A folder in the current one, named after a target."""
    name = source if source.lower().startswith("thesis:") else Path(source).stem
    return Path((re.sub(r"[^\w.-]+", "-", name).strip(".-")[:80] or "target") + "-build")


def check_folder(folder: Path, *, force: bool) -> None:
    """Raise now what would otherwise go wrong after a long search."""
    try:
        nearest = next(path for path in (folder, *folder.absolute().parents) if path.exists())
        taken = [name for name in (_PLAN, _LUA, _REPORT) if (folder / name).exists()]
        taken += [path.name for path in folder.glob(_PARTS)]
    except (OSError, ValueError, StopIteration):
        raise TurtleGPError(f"cannot use {folder} as a folder; choose another with -o") from None
    if not nearest.is_dir():
        raise TurtleGPError(f"{nearest} is a file; name a folder with -o")
    if taken and not force:
        raise TurtleGPError(f"{folder / taken[0]} exists; choose another -o, or add --force")


def write_outputs(plan: "Plan", folder: Path, *, force: bool) -> Written:
    """Write a plan, its Lua and its report."""
    from turtlegp.codegen.build import MAX_PART_BYTES, emit, emit_parts
    from turtlegp.plan.storage import save_plan
    from turtlegp.report import render_report

    check_folder(folder, force=force)
    save_plan(plan, folder / _PLAN)
    lua = emit(plan)
    write_atomically(folder / _LUA, lua)
    parts = emit_parts(plan) if len(lua) > MAX_PART_BYTES else []
    for stale in folder.glob(_PARTS):
        stale.unlink()
    for number, part in enumerate(parts, 1):
        write_atomically(folder / _PARTS.replace("*", f"{number:02}"), part)
    write_atomically(folder / _REPORT, render_report(plan, lua))
    return Written(folder / _PLAN, len(lua.encode()), len(parts))
