"""Which of a job's sightings count: those that a turtle made from a pose it later confirmed."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import count
from typing import Any

from turtlegp.bridge.protocol import Confirmation, Entry, PageStart, Sighting, Withdrawal
from turtlegp.world.blocks import Block
from turtlegp.world.geometry import Position


class SightingLog:
    """The journals of a job's turtles, applied in the order in which they arrived.

    Attributes:
        confirmed: The latest sighting that counts, for each cell.
        is_disturbed: Whether a turtle has taken anything back, or has been restarted.
    """

    def __init__(self) -> None:
        self.confirmed: dict[Position, Block] = {}
        self.is_disturbed = False
        self._serials = count()
        self._confirmed_serials: dict[Position, int] = {}
        self._pending: defaultdict[int, dict[Position, tuple[int, Block]]] = defaultdict(dict)
        self._last_pages: dict[int, PageStart] = {}

    def __len__(self) -> int:
        return len(self.confirmed) + sum(map(len, self._pending.values()))

    def settled(self) -> dict[Position, Block]:
        """The confirmed sightings, but for those that a later, unconfirmed one puts in doubt."""
        doubted = {
            position
            for pending in self._pending.values()
            for position, (serial, block) in pending.items()
            if serial > self._confirmed_serials.get(position, -1)
            and block != self.confirmed.get(position)
        }
        return {at: block for at, block in self.confirmed.items() if at not in doubted}

    def add(self, entries: Iterable[Entry], member: int, provisional: bool) -> list[Entry]:
        """Apply a report, and return those of its entries that had not arrived before.

        Args:
            provisional: Whether its sightings have to wait for a confirmation.
        """
        fresh = list(self._without_repeats(entries, member))
        for entry in fresh:
            if isinstance(entry, Sighting):
                self._pending[member][entry.position] = next(self._serials), entry.block
                if not provisional:
                    self._settle(member, is_pose_right=True)
            elif isinstance(entry, Confirmation):
                self._settle(member, entry.is_pose_right)
                self.is_disturbed |= not entry.is_pose_right
            elif isinstance(entry, Withdrawal):
                self._withdraw(entry.position)
                self.is_disturbed = True
        return fresh

    def _without_repeats(self, entries: Iterable[Entry], member: int) -> Iterator[Entry]:
        """A confirmation that was applied twice would vouch for sightings made after it."""
        is_repeat = False
        for entry in entries:
            if isinstance(entry, PageStart):
                is_repeat = member in self._last_pages and entry <= self._last_pages[member]
                if not is_repeat:
                    self.is_disturbed |= (
                        entry.journal != self._last_pages.get(member, entry).journal
                    )
                    self._last_pages[member] = entry
            elif not is_repeat:
                yield entry

    def _settle(self, member: int, is_pose_right: bool) -> None:
        for position, (serial, block) in self._pending.pop(member, {}).items():
            # Another member may have seen the cell later, and have been home sooner.
            if is_pose_right and serial > self._confirmed_serials.get(position, -1):
                self.confirmed[position], self._confirmed_serials[position] = block, serial

    def _withdraw(self, position: Position | None) -> None:
        tables: list[dict[Position, Any]] = [self.confirmed, self._confirmed_serials]
        for cells in *tables, *self._pending.values():
            if position is None:
                cells.clear()
            else:
                cells.pop(position, None)
