"""The legs of one turtle or of several, with the order in which their steps are made."""

from collections.abc import Sequence
from typing import NamedTuple, Self

import numpy as np

from turtlegp.route.packing import CellList, Steps, cell_at, make_step, pose_of, sides_of


class Legs(NamedTuple):
    """An excavation. Each leg begins and ends in its turtle's home.

    Attributes:
        steps: By leg. Those of one turtle are made in this order.
        sequence: For each step of all the legs in turn, the number of its leg.
    """

    steps: Sequence[Steps]
    sequence: CellList

    @classmethod
    def serial(cls, steps: Sequence[Steps]) -> Self:
        """Legs that are made one after the other."""
        return cls(steps, np.repeat(np.arange(len(steps)), [len(leg) for leg in steps]))

    def in_order(self) -> Steps:
        """The steps in the order in which they are made."""
        steps = np.empty(len(self.sequence), np.int64)
        steps[np.argsort(self.sequence, kind="stable")] = np.concatenate(self.steps)
        return steps

    def owners(self, homes: Sequence[int]) -> CellList:
        """The turtle of each leg."""
        return np.array([homes.index(cell_at(leg[0])) for leg in self.steps], np.intp)

    def followed_by(self, later: "Legs") -> "Legs":
        """These legs, and then some more."""
        sequence = np.concatenate([self.sequence, later.sequence + len(self.steps)])
        return Legs([*self.steps, *later.steps], sequence)

    def with_spares(self) -> "Legs":
        """The same, with a last leg for each turtle that stays at home."""
        last = {cell_at(leg[0]): leg for leg in self.steps}.values()
        spares = [make_step(pose_of(leg[-1:])) for leg in last if len(leg) > 1]
        return self.followed_by(Legs.serial(spares)) if spares else self

    def without_idle(self) -> "Legs":
        """Without the legs that take nothing. A turtle's first stays, as it sets the heading."""
        first = {cell_at(leg[0]): number for number, leg in reversed(list(enumerate(self.steps)))}
        kept = np.array([sides_of(leg).any() for leg in self.steps])
        kept[list(first.values())] = True
        steps = [leg for leg, is_kept in zip(self.steps, kept, strict=True) if is_kept]
        return Legs(steps, (np.cumsum(kept) - 1)[self.sequence[kept[self.sequence]]])
