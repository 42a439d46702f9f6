"""The action dependency graph of a crew's build, and the proof that its waits are enough.

Any order of the commands that keeps each conflicting pair as one valid order has it gives the same
build (Hönig and others, "Persistent and Robust Execution of MAPF Schedules in Warehouses", 2019).
Vector clocks tell which pairs are already kept in order by other waits.
"""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from turtlegp.crew.accesses import Access
from turtlegp.errors import PlanError

# Before this command of a turtle, that turtle must have done so many commands.
Wait = tuple[int, int, int]


class _Command(NamedTuple):
    """A command that is done, and how many of each turtle's commands surely were by then."""

    rank: int
    turtle: int
    known: list[int]

    @property
    def done(self) -> int:
        return self.known[self.turtle]


class _History:
    """The last write of each thing, each turtle's last read since, and what each turtle knows."""

    def __init__(self, turtles: int) -> None:
        self.known = [[0] * turtles for _ in range(turtles)]
        self.writes: dict[int, _Command] = {}
        self.reads: dict[int, dict[int, _Command]] = {}
        self.rank = 0

    def unordered(self, access: Access) -> list[_Command]:
        """The commands in conflict with one that its turtle does not know to be done."""
        found = [self.writes.get(thing) for thing in (*access.reads, *access.writes)]
        for thing in access.writes:
            found += self.reads.get(thing, {}).values()
        known = self.known[access.turtle]
        return [other for other in found if other and other.done > known[other.turtle]]

    def learn(self, turtle: int, command: _Command) -> None:
        self.known[turtle] = list(map(max, self.known[turtle], command.known))

    def record(self, access: Access) -> _Command:
        self.known[access.turtle][access.turtle] = access.number + 1
        command = _Command(self.rank, access.turtle, self.known[access.turtle].copy())
        self.rank += 1
        for thing in access.reads:
            self.reads.setdefault(thing, {})[access.turtle] = command
        for thing in access.writes:
            self.writes[thing] = command
            self.reads.pop(thing, None)
        return command


def find_waits(accesses: Iterable[Access], turtles: int) -> list[list[Wait]]:
    """For each turtle, the waits that keep conflicting commands in order, less implied ones."""
    history = _History(turtles)
    waits: list[list[Wait]] = [[] for _ in range(turtles)]
    for access in accesses:
        while unordered := history.unordered(access):
            latest = max(unordered)
            waits[access.turtle].append((access.number, latest.turtle, latest.done))
            history.learn(access.turtle, latest)
        history.record(access)
    return [sorted(own) for own in waits]


def check_waits(accesses: Iterable[Access], waits: Sequence[Sequence[Wait]]) -> None:
    """Prove that all orders that obey some waits give the same build, with no fault.

    That holds if one such order has no fault, and the waits order every conflicting pair.

    Raises:
        PlanError: If it does not hold.
    """
    history = _History(len(waits))
    awaited = {(turtle, count) for own in waits for _, turtle, count in own}
    commands: dict[tuple[int, int], _Command] = {}
    ahead = [sorted(own, reverse=True) for own in waits]
    for access in accesses:
        own, fault = ahead[access.turtle], access.fault
        while own and own[-1][0] <= access.number:
            _, turtle, count = own.pop()
            if (turtle, count) in commands:
                history.learn(access.turtle, commands[turtle, count])
            else:
                fault = f"waits for a turn of turtle {turtle}, or for a later command"
        if unordered := history.unordered(access):
            fault = fault or f"does not wait for turtle {unordered[0].turtle}"
        if fault:
            raise PlanError(
                f"the crew's plan is not safe: command {access.number} of turtle {access.turtle}"
                f" {fault}; please report this schematic"
            )
        command = history.record(access)
        if (access.turtle, command.done) in awaited:
            commands[access.turtle, command.done] = command
