"""Evolve CC: Tweaked turtle programs that build Minecraft schematics."""
