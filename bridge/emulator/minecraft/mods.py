"""The blocks of mods, which the emulator knows only when it is told of them."""

from typing import NamedTuple

from turtlegp.bridge.emulator.minecraft.states import State

# The conventions, as a rules file names them, and the response of each.
FACINGS = {
    "furnace": "towards_player",
    "stairs": "with_player",
    "piston": "towards_eyes",
    "observer": "with_eyes",
    "end_rod": "out_of_face",
    "hopper": "hopper",
    "anvil": "anvil",
}
AXES = {"log": "pillar", "along": "along_player", "across": "across_player"}


class ModBlock(NamedTuple):
    """How a mod's block is placed.

    Attributes:
        sample: One of its states. What no click sets stays as it is here.
        item: The item that places it.
        facing: The convention for its `facing`.
        axis: The convention for its `axis`.
    """

    sample: State
    item: str
    facing: str
    axis: str
