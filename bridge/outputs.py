"""The folder that `evolve` and `build` write."""

import itertools
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from turtlegp.errors import TurtleGPError
from turtlegp.files import write_atomically

if TYPE_CHECKING:
    from turtlegp.plan.model import Plan

_PLAN, _LUA, _REPORT = "plan.json", "build.lua", "report.html"
_PLAIN = "plain.lua"
_PARTS = "build-part-*.lua"


@dataclass(frozen=True)
class Written:
    """What was written. There are `parts` only if the whole program overfills a turtle's disk."""

    plan: Path
    lua_bytes: int
    parts: int
    plain_lines: int = 0

    def describe(self) -> list[str]:
        """Say where it all is."""
        lines = [f"Wrote {_PLAN}, {_LUA} ({self.lua_bytes:,} bytes) and {_REPORT}"]
        lines[0] += f" in {self.plan.parent}"
        if self.parts:
            lines.append(
                f"{_LUA} is too large for a turtle's disk. Let `turtlegp build` send it, or run"
                f" the {self.parts} files {_PARTS} in order."
            )
        if self.plain_lines:
            lines.append(
                f"Also wrote {_PLAIN} ({self.plain_lines:,} lines), for a turtle that is loaded and"
                " fuelled. It needs no chest, and cannot resume."
            )
        return lines


def default_folder(source: str) -> Path:
    """A folder in the current one, named after a target."""
    name = source if source.lower().startswith("thesis:") else Path(source).stem
    return Path((re.sub(r"[^\w.-]+", "-", name).strip(".-")[:80] or "target") + "-build")


def folder_for_new_plan(source: str) -> tuple[Path, Path | None]:
    """Where to write a target's plan when no folder is named. Nothing is overwritten.

    A plan that may describe a house that stands keeps its folder. One that was only rehearsed
    does not, so that the folder's name leads to what was rehearsed last.

    Returns:
        The folder, and the place to `set_aside` the plan that it holds, if it holds one.
    """
    for folder in _numbered(default_folder(source)):
        if not folder.exists():
            return folder, None
        if _was_only_rehearsed(folder):
            places = (folder / f"earlier-{number}" for number in itertools.count(1))
            return folder, next(place for place in places if not place.exists())
    raise AssertionError("unreachable")


def newer_folder(folder: Path) -> Path | None:
    """The folder with the newest plan of the same target, if it was numbered on from this one."""
    if not (folder.name.endswith("-build") and (folder / _PLAN).exists()):
        return None
    plans = (other / _PLAN for other in itertools.takewhile(Path.exists, _numbered(folder)))
    newest = max(filter(Path.exists, plans), key=lambda plan: plan.stat().st_mtime).parent
    return None if newest == folder else newest


def _numbered(first: Path) -> Iterator[Path]:
    """The folders that a target's plans get when none is named, in order."""
    yield first
    yield from (Path(f"{first}-{number}") for number in itertools.count(2))


def _was_only_rehearsed(folder: Path) -> bool:
    from turtlegp.bridge.workflows import is_being_built
    from turtlegp.bridge.workspace import Workspace
    from turtlegp.plan.storage import load_plan

    real, emulated = (Workspace.of(folder, emulated=flag) for flag in (False, True))
    if real.sightings_path.exists() or not emulated.sightings_path.exists():
        return False
    try:
        return not is_being_built(load_plan(folder))
    except TurtleGPError:
        return False


def set_aside(folder: Path, place: Path) -> None:
    """Move a rehearsed plan's files out of its folder, and leave the user's own."""
    place.mkdir()
    for pattern in _PLAN, _LUA, _PLAIN, _REPORT, _PARTS, "emulated-*.json":
        for path in list(folder.glob(pattern)):
            path.rename(place / path.name)


def check_folder(folder: Path, *, force: bool) -> None:
    """Raise now what would otherwise go wrong after a long search."""
    try:
        nearest = next(path for path in (folder, *folder.absolute().parents) if path.exists())
        taken = [name for name in (_PLAN, _LUA, _PLAIN, _REPORT) if (folder / name).exists()]
        taken += [path.name for path in folder.glob(_PARTS)]
    except (OSError, ValueError, StopIteration):
        raise TurtleGPError(f"cannot use {folder} as a folder; choose another with -o") from None
    if not nearest.is_dir():
        raise TurtleGPError(f"{nearest} is a file; name a folder with -o")
    if taken and not force:
        raise TurtleGPError(f"{folder / taken[0]} exists; choose another -o, or add --force")


def write_outputs(plan: "Plan", folder: Path, *, force: bool, plain: bool = False) -> Written:
    """Write a plan, its Lua and its report; if `plain`, plain.lua too."""
    from turtlegp.codegen.build import MAX_PART_BYTES, emit, emit_parts
    from turtlegp.codegen.plain import emit_plain
    from turtlegp.plan.storage import save_plan
    from turtlegp.report import render_report

    check_folder(folder, force=force)
    save_plan(plan, folder / _PLAN)
    lua = emit(plan)
    write_atomically(folder / _LUA, lua)
    parts = emit_parts(plan) if len(lua) > MAX_PART_BYTES else []
    for stale in *folder.glob(_PARTS), *folder.glob(_PLAIN):
        stale.unlink()
    for number, part in enumerate(parts, 1):
        write_atomically(folder / _PARTS.replace("*", f"{number:02}"), part)
    write_atomically(folder / _REPORT, render_report(plan, lua))
    plain_lua = emit_plain(plan) if plain else ""
    if plain_lua:
        write_atomically(folder / _PLAIN, plain_lua)
    return Written(folder / _PLAN, len(lua.encode()), len(parts), plain_lua.count("\n"))
