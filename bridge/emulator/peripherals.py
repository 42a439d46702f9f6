"""What a computer finds on its sides, and through the modems there."""

from __future__ import annotations

from typing import TYPE_CHECKING

from turtlegp.bridge.emulator.geometry import OPPOSITE, Cell

if TYPE_CHECKING:
    from turtlegp.bridge.emulator.computer import Computer

_SIDES = ("bottom", "top", "back", "front", "right", "left")


class Peripherals:
    """A `name` is a side if `via` is None, and else a name on the network of the modem there.

    The two never mix: a chest on a side cannot push to a network, nor one on a network to a side.
    """

    def __init__(self, computer: Computer) -> None:
        self._game, self._body, self._world = computer.game, computer.body, computer.game.world

    def find(self, via: str | None, name: str) -> Cell | None:
        """The cell of a peripheral, if there is one."""
        if via is not None:
            cell = self._network(via).get(name)
        elif name in _SIDES and not self._is_covered(name):
            cell = self._body.neighbour(name)
        else:
            return None
        return cell if cell and self._world.peripheral_type(cell) else None

    def type_of(self, via: str | None, name: str) -> str | None:
        """The type of a peripheral that the computer can call, which it cannot itself."""
        if (cell := self.find(via, name)) is None or (via and name == self.local_name(via)):
            return None
        return self._world.peripheral_type(cell)

    def local_name(self, via: str) -> str | None:
        """What the modem on a side calls this computer."""
        port = self._body.neighbour(via), OPPOSITE[self._body.direction(via)]
        return self._world.wiring.name_at(port)

    def remote_names(self, via: str) -> list[str]:
        """The other peripherals on a network. The mod's order is arbitrary, so ours is unsorted."""
        names = self._network(via).keys() - {self.local_name(via)}
        return sorted(names, key=lambda name: name[::-1], reverse=True)

    def call_turtle(self, via: str | None, name: str, method: str) -> object:
        """Call a method of another turtle. None of them has a label."""
        cell = self.find(via, name)
        other = next(one for one in self._game.computers if one.body.cell == cell)
        if method == "turnOn" and not other.is_on:
            other.start()
        elif method in ("shutdown", "reboot") and other.is_on:
            other.shut_down(reboot=method == "reboot")
        return {"getID": other.id, "isOn": other.is_on}.get(method)

    def _network(self, via: str) -> dict[str, Cell]:
        cell = self._body.neighbour(via)
        is_modem = self._world.peripheral_type(cell) == "modem"
        return self._world.wiring.network(cell) if is_modem else {}

    def _is_covered(self, side: str) -> bool:
        """An upgrade that is not a tool hides the block on its side."""
        upgrade = self._body.upgrades.get(side, "")
        return bool(upgrade) and not upgrade.startswith("minecraft:diamond_")
