"""What a player should know about a target that is not a fault in any one cell."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping

from turtlegp.rules.catalogue import DEFAULT_VERSION, version_numbers
from turtlegp.rules.circuit import ACTUATORS, POWER, Role, role_of
from turtlegp.rules.families import family_of, is_guessed
from turtlegp.rules.items import missing_from
from turtlegp.rules.ordering.basins import is_open, is_source
from turtlegp.rules.surroundings import Surroundings
from turtlegp.rules.tables import VANILLA
from turtlegp.text import counted
from turtlegp.world.blocks import Block
from turtlegp.world.site import Target
from turtlegp.world.structure import Structure

# From this version on, the game limits how far a player tilts their head.
_CLAMPS_PITCH = (1, 21, 2)
_NAMES_SHOWN = 6


def cautions(target: Target, buildable: Structure, counts: Mapping[Block, int]) -> list[str]:
    """Warnings, in whole sentences, about what a turtle would build of a target, and its counts."""
    return [
        *_redstone(counts),
        *_open_sources(target, buildable, counts),
        *_newer_blocks(target.minecraft, counts),
        *_pitch(target.minecraft, counts),
        *_mods(counts),
    ]


def _listed(names: Iterable[str]) -> str:
    ordered = sorted(set(names))
    rest = f" and {len(ordered) - _NAMES_SHOWN:,} more" if len(ordered) > _NAMES_SHOWN else ""
    return ", ".join(name[:80] for name in ordered[:_NAMES_SHOWN]) + rest


def _redstone(counts: Mapping[Block, int]) -> Iterator[str]:
    parts: Counter[str] = Counter()
    for block, count in counts.items():
        if role_of(block) in (*ACTUATORS, Role.OBSERVER):
            parts[block.name.removeprefix(VANILLA)] += count
    if parts and any(role_of(block) in POWER for block in counts):
        listed = ", ".join(f"{count:,} x {name}" for name, count in parts.most_common(_NAMES_SHOWN))
        yield (
            f"Redstone is live while it is built ({listed}). The plan places it in an order that"
            " sets nothing off, and says where it finds none. A piston or an observer that could"
            " then move blocks is left out, unless --live-redstone is given."
        )


def _open_sources(target: Target, buildable: Structure, counts: Iterable[Block]) -> Iterator[str]:
    if any(map(is_source, counts)):
        wanted = Surroundings(target.area, target.land)
        if cells := [at for at in Surroundings(buildable).find(is_source) if is_open(wanted, at)]:
            x, y, z = target.position(cells[0])
            yield (
                f"The schematic has nothing beside {counted(len(cells), 'source')} of water or lava"
                f" (the first is at {x},{y},{z}), which may flow out of the work area."
            )


def _newer_blocks(minecraft: str | None, counts: Iterable[Block]) -> Iterator[str]:
    by_cause: dict[str, list[str]] = {}
    for block in counts if minecraft is None else ():
        if cause := missing_from(block.name, None):
            by_cause.setdefault(cause, []).append(block.name)
    for cause, names in sorted(by_cause.items()):
        yield (
            f"Minecraft {DEFAULT_VERSION} lacks {_listed(names)}: {cause}. Name the version that"
            " you play with --minecraft, or use --replace."
        )


def _pitch(minecraft: str | None, counts: Iterable[Block]) -> Iterator[str]:
    upwards = ("look", "up"), ("-look", "down")
    names = [
        b.name
        for b in counts
        if (family_of(b).turns.get("facing"), b.state.get("facing")) in upwards
    ]
    if names and version_numbers(minecraft) >= _CLAMPS_PITCH:
        yield (
            "From Minecraft 1.21.2 on, a turtle may be unable to look up as it places a block. That"
            f" would turn over some of these: {_listed(names)}. Verifying the build shows it."
        )


def _mods(counts: Iterable[Block]) -> Iterator[str]:
    if names := [b.name for b in counts if is_guessed(b.name) and not b.name.startswith(VANILLA)]:
        yield (
            f"For the blocks of mods ({_listed(names)}), the item's name and the way it turns are"
            " guesses. `turtlegp repair --clear` learns from any that come out turned wrongly. To"
            f' correct an item, put the lines ["{min(names)[:80]}"] and item = "mod:its_item" in a'
            " file, and name that with --rules."
        )
