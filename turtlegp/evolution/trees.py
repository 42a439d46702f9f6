"""Typed trees: programs in a grammar of one's own, with operators that keep them well typed.

A tree is a flat tuple of nodes in prefix order, so that a subtree is a slice.
"""

import math
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

from turtlegp.errors import TurtleGPError
from turtlegp.evolution.strategy import Rng

__all__ = ["Grammar", "Node", "Primitive", "Tree"]

_Option = TypeVar("_Option")


@dataclass(frozen=True)
class Primitive:
    """One rule of a grammar.

    Attributes:
        form: How it is written, with `{}` for each argument, or for a constant's value.
        returns: The name of its type.
        takes: The type of each argument.
        constant: Draws the value, if this is a constant.
    """

    form: str
    returns: str
    takes: tuple[str, ...] = ()
    constant: Callable[[Rng], float] | None = None


class Node(NamedTuple):
    """A primitive's position in its grammar, and its value if it is a constant."""

    primitive: int
    value: float = 0.0


Tree = tuple[Node, ...]


class Grammar:
    """Primitives, of which trees are grown and varied up to `max_size` nodes."""

    def __init__(self, primitives: Iterable[Primitive], *, max_size: int = 200) -> None:
        self.primitives = tuple(primitives)
        self.max_size = max_size
        self._arities = [len(primitive.takes) for primitive in self.primitives]
        self._heights = _least_heights(self.primitives)
        self._by_type: dict[str, list[int]] = {}
        for number, primitive in enumerate(self.primitives):
            self._by_type.setdefault(primitive.returns, []).append(number)

    def grow(self, returns: str, rng: Rng, *, depth: int = 4) -> Tree:
        """A random tree of a type. It is at most `depth` levels deep, if that type can be."""
        if returns not in self._by_type:
            raise TurtleGPError(f"no primitive returns {returns!r}; add one to the grammar")
        for levels in range(max(depth, 1), 0, -1):
            if tree := self._grow(returns, levels, rng):
                return tree
        raise TurtleGPError(f"no {returns!r} fits in {self.max_size} nodes; raise max_size")

    def mutate(self, tree: Tree, rng: Rng, *, depth: int = 3) -> Tree:
        """Grow a random subtree anew."""
        at = _pick(range(len(tree)), rng)
        return self._replaced(tree, at, self.grow(self._type(tree[at]), rng, depth=depth))

    def crossover(
        self, first: Tree, second: Tree, rng: Rng, *, types: Collection[str] | None = None
    ) -> Tree:
        """Replace a subtree of the first with one of the second, of the same type among `types`."""
        offered = {self._type(node) for node in second}
        allowed = offered if types is None else offered.intersection(types)
        places = [at for at, node in enumerate(first) if self._type(node) in allowed]
        if not places:
            return first
        at = _pick(places, rng)
        wanted = self._type(first[at])
        start = _pick([i for i, node in enumerate(second) if self._type(node) == wanted], rng)
        return self._replaced(first, at, second[start : self._end(second, start)])

    def render(self, tree: Tree) -> str:
        """Write a tree out in its primitives' forms."""
        written: list[str] = []
        for node in reversed(tree):
            primitive = self.primitives[node.primitive]
            arguments = [node.value] if primitive.constant else []
            written.append(
                primitive.form.format(*arguments, *(written.pop() for _ in primitive.takes))
            )
        return written[0]

    def decode(self, data: Iterable[Sequence[float]], returns: str) -> Tree:
        """Rebuild a tree from its JSON form; raise `ValueError` unless it is one of this type."""
        tree = tuple(Node(int(primitive), float(value)) for primitive, value in data)
        awaited = [returns]
        for node in tree:
            if not awaited or node.primitive not in self._by_type.get(awaited.pop(), ()):
                raise ValueError("a node of the wrong type")
            awaited += reversed(self.primitives[node.primitive].takes)
        if awaited or len(tree) > self.max_size:
            raise ValueError("a tree that is unfinished or too large")
        return tree

    def _grow(self, returns: str, depth: int, rng: Rng) -> Tree | None:
        nodes: list[Node] = []
        awaited = [(returns, depth)]
        while awaited:
            if len(nodes) == self.max_size:
                return None
            kind, levels = awaited.pop()
            options = self._by_type[kind]
            levels = max(levels, min(self._heights[number] for number in options))
            number = _pick([number for number in options if self._heights[number] <= levels], rng)
            primitive = self.primitives[number]
            value = float(primitive.constant(rng)) if primitive.constant else 0.0
            nodes.append(Node(number, value))
            awaited += [(argument, levels - 1) for argument in reversed(primitive.takes)]
        return tuple(nodes)

    def _type(self, node: Node) -> str:
        return self.primitives[node.primitive].returns

    def _end(self, tree: Tree, start: int) -> int:
        end, awaited = start, 1
        while awaited:
            awaited += self._arities[tree[end].primitive] - 1
            end += 1
        return end

    def _replaced(self, tree: Tree, at: int, subtree: Tree) -> Tree:
        """The tree with another subtree at a place, or unchanged if it would be too large."""
        changed = tree[:at] + subtree + tree[self._end(tree, at) :]
        return changed if len(changed) <= self.max_size else tree


def _least_heights(primitives: Sequence[Primitive]) -> list[int]:
    """For each primitive, the depth of the shallowest tree that has it as its root."""
    heights: dict[int, int] = {}
    by_type: dict[str, int] = {}
    for level in range(1, len(primitives) + 1):
        for number, primitive in enumerate(primitives):
            if all(by_type.get(argument, math.inf) < level for argument in primitive.takes):
                heights.setdefault(number, level)
                by_type.setdefault(primitive.returns, level)
    for primitive in primitives:
        for argument in primitive.takes:
            if argument not in by_type:
                raise TurtleGPError(f"no tree of type {argument!r} can end; give it a leaf")
    return [heights[number] for number in range(len(primitives))]


def _pick(options: Sequence[_Option], rng: Rng) -> _Option:
    return options[int(rng.random() * len(options))]
