"""A pumpkin or a wither's skull that completes a body brings it to life, so the body ends last."""

from collections.abc import Iterator

from turtlegp.rules.ordering.model import Order, Requirement
from turtlegp.rules.ruleset import Ruleset
from turtlegp.rules.surroundings import Surroundings
from turtlegp.rules.tables import matches
from turtlegp.world.blocks import AIR
from turtlegp.world.geometry import OPPOSITE, Position, beside

_PUMPKINS = ("carved_pumpkin", "jack_o_lantern")
_SKULLS = ("wither_skeleton_skull", "wither_skeleton_wall_skull")
_BODIES = (
    (_PUMPKINS, ("snow_block",)),
    (_PUMPKINS, ("iron_block",)),
    (_SKULLS, ("soul_sand", "soul_soil")),
)
_COPPER = ("*copper_block", "*exposed_copper", "*weathered_copper", "*oxidized_copper")
_FIRST_WITH_COPPER_GOLEMS = (1, 21, 9)
_HAZARD = "may bring the blocks beside it to life, as a golem or a wither"


def requirements(world: Surroundings, rules: Ruleset) -> Iterator[Requirement]:
    """Each head comes before the foot of any body that it touches, whichever way that lies."""

    def is_of(at: Position, names: tuple[str, ...]) -> bool:
        return matches(world(at).name, names)

    for at in world.find(lambda block: matches(block.name, _PUMPKINS + _SKULLS)):
        for side in range(6):
            chest = beside(at, side)
            foot, heads = beside(chest, side), [at]
            if is_of(at, _SKULLS):
                across = (beside(at, s) for s in range(6) if s not in (side, OPPOSITE[side]))
                heads += [head for head in across if is_of(head, _SKULLS)]
            if any(
                is_of(at, top) and is_of(chest, body) and is_of(foot, body) for top, body in _BODIES
            ):
                yield Requirement(at, [Order([(head, foot) for head in heads])], AIR, _HAZARD)
            elif (
                rules.version >= _FIRST_WITH_COPPER_GOLEMS
                and is_of(at, _PUMPKINS)
                and is_of(chest, _COPPER)
            ):
                yield Requirement(at, [Order([(at, chest)])], AIR, _HAZARD)
