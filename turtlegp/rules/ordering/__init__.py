"""Orders that give blocks their state, keep fluids in, and set nothing off."""

from collections.abc import Mapping

from turtlegp.rules.circuit import Circuit
from turtlegp.rules.ordering import basins, golems, redstone, states, track
from turtlegp.rules.ordering.model import Order, Requirement
from turtlegp.rules.ruleset import Ruleset
from turtlegp.rules.surroundings import Surroundings
from turtlegp.world.blocks import Block
from turtlegp.world.geometry import Position

__all__ = ["Order", "Requirement", "requirements"]


def requirements(
    wanted: Surroundings, buildable: Surroundings, altered: Mapping[Position, Block], rules: Ruleset
) -> list[Requirement]:
    """All that the order of a build must see to.

    Args:
        wanted: The schematic.
        buildable: What a turtle can make of it.
        altered: The second's block in each cell in which the two differ.
        rules: The game's version, and the user's choices.
    """
    return [
        *states.hinges(buildable, rules),
        *states.bells(buildable),
        *states.chests(buildable),
        *states.faces(buildable),
        *states.fields(buildable),
        *track.requirements(buildable),
        *basins.requirements(wanted, buildable),
        *golems.requirements(buildable, rules),
        *redstone.requirements(Circuit(wanted, altered), rules.options),
    ]
