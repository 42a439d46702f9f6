"""Reading a file of any format, told by its content, and writing one, told by its extension."""

import logging
from dataclasses import replace
from os import PathLike
from pathlib import Path

from turtlegp.errors import SchematicError
from turtlegp.files import read_bytes, write_atomically
from turtlegp.schematic import bedrock, litematic, mcedit, sponge, vanilla
from turtlegp.schematic.container import FORMATS, SAVE_IT, unwrap
from turtlegp.schematic.contents import Contents
from turtlegp.schematic.limits import MAX_BYTES, checked_size
from turtlegp.schematic.nbt import Tag
from turtlegp.schematic.versions import data_version, for_version, parse_version
from turtlegp.text import printable
from turtlegp.world.structure import Structure

_READERS = (bedrock, litematic, mcedit, sponge, vanilla)
_WRITERS = {".schem": sponge.write, ".nbt": vanilla.write}
_OTHER_FORMATS = {
    ("size_x", "blocks"): "a Structurize blueprint; paste it with the build tool in creative mode",
    ("blockstatemap",): "a Building Gadgets template; paste it with a Copy-Paste Gadget",
    ("header", "data"): "a Building Gadgets template; paste it with a Copy-Paste Gadget",
}

_log = logging.getLogger(__package__)


def decode(data: bytes) -> Contents:
    """Read a file's bytes, leaving the blocks under the names that it has for them."""
    root = Tag.root(unwrap(data))
    for reader in _READERS:
        if reader.recognises(root):
            contents: Contents = reader.read(root)
            return contents
    for fields, verdict in _OTHER_FORMATS.items():
        if all(field in root for field in fields):
            raise SchematicError(f"this is {verdict}, {SAVE_IT}")
    raise SchematicError(f"this is NBT, but not a schematic; name a {FORMATS} file")


def read_contents(path: Path, minecraft: str | None = None) -> Contents:
    """Read a file, and name its blocks as a version of Minecraft does."""
    version = parse_version(minecraft)
    data = read_bytes(path, limit=MAX_BYTES, error=SchematicError)
    try:
        contents = decode(data)
    except SchematicError as error:
        raise SchematicError(f"{path}: {error}") from None
    structure = for_version(contents.structure, version, contents.data_version)
    return replace(contents, structure=structure, data_version=data_version(version))


def log_notes(contents: Contents) -> None:
    """Warn of what was not translated. Unless logging is set up, this prints to stderr."""
    for note in contents.notes:
        _log.warning("Note: %s", printable(note))


def read_schematic(path: str | PathLike[str], *, minecraft: str | None = None) -> Structure:
    """Read a .schem, .schematic, .litematic, .nbt or .mcstructure file, whatever it is called.

    Args:
        path: The file.
        minecraft: The version whose block names are wanted; by default 1.21.1.

    Returns:
        The box that the file declares. What could not be translated is logged as a warning.

    Raises:
        SchematicError: If the file is missing, damaged, too large or of another kind.
    """
    contents = read_contents(Path(path), minecraft)
    log_notes(contents)
    return contents.structure


def check_extension(path: Path) -> None:
    """Refuse a path that `write_schematic` has no format for."""
    if path.suffix.lower() not in _WRITERS:
        raise SchematicError(f"cannot tell what to write to {path}; end its name in .schem or .nbt")


def write_schematic(
    structure: Structure, path: str | PathLike[str], *, minecraft: str | None = None
) -> None:
    """Write a Sponge .schem or a structure .nbt, without the data of block entities.

    Args:
        structure: The blocks, which are written under the names that they have.
        path: The file, which is replaced if it exists.
        minecraft: The version that the names are from; by default 1.21.1.

    Raises:
        TurtleGPError: If the extension is another, or the file cannot be written.
    """
    path = Path(path)
    check_extension(path)
    checked_size(structure.size)
    stamp = data_version(parse_version(minecraft))
    write_atomically(path, _WRITERS[path.suffix.lower()](structure, stamp))
