"""The events that a key sends, with the codes that the mod has used since Minecraft 1.13."""

from string import ascii_lowercase

from turtlegp.bridge.emulator.scheduler import Event
from turtlegp.errors import BridgeError

_DIGITS = ("zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine")

# By their names in CraftOS's `keys`.
KEYS = {
    **{letter: ord(letter.upper()) for letter in ascii_lowercase},
    **{name: ord(str(digit)) for digit, name in enumerate(_DIGITS)},
    **{"space": 32, "enter": 257, "tab": 258, "backspace": 259},
    **{"right": 262, "left": 263, "down": 264, "up": 265},
}


def key_events(key: str) -> list[Event]:
    """What one press sends. The key is a character, or a name such as `enter`."""
    if len(key) != 1 and key not in KEYS:
        raise BridgeError(f"the emulator knows no key {key!r}; use a character, or enter")
    code = KEYS.get(key) or ord(key.upper()[0])
    typed = key if len(key) == 1 else chr(code) if code < KEYS["enter"] else ""
    return [("key", code, False), *([("char", typed)] if typed else []), ("key_up", code)]
