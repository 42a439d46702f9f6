"""Everything apart from the blocks themselves that decides what a turtle can make."""

from typing import NamedTuple, Self

from turtlegp.rules.catalogue import Version, version_numbers
from turtlegp.rules.tables import matches
from turtlegp.world.rule_options import ModRule, RuleOptions
from turtlegp.world.site import Target

# The mod's releases for this version are the first in which `place` can click a block.
FIRST_WITH_CLICKS = (1, 19, 4)
# The last releases for these versions pass only items to a block, and no bare click.
_WITHOUT_BARE_CLICKS = (1, 20, 5), (1, 20, 6), (1, 21), (1, 21, 0)


class Ruleset(NamedTuple):
    """The game's version, and the user's choices.

    Attributes:
        minecraft: The version, if the user named one.
        fluids: Whether water and lava are poured.
    """

    minecraft: str | None = None
    fluids: bool = False
    options: RuleOptions = RuleOptions()

    @classmethod
    def of(cls, target: Target, *, fluids: bool = False) -> Self:
        """The rules for a target."""
        return cls(target.minecraft, fluids, target.rules)

    @property
    def version(self) -> Version:
        """The game's version as numbers."""
        return version_numbers(self.minecraft)

    def correction(self, name: str) -> ModRule:
        """All that the user has said about a mod's block."""
        said: dict[str, object] = {}
        for rule in reversed(self.options.mods):
            if matches(name, [rule.blocks]):
                said |= {key: value for key, value in vars(rule).items() if value is not None}
        return ModRule(**said | {"blocks": name})  # type: ignore[arg-type]


DEFAULT_RULES = Ruleset()


def data_pack_works(version: Version) -> bool:
    """Whether the mod has a release for this version that the data pack lets open trapdoors."""
    return version >= FIRST_WITH_CLICKS and version not in _WITHOUT_BARE_CLICKS
