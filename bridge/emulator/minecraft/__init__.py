"""The game's side of the emulator: blocks, and how they answer a click or a neighbour."""
