"""The notation in which `data/` spells the blocks of other editions and versions.

A template such as `{wood}_slab[type={half}]` names fields, each of which is one of:

- another template;
- `[property, bit, choices]`. The choice is picked by a block's value for that property or, where
  blocks are numbered, by the bits of its data value from that one up. `a>b` is the choice `b`,
  called `a` in the file. `*` marks the default, which is otherwise the first; `-` is a gap.
"""

import re
import tomllib
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from importlib.resources import files
from typing import Any, Self

from turtlegp.world.blocks import Block

_SLOT = re.compile(r"\{(\w+)\}")


@dataclass(frozen=True)
class Field:
    """A part of a block's name or state that depends on one of its properties."""

    key: str
    bit: int
    labels: tuple[str, ...]
    texts: tuple[str, ...]
    default: str

    @classmethod
    def parse(cls, key: str, bit: int, choices: str) -> Self:
        """Read a field from its entry in a table."""
        words = choices.split()
        labels = tuple(word.lstrip("*").partition(">")[0] for word in words)
        texts = [word.lstrip("*").rpartition(">")[2] for word in words]
        default = texts[next((i for i, word in enumerate(words) if word[0] == "*"), 0)]
        return cls(key, bit, labels, tuple(default if t == "-" else t for t in texts), default)

    def numbered(self, data: int) -> str:
        """The choice for a data value."""
        index = data >> self.bit & (1 << (len(self.texts) - 1).bit_length()) - 1
        return self.texts[index] if index < len(self.texts) else self.default

    def named(self, state: Mapping[str, str]) -> str:
        """The choice for a block's properties."""
        label = state.get(self.key)
        return self.texts[self.labels.index(label)] if label in self.labels else self.default


class Table:
    """One file of `data/`."""

    def __init__(self, name: str) -> None:
        text = (files(__package__) / "data" / f"{name}.toml").read_text("utf-8")
        self.data: dict[str, Any] = tomllib.loads(text)
        self._fields: dict[str, str | Field] = {
            key: entry if isinstance(entry, str) else Field.parse(*entry)
            for key, entry in self.data["fields"].items()
        }

    def fill(self, template: str, choose: Callable[[Field], str]) -> str:
        """Replace each field with what `choose` picks from it."""

        def filled(slot: re.Match[str]) -> str:
            field = self._fields[slot[1]]
            return self.fill(field if isinstance(field, str) else choose(field), choose)

        return _SLOT.sub(filled, template)

    def block(self, template: str, choose: Callable[[Field], str]) -> Block:
        """The block that a template spells. Its properties may be in several brackets."""
        return Block.parse(self.fill(template, choose).replace("][", ","))
