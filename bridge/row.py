"""Finding a crew's row from what each turtle has beside and behind it."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from turtlegp.bridge.protocol import NO_TURTLE


class Surroundings(NamedTuple):
    """The numbers of the turtles beside one, and the state of the wired modem behind it."""

    left: int
    right: int
    modem: str


class RowError(Exception):
    """The turtles do not yet stand as a crew must. The text tells the player what to do."""


def find_row(turtles: Mapping[int, Surroundings], size: int) -> list[int]:
    """The numbers of the turtles that form the crew, from left to right as they face.

    Raises:
        RowError: If they do not.
    """
    _check_modems(turtles)
    if len(turtles) < size:
        raise RowError(
            f"{len(turtles)} of {size} turtles have joined. Paste the same line into the rest."
        )
    rows = _rows(turtles)
    row = max(rows, key=len)
    if len(row) > size:
        raise RowError(
            f"The row has {len(row)} turtles, and the plan is for {size}. Take some away."
        )
    if len(row) < size:
        groups = "; ".join(map(_listed, rows))
        raise RowError(
            f"The {size} turtles must stand side by side with no gap, all facing the same way."
            f" They stand in {len(rows)} groups: {groups}."
        )
    for side, end in ("left", row[0]), ("right", row[-1]):
        if getattr(turtles[end], side) != NO_TURTLE:
            raise RowError(
                f"Another turtle stands to the {side} of turtle {end}, and the plan is for"
                f" {size}. Take it away."
            )
    return row


def _check_modems(turtles: Mapping[int, Surroundings]) -> None:
    if lacking := [number for number, around in turtles.items() if not around.modem]:
        raise RowError(
            f"There is no wired modem behind {_listed(lacking)}. Each turtle needs a full-block"
            " wired modem behind it, with a container behind that."
        )
    if switched_off := [number for number, around in turtles.items() if around.modem != "on"]:
        raise RowError(
            f"The modem behind {_listed(switched_off)} is off. Put a container behind it, and"
            " right-click the modem so that it turns red."
        )


def _rows(turtles: Mapping[int, Surroundings]) -> list[list[int]]:
    """Each run of turtles that name each other as their neighbours."""
    following = {
        number: around.right
        for number, around in turtles.items()
        if around.right in turtles and turtles[around.right].left == number
    }
    rows = [[number] for number in sorted(turtles.keys() - following.values())]
    for row in rows:
        while row[-1] in following:
            row.append(following[row[-1]])
    return rows or [[number] for number in turtles]


def _listed(numbers: Iterable[int]) -> str:
    names = [str(number) for number in numbers]
    return f"turtle{'s' if len(names) > 1 else ''} {', '.join(names)}"
