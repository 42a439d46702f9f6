"""What each click of the mod's fake player gives, for a turtle that faces east."""

import pytest

from turtlegp import Block
from turtlegp.rules.clicks import SEQUENCES
from turtlegp.rules.orientation import outcome
from turtlegp.rules.supports import is_clickable
from turtlegp.world.geometry import ABOVE, AHEAD, BELOW, DOWN, EAST, UP

PROBES = [
    ("oak_stairs[facing=north,half=top]", ("facing", "half")),
    ("oak_log[axis=z]", ("axis",)),
    ("oak_trapdoor[facing=north,half=top]", ("facing", "half")),
    ("furnace[facing=north]", ("facing",)),
    ("piston[facing=north]", ("facing",)),
]


@pytest.mark.parametrize(
    ("side", "clicked", "states"),
    [
        (AHEAD, EAST, "east bottom x west bottom west west"),
        (AHEAD, DOWN, "east bottom y west bottom west up"),
        (AHEAD, None, "west bottom x east bottom east east"),
        (BELOW, DOWN, "east bottom y west bottom west up"),
        (BELOW, None, "east top y west top west down"),
        (ABOVE, UP, "east top y west top west down"),
        (ABOVE, None, "east bottom y west bottom west up"),
    ],
)
def test_a_click_sets_the_state(side, clicked, states):
    (click,) = (click for click in SEQUENCES[side, EAST] if click.on == clicked)
    found = [outcome(Block.parse(text), click).state[key] for text, keys in PROBES for key in keys]
    assert found == states.split()


def test_a_door_is_placed_only_ahead():
    door = Block.parse("oak_door[facing=east,half=lower]")
    sides = {side for (side, _), clicks in SEQUENCES.items() if outcome(door, clicks[0])}
    assert sides == {AHEAD}


@pytest.mark.parametrize(
    ("neighbour", "clickable"),
    [
        ("stone", True),
        ("torch", True),
        ("birch_slab[type=bottom]", True),
        ("oak_slab[type=double]", True),
        ("oak_slab[type=bottom]", False),
        ("water", False),
        ("air", False),
    ],
)
def test_what_a_slab_can_be_placed_against(neighbour, clickable):
    slab = Block.parse("oak_slab[type=bottom]")
    assert is_clickable(Block.parse(neighbour), DOWN, slab) == clickable
