"""Long routes as a few bytes a block: a list of actions, shortened by byte-pair encoding.

lua/runtime/packed.lua reads them.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from turtlegp.program import linear, vm
from turtlegp.program.bytecode import Opcode, assemble
from turtlegp.program.operations import RESULT
from turtlegp.world.commands import Command, Item
from turtlegp.world.simulator import ITEM_MASK, World

# An action below this is a command; from here on, it selects an item, by how many others have
# been selected since. That makes "back to the last item" one action, which phrases can share.
SELECT = len(Command)

# The digits are the characters from `!` to `~`. Small ones end a number and the rest continue it.
FIRST_DIGIT = ord("!")
DIGITS = 94
_ENDING_DIGITS = range(DIGITS - 24, DIGITS - 1)

_MOST_PHRASES = 800
# Defining a phrase takes up to four characters, and each use saves about one.
_FEWEST_USES = 6
_SAMPLE = 60_000

Tokens = NDArray[np.int32]


@dataclass(frozen=True)
class Packed:
    """Two rows of numbers, written in digits.

    Attributes:
        words: Two numbers for each word, the first being word 1: either 0 and an action, or the
            two words that it joins.
        route: The words to carry out.
        ending_digits: How many of the digits end a number.
    """

    words: str
    route: str
    ending_digits: int


def fixed_actions(program: linear.Program, step_budget: int) -> Tokens | None:
    """All that a program does, if it ends within the budget, never prints and never asks."""
    code = assemble(program)
    selected = code[code[:, 0] == Opcode.SELECT, 3]
    asks = (code[:, 1:3] == RESULT).any() or (code[:, 0] == Opcode.PRINT).any()
    if asks or ((selected < 0) | (selected >= ITEM_MASK)).any():
        return None
    # No answer is read, so any world gives the same commands.
    items = [Item("minecraft:stone")] * (int(selected.max(initial=0)) + 1)
    commands = 0
    for _pass in ("count", "record"):
        machine, world = vm.Machine.fresh(commands), World.empty((1, 1, 1), items)
        ending, _, commands, _ = vm.execute(code, machine, world, step_budget)
        if ending != vm.HALTED:
            return None
    held = machine.trace["item"].astype(np.int32)
    changes = np.flatnonzero(np.diff(held, prepend=0))
    selects = [SELECT + rank for rank in _ranks_by_recency(held[changes].tolist(), len(items))]
    return np.insert(machine.trace["command"].astype(np.int32), changes, selects)


def _ranks_by_recency(selected: list[int], items: int) -> Iterator[int]:
    recent = list(range(items))
    for item in selected:
        yield (rank := recent.index(item))
        recent.insert(0, recent.pop(rank))


def pack(actions: Tokens) -> Packed:
    """Join the commonest pair of words into a new one, for as long as that pays."""
    distinct, places = np.unique(actions, return_inverse=True)
    text = places.astype(np.int32) + 1
    words = [(0, action) for action in distinct.tolist()]
    for _ in range(_MOST_PHRASES):
        if len(text) < 2:
            break
        pair = _commonest_pair(text)
        starts = _occurrences(text, *pair)
        if len(starts) < _FEWEST_USES:
            break
        words.append(pair)
        text[starts] = len(words)
        text = np.delete(text, starts + 1)
    return _commonest_first(words, text)


def _commonest_pair(text: Tokens) -> tuple[int, int]:
    count = len(text) - 1
    # A regular stride could fall into step with the route's own rhythm.
    at = np.arange(count) if count <= _SAMPLE else np.arange(_SAMPLE) * 2_654_435_761 % count
    pairs, counts = np.unique(text[at].astype(np.int64) << 32 | text[at + 1], return_counts=True)
    return divmod(int(pairs[counts.argmax()]), 1 << 32)


def _occurrences(text: Tokens, first: int, second: int) -> NDArray[np.intp]:
    """Where a pair stands, without overlaps."""
    starts = np.flatnonzero((text[:-1] == first) & (text[1:] == second))
    run_starts = np.maximum.accumulate(np.where(np.diff(starts, prepend=-2) > 1, starts, 0))
    return np.asarray(starts[(starts - run_starts) % 2 == 0])


def _commonest_first(words: list[tuple[int, int]], text: Tokens) -> Packed:
    """Renumber the words, so that the commonest take one digit."""
    uses = np.bincount(text, minlength=len(words) + 1)[1:]
    order = np.argsort(-uses, kind="stable")
    numbers = [0, *(np.argsort(order) + 1).tolist()]

    def length(ending: int) -> int:
        counted = zip(numbers[1:], uses.tolist(), strict=True)
        return sum(count * len(spell(number, ending)) for number, count in counted)

    ending = min(_ENDING_DIGITS, key=length)
    spelled = [spell(number, ending) for number in numbers]
    definitions = (
        spelled[first] + (spelled[second] if first else spell(second, ending))
        for first, second in (words[index] for index in order)
    )
    return Packed("".join(definitions), "".join(spelled[word] for word in text.tolist()), ending)


def spell(number: int, ending: int) -> str:
    """A number as text. The first `ending` digits end a number, and the others continue it."""
    rest, last = divmod(number, ending)
    digits = [last]
    while rest:
        rest, digit = divmod(rest - 1, DIGITS - ending)
        digits.append(ending + digit)
    return "".join(chr(FIRST_DIGIT + digit) for digit in reversed(digits))
