"""What stands behind the turtles: one chest, or a store of containers on a wired network."""

from turtlegp.bridge.emulator.geometry import OPPOSITE, Cell
from turtlegp.bridge.emulator.inventory import Inventory
from turtlegp.bridge.emulator.minecraft.states import default_state, state
from turtlegp.bridge.emulator.minecraft.wiring import MODEM
from turtlegp.bridge.emulator.minecraft.world import World
from turtlegp.bridge.emulator.settings import Settings
from turtlegp.errors import BridgeError
from turtlegp.world.blocks import full_name

STORE_CONTAINER = "minecraft:barrel"


def supply_positions(settings: Settings, turtles: int) -> tuple[list[Cell], list[Cell]]:
    """The site's positions of the modems and the containers. A long store goes on leftwards."""
    if turtles == 1 and not settings.store:
        return [], [(-1, 0, 0)] if settings.chest_slots else []
    row = range(turtles - max(settings.store, turtles), turtles)
    return [(-1, 0, z) for z in row], [(-2, 0, z) for z in row]


def build_supply(world: World, turtles: int) -> list[Inventory]:
    """Place the supply, empty, and return its inventories."""
    settings = world.settings
    modems, containers = (
        [world.frame.to_world(position) for position in positions]
        for positions in supply_positions(settings, turtles)
    )
    name = full_name(settings.container or (STORE_CONTAINER if modems else "chest"))
    block = default_state(name).having(facing=OPPOSITE[settings.facing])
    # Chests that are set down side by side join in pairs.
    paired = len(containers) // 2 * 2 if block["type"] == "single" else 0
    for index, cell in enumerate(containers):
        world[cell] = block.having(type=("right", "left")[index % 2]) if index < paired else block
    if containers and not modems and not settings.container:
        world.containers[containers[0]] = Inventory(settings.chest_slots)
    for cell in modems:
        world[cell] = state(MODEM, {"modem": "false", "peripheral": "true"})
    world.wiring.restore({})
    inventories = [inventory for cell in containers if (inventory := world.container(cell))]
    if len(inventories) < len(containers):
        raise BridgeError(f"the emulator knows no container {name}; use chest or barrel")
    return list(dict.fromkeys(inventories))
