"""What can differ between one player's game and another's."""

from dataclasses import dataclass
from pathlib import Path

from turtlegp.bridge.emulator.geometry import COMPASS
from turtlegp.bridge.emulator.inventory import TRANSFERS
from turtlegp.errors import BridgeError


@dataclass(frozen=True, kw_only=True)
class Settings:
    """The emulated game's set-up.

    Attributes:
        facing: The compass direction that the turtle faces at home.
        loader: `forge` or `fabric`, which differ in what `suck` takes.
        chest_slots: The size of the chest behind home: 27, 54, or 0 for none.
        chest_peripheral: Whether `peripheral.wrap` sees a chest.
        command_computer: Stand a command computer at home instead of a turtle.
        allow_local: If not, loopback and private addresses get "Domain not permitted".
        yield_seconds: The processor time after which Lua is "Too long without yielding".
        ground: The block that fills everything below home.
        rom: The mod's .jar, or the folder with its bios.lua, to boot the real CraftOS from.
    """

    facing: str = "east"
    loader: str = "forge"
    unlimited_fuel: bool = False
    fuel_limit: int = 20_000
    pickaxe: bool = True
    chest_slots: int = 54
    chest_peripheral: bool = True
    command_computer: bool = False
    computer_id: int = 1
    disk_bytes: int = 1_000_000
    http: bool = True
    websockets: bool = True
    allow_local: bool = True
    yield_seconds: float = 7.0
    ground: str = "minecraft:grass_block"
    rom: Path | None = None

    def __post_init__(self) -> None:
        for value, known in ((self.facing, COMPASS), (self.loader, tuple(TRANSFERS))):
            if value not in known:
                raise BridgeError(f"the emulator knows no {value!r}; use {' or '.join(known)}")
