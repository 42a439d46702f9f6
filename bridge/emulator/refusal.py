"""How the emulated game says no to Lua."""

from turtlegp.errors import BridgeError


class Refusal(BridgeError):  # noqa: N818
    """Reaches Lua as an error, with the mod's own words."""
