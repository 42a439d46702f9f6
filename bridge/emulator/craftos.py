"""The mod's own ROM, for those who have the mod and want to boot that instead of ours."""

import zipfile
from collections.abc import Iterator
from functools import cache
from importlib.resources.abc import Traversable
from pathlib import Path

from turtlegp.errors import BridgeError

_FOLDER = "data/computercraft/lua/"


@cache
def read_rom(path: Path) -> dict[str, bytes | None]:
    """The folders and files under `rom`, with bios.lua among them, from a .jar or a folder."""
    try:
        if path.is_dir():
            return _entries(path)
        with zipfile.ZipFile(path) as jar:
            return _entries(zipfile.Path(jar, _FOLDER))
    except (OSError, KeyError, ValueError, zipfile.BadZipFile):
        raise BridgeError(
            f"{path} holds no CraftOS; name the .jar of CC: Tweaked, or its folder {_FOLDER}"
        ) from None


def _entries(root: Traversable) -> dict[str, bytes | None]:
    return {"rom/bios.lua": (root / "bios.lua").read_bytes(), **dict(_walk(root / "rom", "rom"))}


def _walk(folder: Traversable, name: str) -> Iterator[tuple[str, bytes | None]]:
    yield name, None
    for entry in folder.iterdir():
        if entry.is_dir():
            yield from _walk(entry, f"{name}/{entry.name}")
        else:
            yield f"{name}/{entry.name}", entry.read_bytes()
