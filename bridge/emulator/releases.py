"""The releases of CC: Tweaked, and what differs between them. Its source and changelog say when."""

import re
from dataclasses import dataclass
from functools import cache

from turtlegp.errors import BridgeError

Version = tuple[int, ...]

# From each Minecraft version on, the release of the mod that is played if none is named.
_USUAL_RELEASES = (
    ("1.21.2", "1.116.1"),
    ("1.20", "1.113.1"),
    ("1.19.4", "1.108.0"),
    ("1.19.3", "1.103.1"),
    ("1.16", "1.101.3"),
    ("0.0", "1.89.2"),
)
# From each release on, the Minecraft version that is played if none is named.
_USUAL_GAMES = (
    ("1.113.0", "1.21.1"),
    ("1.105.0", "1.20.1"),
    ("1.104.0", "1.19.4"),
    ("1.102.0", "1.19.3"),
    ("1.100.0", "1.18.2"),
    ("1.90.0", "1.16.5"),
    ("0.0", "1.12.2"),
)
_DEFAULT_RELEASE = "1.113.1"


@dataclass(frozen=True)
class Release:
    """A release of the mod, on a version of Minecraft."""

    mod: Version
    minecraft: Version

    @property
    def host(self) -> str:
        """Lua's `_HOST`."""
        mod, minecraft = (".".join(map(str, version)) for version in (self.mod, self.minecraft))
        return f"ComputerCraft {mod} (Minecraft {minecraft})"

    @property
    def heights(self) -> range:
        """The y of every layer of the world."""
        return range(-64, 320) if self.minecraft >= (1, 18) else range(256)

    @property
    def has_inventory_peripherals(self) -> bool:
        """Whether a chest can be wrapped."""
        return self.mod >= (1, 94)

    @property
    def sends_origin(self) -> bool:
        """Whether a websocket's handshake has an `Origin`, as a web page's has."""
        return self.mod < (1, 101) and self.minecraft >= (1, 18)

    @property
    def can_refuel(self) -> bool:
        """One release forgot to register any fuel."""
        return self.mod != (1, 101, 0) or self.minecraft < (1, 19)

    @property
    def moves_by_copying(self) -> bool:
        """Whether `fs.move` needs room for a second copy."""
        return self.mod < (1, 102)

    @property
    def always_shows_nbt(self) -> bool:
        """Whether `turtle.getItemDetail` has `nbt` without being asked for details."""
        return self.mod >= (1, 103)

    @property
    def uses_blocks(self) -> bool:
        """Whether `place` right-clicks the blocks of the tag `turtle_can_use`."""
        return self.mod >= (1, 104)

    @property
    def uses_blocks_by_hand(self) -> bool:
        """Whether such a click also does what an empty hand would, such as open a trapdoor."""
        return self.uses_blocks and (self.minecraft < (1, 20, 5) or self.mod >= (1, 115, 1))

    @property
    def clicks_near_world_origin(self) -> bool:
        """Whether the point of a click lacks the block's own coordinates."""
        return self.mod < (1, 105)

    @property
    def uses_tools_like_items(self) -> bool:
        """Whether a hoe or a shovel tries all the clicks of `place`."""
        return self.mod < (1, 107)

    @property
    def needs_block_for_tools(self) -> bool:
        """Whether `dig` gives up on an empty cell before it has tried a hoe or a shovel."""
        return self.mod[:2] == (1, 106)

    @property
    def writes_signs(self) -> bool:
        """Whether the text that `place` is given reaches the sign."""
        return self.minecraft < (1, 20) or self.mod >= (1, 108, 4)

    @property
    def has_raw_text(self) -> bool:
        """Whether text files and text frames keep their bytes. Before, they were decoded."""
        return self.mod >= (1, 109)

    @property
    def explains_downloads(self) -> bool:
        """Whether `wget` says why it failed."""
        return self.mod >= (1, 114, 3)

    @property
    def shows_upgrades(self) -> bool:
        """Whether there are `turtle.getEquippedLeft` and `turtle.getEquippedRight`."""
        return self.mod >= (1, 116)


@cache
def release_of(mod: str | None, minecraft: str | None) -> Release:
    """The release with these versions. One that is missing is the usual one for the other."""
    if mod is None:
        mod = _usual(minecraft, _USUAL_RELEASES) if minecraft else _DEFAULT_RELEASE
    return Release((*_parse(mod), 0)[:3], _parse(minecraft or _usual(mod, _USUAL_GAMES)))


def _usual(version: str, table: tuple[tuple[str, str], ...]) -> str:
    return next(other for first, other in table if _parse(version) >= _parse(first))


def _parse(text: str) -> Version:
    if not re.fullmatch(r"\d{1,3}(\.\d{1,3}){1,2}", text, re.ASCII):
        raise BridgeError(f"{text!r} is not a version; write one such as 1.20.1 or 1.113.1")
    return tuple(map(int, text.split(".")))
