"""What can differ between one player's game and another's."""

from dataclasses import dataclass
from pathlib import Path

from turtlegp.bridge.emulator.geometry import COMPASS, Cell
from turtlegp.bridge.emulator.inventory import TRANSFERS
from turtlegp.bridge.emulator.releases import Release, release_of
from turtlegp.errors import BridgeError

_LIMITS = {"chest_slots": 10_000, "store": 10_000, "round_trip": 600}


@dataclass(frozen=True, kw_only=True)
class Settings:
    """The emulated game's set-up.

    Attributes:
        facing: The compass direction that the turtle faces at home.
        loader: `forge` or `fabric`, which differ in what `suck` takes.
        pickaxe: Whether the turtle starts with a diamond pickaxe equipped.
        chest_slots: The size of the chest behind home: 27, 54, or 0 for none.
        chest_peripheral: Whether `peripheral.wrap` sees a chest.
        container: The block of that chest, or of each container of a store. A store is made of
            barrels unless this names another block.
        store: How many containers stand on a wired network behind home, in place of the chest.
            There is at least one for each turtle of a crew.
        command_computer: Stand a command computer at home instead of a turtle.
        allow_local: If not, loopback and private addresses get "Domain not permitted".
        round_trip: The game seconds from a message to its reply. The clock then waits for the
            host, so that a run does not depend on this machine's speed. By default it runs freely.
        yield_seconds: The processor time after which Lua is "Too long without yielding".
        ground: The block that fills everything below home.
        release: The version of CC: Tweaked; by default the usual one for `minecraft`, or 1.113.1.
        minecraft: The version of the game; by default the usual one for `release`.
        home: Where home is in the game's own coordinates.
        protected: The lowest x and z, then the highest, of the site's spawn-protected columns.
        data_pack: Whether the tag `computercraft:turtle_can_use` has trapdoors and their like.
        clamps_pitch: Whether a turtle that looks up is taken to look down. The game's source from
            1.21.2 on would do that to the mod's up to 1.113.1; later releases were not checked.
        rom: The mod's .jar, or the folder with its bios.lua, to boot the real CraftOS from.
    """

    facing: str = "east"
    loader: str = "forge"
    unlimited_fuel: bool = False
    fuel_limit: int = 20_000
    pickaxe: bool = True
    chest_slots: int = 54
    chest_peripheral: bool = True
    container: str | None = None
    store: int = 0
    command_computer: bool = False
    computer_id: int = 1
    disk_bytes: int = 1_000_000
    http: bool = True
    websockets: bool = True
    allow_local: bool = True
    round_trip: float | None = None
    yield_seconds: float = 7.0
    ground: str = "minecraft:grass_block"
    release: str | None = None
    minecraft: str | None = None
    home: Cell = (100, 64, -200)
    protected: tuple[int, int, int, int] | None = None
    data_pack: bool = False
    clamps_pitch: bool = False
    rom: Path | None = None

    def __post_init__(self) -> None:
        for value, known in ((self.facing, COMPASS), (self.loader, tuple(TRANSFERS))):
            if value not in known:
                raise BridgeError(f"the emulator knows no {value!r}; use {' or '.join(known)}")
        for name, most in _LIMITS.items():
            if not 0 <= (getattr(self, name) or 0) <= most:
                raise BridgeError(f"the emulator's {name} must be from 0 to {most:,}")
        if len(self.home) != 3 or (self.protected and len(self.protected) != 4):
            raise BridgeError("the emulator's home takes three numbers, and protected takes four")
        heights = self.version.heights[1:]
        if self.home[1] not in heights:
            raise BridgeError(f"the emulated home must be from y = {heights[0]} to {heights[-1]}")

    @property
    def version(self) -> Release:
        """The versions of the mod and of the game, with what they imply."""
        return release_of(self.release, self.minecraft)
