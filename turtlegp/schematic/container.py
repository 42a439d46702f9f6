"""From the bytes of a file to the NBT inside, naming whatever else a download turns out to be."""

import io
import re
import zlib

from turtlegp.errors import SchematicError
from turtlegp.schematic.limits import MAX_BYTES, SPLIT_IT, damaged

FORMATS = ".schem, .schematic, .litematic, .nbt or .mcstructure"

SAVE_IT = "then save it as a schematic with WorldEdit, Litematica or a structure block"

_GZIP = b"\x1f\x8b"
_ROOT_COMPOUND = b"\x0a"
# Deflate expands a thousandfold at most, so one step adds no more than 16 MB.
_STEP = 16_384
_UNPACK_IT = "unpack it and name the schematic inside"
_TEXT = rb"(\xef\xbb\xbf)?\s*"
_IMPOSTORS = {
    rb"PK[\x03\x05\x07]": f"a zip archive; {_UNPACK_IT}",
    rb"Rar!|7z\xbc\xaf|\xfd7zXZ|BZh|\x28\xb5\x2f\xfd|.{257}ustar": f"an archive; {_UNPACK_IT}",
    rb"(\xef\xbb\xbf)?\s*<[!?a-zA-Z]": "a web page (HTML); download the file that it links to",
    rb"version https://git-lfs": "a Git LFS pointer; download the raw file",
    rb"\x89PNG|\xff\xd8\xff|GIF8|RIFF": f"a picture; name a {FORMATS} file",
    rb"\x0a\xe5\xbb\x36": "an Axiom blueprint; export it from Axiom as .schem",
    rb"constrct": "an Amulet construction; open it in Amulet and export a Sponge .schem",
    rb"VOX ": "a MagicaVoxel model; convert it to .schem with a tool such as ObjToSchematic",
    _TEXT + rb'\{.*"(statePosArrayList|stateIntArray|requiredItems|bounding_?[bB]ox|header)"': (
        f"a Building Gadgets template; paste it with a Copy-Paste Gadget, {SAVE_IT}"
    ),
    _TEXT + rb"(#[^\n]*\n\s*)*/?(fill|setblock|clone|execute|summon|function) ": (
        f"a function (.mcfunction); run it in a creative world, {SAVE_IT}"
    ),
    _TEXT + rb"\{\s*(DataVersion|size|palette|data|blocks)\s*:": (
        f"a structure as text (.snbt); load it in a creative world, {SAVE_IT}"
    ),
    _TEXT + rb"[\t\n\r\x20-\x7e]+\Z": f"text, not a schematic; name a {FORMATS} file",
}


def _gunzip(data: bytes) -> bytes:
    inflater = zlib.decompressobj(wbits=zlib.MAX_WBITS | 16)
    unpacked = io.BytesIO()
    for start in range(0, len(data), _STEP):
        try:
            unpacked.write(inflater.decompress(data[start : start + _STEP]))
        except zlib.error:
            raise damaged("its compressed data is corrupt") from None
        if unpacked.tell() > MAX_BYTES:
            raise SchematicError(
                f"the file decompresses to more than the limit of {MAX_BYTES:,} bytes; {SPLIT_IT}"
            )
        if inflater.eof:
            return unpacked.getvalue()
    raise damaged("it is cut short")


def unwrap(data: bytes) -> bytes:
    """The NBT in a file, gzipped or not."""
    # Twice, because some web servers compress a download that is compressed already.
    for _ in range(2):
        if data.startswith(_GZIP):
            data = _gunzip(data)
    if not data:
        raise damaged("it is empty once decompressed")
    for pattern, verdict in _IMPOSTORS.items():
        if re.match(pattern, data[:1024], re.DOTALL):
            raise SchematicError(f"this is {verdict}")
    if not data.startswith(_ROOT_COMPOUND):
        raise SchematicError(f"this is not a schematic (it is not NBT); name a {FORMATS} file")
    return data
