"""The user's choices about how blocks are made, which stay with a target."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from typing import Any, Self


@dataclass(frozen=True)
class ModRule:
    """A correction to the guesses about a mod's blocks. None keeps the guess.

    Attributes:
        blocks: A namespaced name, in which `*` matches anything.
        item: The item that places them.
        stack: How many of that item fit into a slot.
        facing: What sets their `facing`, by its name in a rules file.
        axis: What sets their `axis`.
    """

    blocks: str
    item: str | None = None
    stack: int | None = None
    facing: str | None = None
    axis: str | None = None


@dataclass(frozen=True)
class RuleOptions:
    """What the block rules may assume and do.

    Attributes:
        data_pack: Whether the world has the data pack that lets turtles open trapdoors.
        live_redstone: Whether to place pistons and observers that may be set off.
        live_tnt: Whether to place TNT that may ignite.
        mods: Corrections for the blocks of mods. The first that sets a field counts.
    """

    data_pack: bool = False
    live_tnt: bool = False
    mods: tuple[ModRule, ...] = ()
    live_redstone: bool = False

    def encoded(self) -> dict[str, Any]:
        """The options as JSON values, without those at their defaults."""
        mods = [_without_defaults(asdict(rule)) for rule in self.mods]
        return _without_defaults(asdict(self) | {"mods": mods})

    @classmethod
    def decoded(cls, fields: Mapping[str, Any]) -> Self:
        """The inverse of `encoded`."""
        mods = tuple(ModRule(**rule) for rule in fields.get("mods", ()))
        return cls(**{**fields, "mods": mods})


def _without_defaults(fields: dict[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in fields.items() if value}
