"""Rolling a flat list of actions into loops and subroutines."""

from collections.abc import Sequence

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from turtlegp.program import tree

_LONGEST_LOOP = 24
_PHRASE_LENGTHS = (24, 16, 12, 9, 7, 5, 4)
# A loop or a function takes two lines of its own, and a function also needs a reader's attention.
_LOOP_LINES = 2
_SUBROUTINE_LINES = 8
# Longer programs are packed rather than read, and packing finds their phrases itself.
_MOST_SYMBOLS_FOR_PHRASES = 20_000

_Symbols = NDArray[np.int64]
# A span to replace: its start, its length and the symbol that stands for it.
_Fold = tuple[int, int, int]


def fold(symbols: Sequence[int], leaves: Sequence[tree.Node]) -> tree.Node:
    """A small program that runs `leaves[symbol]` for each symbol in turn."""
    grammar, text = _Grammar(leaves), np.array(symbols, np.int64)
    for _nesting in range(2):
        for period in range(1, _LONGEST_LOOP + 1):
            text = _replaced(text, _loops(grammar, text, period))
    if len(text) <= _MOST_SYMBOLS_FOR_PHRASES:
        for length in _PHRASE_LENGTHS:
            text = _replaced(text, _subroutines(grammar, text, length))
    return grammar.sequence(text.tolist())


class _Grammar:
    """The node that each symbol stands for, and how many lines it takes."""

    def __init__(self, leaves: Sequence[tree.Node]) -> None:
        self.nodes = list(leaves)
        self.lines = [1] * len(leaves)
        self.loops: dict[tuple[int, ...], int] = {}

    def sequence(self, symbols: list[int]) -> tree.Node:
        steps = tuple(self.nodes[symbol] for symbol in symbols)
        return steps[0] if len(steps) == 1 else tree.Then(steps)

    def lines_of(self, symbols: list[int]) -> int:
        return sum(self.lines[symbol] for symbol in symbols)

    def add(self, node: tree.Node, lines: int) -> int:
        self.nodes.append(node)
        self.lines.append(lines)
        return len(self.nodes) - 1

    def loop(self, times: int, body: list[int]) -> int:
        key = times, *body
        if key not in self.loops:
            node = tree.repeated(times, self.sequence(body))
            self.loops[key] = self.add(node, self.lines_of(body) + _LOOP_LINES)
        return self.loops[key]


def _loops(grammar: _Grammar, text: _Symbols, period: int) -> list[_Fold]:
    echoes = np.concatenate([[False], text[period:] == text[:-period], [False]])
    runs = np.flatnonzero(echoes[1:] != echoes[:-1]).reshape(-1, 2)
    folds: list[_Fold] = []
    done = 0
    for start, stop in runs[runs[:, 1] - runs[:, 0] >= period].tolist():
        start = max(start, done)
        body = text[start : start + period].tolist()
        while True:
            times = min((stop - start) // period + 1, tree.MAX_REPEAT)
            if (times - 1) * grammar.lines_of(body) <= _LOOP_LINES:
                break
            folds.append((start, times * period, grammar.loop(times, body)))
            done = start = start + times * period
    return folds


def _subroutines(grammar: _Grammar, text: _Symbols, length: int) -> list[_Fold]:
    if len(text) < 2 * length:
        return []
    starts_of: dict[bytes, list[int]] = {}
    for start, phrase in enumerate(sliding_window_view(text, length)):
        starts_of.setdefault(phrase.tobytes(), []).append(start)
    folds: list[_Fold] = []
    used = np.zeros(len(text), bool)
    for starts in sorted((s for s in starts_of.values() if len(s) > 1), key=len, reverse=True):
        free: list[int] = []
        for start in starts:
            if (not free or start >= free[-1] + length) and not used[start : start + length].any():
                free.append(start)
        body = text[starts[0] : starts[0] + length].tolist()
        if (len(free) - 1) * grammar.lines_of(body) - len(free) > _SUBROUTINE_LINES:
            symbol = grammar.add(tree.Subroutine(grammar.sequence(body)), 1)
            for start in free:
                used[start : start + length] = True
                folds.append((start, length, symbol))
    return folds


def _replaced(text: _Symbols, folds: list[_Fold]) -> _Symbols:
    if not folds:
        return text
    kept = np.ones(len(text), bool)
    for start, length, symbol in folds:
        text[start] = symbol
        kept[start + 1 : start + length] = False
    return text[kept]
