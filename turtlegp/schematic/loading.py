"""From what a user names, and the changes that they ask for, to a target."""

import dataclasses
import re
from collections.abc import Iterable, Mapping
from os import PathLike, fspath
from pathlib import Path

from turtlegp.errors import SchematicError
from turtlegp.rules.rules_file import read_rules
from turtlegp.rules.ruleset import data_pack_works
from turtlegp.schematic.contents import Contents
from turtlegp.schematic.formats import log_notes, read_contents
from turtlegp.schematic.substitution import in_one_material, substituted, with_look_alikes
from turtlegp.schematic.versions import parse_version
from turtlegp.world.geometry import Position
from turtlegp.world.rotation import mirrored, rotated
from turtlegp.world.rule_options import RuleOptions
from turtlegp.world.site import Target
from turtlegp.world.structure import Structure

Box = tuple[Position, Position]

_THESIS = "thesis"


def parse_box(text: str) -> Box:
    """Two opposite corners, written `X,Y,Z:X,Y,Z`."""
    numbers = re.split(r"\s*[,:]\s*|\s+", text.strip())
    if len(numbers) != 6 or not all(re.fullmatch("[0-9]{1,9}", number) for number in numbers):
        raise SchematicError(f"{text[:80]!r} is not two corners; write, say, 0,0,0:15,3,15")
    x1, y1, z1, x2, y2, z2 = map(int, numbers)
    return (x1, y1, z1), (x2, y2, z2)


def _cut_out(structure: Structure, box: Box) -> Structure:
    tight = structure.cropped()
    x, y, z = low = [min(pair) for pair in zip(*box, strict=True)]
    high = [min(max(box[0][i], box[1][i]) + 1, tight.size[i]) for i in range(3)]
    width, height, length = (max(high[i] - low[i], 0) for i in range(3))
    part = tight.region((x, y, z), (width, height, length))
    if not part.block_count:
        last = ",".join(str(side - 1) for side in tight.size)
        raise SchematicError(f"no block lies within the crop; the target spans 0,0,0:{last}")
    return part


def open_source(source: str | PathLike[str], minecraft: str | None = None) -> Contents:
    """Read a file, or make one of the cases `thesis:1` to `thesis:5`."""
    if isinstance(source, str) and source.lower().startswith(f"{_THESIS}:"):
        return Contents(_THESIS, Target.thesis(source.lower()).area)
    return read_contents(Path(source), minecraft)


def changed(
    structure: Structure,
    *,
    material: str | None = None,
    rotate: int = 0,
    mirror: str | None = None,
    crop: str | Box | None = None,
    replace: Iterable[str] | Mapping[str, str] = (),
    skip: Iterable[str] = (),
    minecraft: str | None = None,
    look_alikes: bool = False,
) -> Structure:
    """Crop, then skip and replace, then change the material, then mirror, then rotate."""
    version = parse_version(minecraft)
    if rotate % 90:
        raise SchematicError(f"cannot rotate by {rotate} degrees; use 90, 180 or 270")
    if mirror is not None and mirror.lower() not in ("x", "z"):
        raise SchematicError(f"cannot mirror along {mirror!r}; use x or z")
    if isinstance(replace, Mapping):
        replace = [f"{old}={new}" for old, new in replace.items()]
    replace, skip = ([each] if isinstance(each, str) else list(each) for each in (replace, skip))
    if crop is not None:
        structure = _cut_out(structure, parse_box(crop) if isinstance(crop, str) else crop)
    if replace or skip:
        structure = substituted(structure, replace, skip, minecraft)
    if look_alikes:
        structure = with_look_alikes(structure, version)
    if material is not None:
        structure = in_one_material(structure, material, minecraft)
    if mirror is not None:
        structure = mirrored(structure, mirror.lower())
    return rotated(structure, rotate // 90)


def rule_options(
    minecraft: str | None = None,
    *,
    data_pack: bool = False,
    live_redstone: bool = False,
    live_tnt: bool = False,
    rules: str | PathLike[str] | None = None,
) -> RuleOptions:
    """Check the user's choices about how blocks are made, and read their rules file."""
    if data_pack and not data_pack_works(parse_version(minecraft)):
        raise SchematicError(
            f"the mod's releases for Minecraft {minecraft} cannot open trapdoors, even with the"
            " data pack; it works on 1.19.4 to 1.20.4, and from 1.21.1 on"
        )
    mods = () if rules is None else read_rules(Path(rules))
    return RuleOptions(data_pack, live_tnt, mods, live_redstone)


def placed(
    source: str | PathLike[str],
    contents: Contents,
    structure: Structure,
    minecraft: str | None = None,
    options: RuleOptions | None = None,
) -> Target:
    """Put what has become of a source on the site, for a version of the game."""
    is_thesis = contents.format == _THESIS
    name = fspath(source).lower() if is_thesis else Path(source).stem
    # A case of the thesis keeps its own work area, unless it was cropped out of it.
    whole = is_thesis and structure.size == contents.structure.size and structure.block_count
    target = Target(name, structure) if whole else Target.on_site(name, structure)
    version = minecraft and ".".join(map(str, parse_version(minecraft)))
    return dataclasses.replace(target, minecraft=version, rules=options or RuleOptions())


def load_target(
    source: str | PathLike[str],
    *,
    material: str | None = None,
    rotate: int = 0,
    mirror: str | None = None,
    crop: str | Box | None = None,
    replace: Iterable[str] | Mapping[str, str] = (),
    skip: Iterable[str] = (),
    minecraft: str | None = None,
    look_alikes: bool = False,
    data_pack: bool = False,
    live_redstone: bool = False,
    live_tnt: bool = False,
    rules: str | PathLike[str] | None = None,
) -> Target:
    """Read a schematic, change it as asked, and put it on the site.

    Args:
        source: A schematic file of any format, or `thesis:1` to `thesis:5`.
        material: A block to build everything of.
        rotate: Degrees clockwise, seen from above; a multiple of 90. It is applied last.
        mirror: `x` swaps east and west; `z` swaps north and south.
        crop: Two opposite corners, both included, of the part to keep. They count from 0 at the
            low corner of the box round the blocks, before any other change.
        replace: Texts `OLD=NEW`, or a mapping from old to new.
        skip: Blocks to leave out.
        minecraft: The version of the game; by default 1.21.1. If it is given, the blocks that it
            lacks are left out of a build.
        look_alikes: Whether to replace the blocks that survival mode does not supply.
        data_pack: Whether the world has the data pack that lets turtles open trapdoors.
        live_redstone: Whether to place pistons and observers even where they may be set off.
        live_tnt: Whether to place TNT even where it may ignite.
        rules: A file that corrects the guesses about the blocks of mods.

    Raises:
        SchematicError: If the file cannot be read, a change makes no sense, or no block is left.
    """
    options = rule_options(
        minecraft, data_pack=data_pack, live_redstone=live_redstone, live_tnt=live_tnt, rules=rules
    )
    contents = open_source(source, minecraft)
    structure = changed(
        contents.structure,
        material=material,
        rotate=rotate,
        mirror=mirror,
        crop=crop,
        replace=replace,
        skip=skip,
        minecraft=minecraft,
        look_alikes=look_alikes,
    )
    target = placed(source, contents, structure, minecraft, options)
    log_notes(contents)
    return target
