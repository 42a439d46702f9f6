"""An emulated turtle and its world as a JSON file, as the game would save them."""

import json
from collections import defaultdict
from dataclasses import asdict
from pathlib import Path
from typing import Any

from turtlegp.bridge.emulator.geometry import COMPASS, Cell
from turtlegp.bridge.emulator.inventory import Inventory, Stack
from turtlegp.bridge.emulator.settings import Settings
from turtlegp.bridge.emulator.states import state
from turtlegp.bridge.emulator.turtle import Turtle
from turtlegp.errors import BridgeError
from turtlegp.files import write_atomically
from turtlegp.formats import Format
from turtlegp.world.blocks import Block

_FORMAT = Format(
    "emulated world", "turtlegp-emulated-world", "delete it or name another", BridgeError
)
_LARGEST_FILE = 256 << 20


def save_world(turtle: Turtle, path: Path) -> None:
    """Save everything that outlives a power cut."""
    body, disk = turtle.computer.body, turtle.disk
    blocks: defaultdict[str, list[int]] = defaultdict(list)
    for cell, block in body.world.cells.items():
        blocks[str(Block.of(block.name, block.properties))] += cell
    document = {
        **_FORMAT.header(),
        "settings": {key: value for key, value in asdict(turtle.settings).items() if key != "rom"},
        "cell": body.cell,
        "heading": body.heading,
        "fuel": body.fuel,
        "selected": body.selected,
        "upgrades": body.upgrades,
        "slots": body.inventory.slots,
        "disk": {name: None if disk.is_folder(name) else disk.read(name) for name in disk.paths()},
        "containers": [[cell, chest.slots] for cell, chest in body.world.containers.items()],
        "litter": list(body.world.litter.items()),
        "blocks": blocks,
    }
    write_atomically(path, json.dumps(document, separators=(",", ":")))


def load_world(path: Path, **changes: Any) -> Turtle:
    """A saved turtle, switched off and with fresh counters. Keywords change its `Settings`."""
    document = _FORMAT.read(path, limit=_LARGEST_FILE)
    with _FORMAT.decoding(path):
        turtle = Turtle(Settings(**document["settings"] | {"rom": None} | changes))
        _restore_turtle(turtle, document)
        _restore_world(turtle, document)
    return turtle


def _cell(numbers: list[Any]) -> Cell:
    x, y, z = map(int, numbers)
    return x, y, z


def _slots(rows: list[Any]) -> list[Stack | None]:
    return [Stack(str(row[0]), int(row[1]), row[2]) if row else None for row in rows]


def _restore_turtle(turtle: Turtle, document: dict[str, Any]) -> None:
    body = turtle.computer.body
    body.cell, body.fuel = _cell(document["cell"]), int(document["fuel"])
    body.heading = COMPASS[COMPASS.index(document["heading"])]
    body.selected = range(16).index(document["selected"])
    body.upgrades = {side: str(document["upgrades"][side]) for side in body.upgrades}
    body.inventory.slots = _slots([document["slots"][slot] for slot in range(16)])
    for name, content in document["disk"].items():
        if content is None:
            turtle.disk.make_folder(name)
        else:
            turtle.disk.write(name, content)


def _restore_world(turtle: Turtle, document: dict[str, Any]) -> None:
    world = turtle.computer.body.world
    world.cells.clear()
    for text, numbers in document["blocks"].items():
        block = Block.parse(text)
        cells = zip(numbers[0::3], numbers[1::3], numbers[2::3], strict=True)
        world.cells.update(dict.fromkeys(cells, state(block.name, block.state)))
    for cell, rows in document["containers"]:
        world.containers.setdefault(_cell(cell), Inventory(0)).slots = _slots(rows)
    for cell, counts in document["litter"]:
        world.litter[_cell(cell)].update({name: int(count) for name, count in counts.items()})
