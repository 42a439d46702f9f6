"""Full-block wired modems and cables: what a network reaches, and the names that it gives."""

from __future__ import annotations

from itertools import count
from typing import TYPE_CHECKING

from turtlegp.bridge.emulator.geometry import STEPS, Cell, beside

if TYPE_CHECKING:
    from turtlegp.bridge.emulator.minecraft.world import World

MODEM = "computercraft:wired_modem_full"
_CONDUCTORS = (MODEM, "computercraft:cable")

# A modem's cell, and one of its directions.
Port = tuple[Cell, str]


class Wiring:
    """The peripherals that modems have attached.

    Attributes:
        names: What each port last called its peripheral. It keeps that name for any of that type.
        attached: The ports that have a peripheral now.
    """

    def __init__(self, world: World) -> None:
        self._world = world
        self.names: dict[Port, str] = {}
        self.attached: set[Port] = set()
        self._networks: dict[Cell, dict[str, Cell]] = {}

    def refresh(self, modem: Cell) -> None:
        """Have a modem look round, as it does a tick after a neighbour changes."""
        world, block = self._world, self._world[modem]
        is_on = block.name == MODEM and block["peripheral"] == "true"
        for direction in STEPS:
            port = modem, direction
            kind = world.peripheral_type(beside(modem, direction)) if is_on else None
            if kind in (None, "modem"):
                self.attached.discard(port)
                continue
            self.attached.add(port)
            if self.names.get(port, "").rpartition("_")[0] != kind:
                taken = set(self.names.values())
                names = (f"{kind}_{number}" for number in count())
                self.names[port] = next(name for name in names if name not in taken)
        if is_on and not any((modem, direction) in self.attached for direction in STEPS):
            world[modem] = block.having(peripheral="false")
        self._networks.clear()

    def restore(self, names: dict[Port, str]) -> None:
        """Have every modem attach afresh under these names, as when its chunk loads."""
        self.names, self.attached = dict(names), set()
        self._networks.clear()
        for cell, block in list(self._world.cells.items()):
            if block.name == MODEM:
                self.refresh(cell)

    def name_at(self, port: Port) -> str | None:
        """The name of the peripheral at a port, if one is attached."""
        return self.names[port] if port in self.attached else None

    def network(self, modem: Cell) -> dict[str, Cell]:
        """The cell of every peripheral on a modem's network, by name."""
        if modem not in self._networks:
            nodes = self._connected_to(modem)
            ports = (port for port in sorted(self.attached) if port[0] in nodes)
            network = {self.names[port]: beside(*port) for port in ports}
            self._networks.update(dict.fromkeys(nodes, network))
        return self._networks[modem]

    def _connected_to(self, modem: Cell) -> set[Cell]:
        nodes, frontier = {modem}, [modem]
        while frontier:
            node = frontier.pop()
            for cell in (beside(node, direction) for direction in STEPS):
                if cell not in nodes and self._world[cell].name in _CONDUCTORS:
                    nodes.add(cell)
                    frontier.append(cell)
        return nodes
