"""The tables that stand before the program in build.lua. Each value is a piece of Lua."""

import textwrap
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import asdict
from itertools import pairwise

import numpy as np

from turtlegp.codegen.bundle import quote, quote_bytes
from turtlegp.codegen.packing import spell
from turtlegp.plan.model import Load, Plan
from turtlegp.rules.families import family_of
from turtlegp.rules.items import material
from turtlegp.rules.orientation import is_fussy
from turtlegp.world.commands import Footprint, Item
from turtlegp.world.finish import Finish
from turtlegp.world.geometry import Position
from turtlegp.world.site import Mask

PICKAXE = "minecraft:diamond_pickaxe"
_LINE_WIDTH = 100
_MOST_READABLE_LOADS = 5
_ENDING_DIGITS = 70


def numbers(values: Iterable[Iterable[int]]) -> str:
    """Rows of numbers as one text, for a long string."""
    return textwrap.fill(" ".join(str(number) for row in values for number in row), _LINE_WIDTH)


def runs(filled: Mask) -> str:
    """The lengths of the runs of free and of filled cells by turns, free ones first."""
    edges = np.flatnonzero(np.diff(filled.ravel(), prepend=False, append=False))
    return numbers([np.diff(edges, prepend=0).tolist()])


def names(plan: Plan) -> list[str]:
    """The items' names, without the game's own namespace."""
    return [
        quote(name.removeprefix("minecraft:") if name.count(":") == 1 else name)
        for name in (item.name for item in plan.items)
    ]


def loads(schedule: Sequence[Load]) -> list[list[str]]:
    """The fields of each load."""
    return [
        [
            f"at = {load.at}",
            f"fuel = {load.fuel}",
            ",".join(f"{item},{count}" for item, count in sorted(load.items.items())),
        ]
        for load in schedule
    ]


def packed_loads(schedule: Sequence[Load]) -> str:
    """Many loads as the text that lua/runtime/loads.lua reads, or "" for a few."""
    if len(schedule) <= _MOST_READABLE_LOADS:
        return ""
    values: list[int] = []
    for last, load in zip([0, *(load.at for load in schedule)], schedule, strict=False):
        values += load.at - last, load.fuel, len(load.items)
        for before, item in pairwise([0, *sorted(load.items)]):
            values += item - before, load.items[item]
    return "".join(spell(value, _ENDING_DIGITS) for value in values)


def traits(plan: Plan) -> dict[str, list[int]]:
    """The numbers of the items with each trait that lua/runtime/items.lua knows."""
    fragile, found = _fragile_items(plan), defaultdict(list)
    for number, item in enumerate(plan.items):
        if is_fussy(item):
            found["oriented"].append(number)
        if item in fragile:
            found["fragile"].append(number)
        if item.footprint != Footprint.SINGLE:
            found[item.footprint.name.lower()].append(number)
    return found


def _fragile_items(plan: Plan) -> set[Item]:
    """The items whose blocks may fail to stand, flow away or be walked through."""
    fragile = set()
    made_of = {block.name: material(block, fluids=True) for block in plan.target.area.palette}
    pairs = [(name, needed.item) for name, needed in made_of.items() if needed]
    for name, item in pairs + [(item.name, item) for item in plan.items]:
        family = family_of(name)
        if family.support or family.falls or family.cells or family.shape == "replaceable":
            fragile.add(item)
    return fragile


def finishes(plan: Plan) -> list[dict[str, str]]:
    """Each distinct finish, with the cells that get it."""
    cells: defaultdict[Finish, list[Position]] = defaultdict(list)
    for position in sorted(plan.finishes):
        cells[plan.finishes[position]].append(position)
    return [
        {name: _value(name, value) for name, value in asdict(finish).items() if value}
        | {"cells": f"[[{numbers(positions)}]]"}
        for finish, positions in cells.items()
    ]


def _value(name: str, value: str | int) -> str:
    if isinstance(value, int):
        return str(value)
    # The mod reads a sign's text as one character to a byte.
    return quote_bytes(value.encode("latin-1", "replace")) if name == "text" else quote(value)


def options(plan: Plan, *, digs: bool) -> dict[str, str]:
    """The plan's flags and lists, without those that are off or empty."""
    tools = ", ".join(map(quote, [PICKAXE] * digs + list(plan.tools)))
    values = {
        "depth": plan.target.depth and str(plan.target.depth),
        "minecraft": plan.target.minecraft and quote(plan.target.minecraft),
        "clear": plan.clear and "true",
        "skip_missing": plan.skip_missing and "true",
        "tools": tools and f"{{ {tools} }}",
        "avoided": plan.avoided and f"[[{numbers(sorted(plan.avoided))}]]",
    }
    return {name: str(value) for name, value in values.items() if value}
