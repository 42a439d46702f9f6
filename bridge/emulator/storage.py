"""Emulated turtles and their world as a JSON file, as the game would save them."""

import json
from collections import Counter, defaultdict
from dataclasses import asdict
from pathlib import Path
from typing import Any

from turtlegp.bridge.emulator.crew import Crew
from turtlegp.bridge.emulator.game import Game
from turtlegp.bridge.emulator.geometry import COMPASS, Cell
from turtlegp.bridge.emulator.inventory import Inventory, Stack
from turtlegp.bridge.emulator.minecraft.containers import new_inventory
from turtlegp.bridge.emulator.minecraft.mods import ModBlock
from turtlegp.bridge.emulator.minecraft.states import State, state
from turtlegp.bridge.emulator.settings import Settings
from turtlegp.bridge.emulator.turtle import Turtle
from turtlegp.errors import BridgeError
from turtlegp.files import write_atomically
from turtlegp.formats import Document, Format
from turtlegp.world.blocks import Block

_TURTLE_KEYS = ("cell", "heading", "fuel", "selected", "upgrades", "slots", "disk")
_LARGEST_FILE = 256 << 20


def _list_the_turtle(document: Document) -> Document:
    """Version 1 had one turtle, and neither signs' texts nor modems."""
    turtle = {key: document[key] for key in _TURTLE_KEYS}
    turtle |= {"id": document["settings"].get("computer_id", 1), "placed": True}
    return document | {"turtles": [turtle], "texts": [], "peripherals": []}


_FORMAT = Format(
    "emulated world",
    "turtlegp-emulated-world",
    "delete it or name another",
    BridgeError,
    (_list_the_turtle,),
)


def save_world(turtle: Turtle | Crew, path: Path) -> None:
    """Save everything that outlives a power cut, for one turtle or a crew."""
    world = turtle.game.world
    blocks: defaultdict[str, list[int]] = defaultdict(list)
    for cell, block in world.cells.items():
        blocks[_text(block)] += cell
    document = {
        **_FORMAT.header(),
        "settings": {key: value for key, value in asdict(turtle.settings).items() if key != "rom"},
        "turtles": [_encode_turtle(Turtle.of(computer)) for computer in turtle.game.computers],
        "containers": [[cell, chest.slots] for cell, chest in world.containers.items()],
        "litter": list(world.litter.items()),
        "texts": list(world.texts.items()),
        "peripherals": [[*port, name] for port, name in world.wiring.names.items()],
        "mods": [[_text(mod.sample), *mod[1:]] for mod in world.mods.values()],
        "blocks": blocks,
    }
    write_atomically(path, json.dumps(document, separators=(",", ":")))


def load_world(path: Path, **changes: Any) -> Turtle:
    """A saved turtle, switched off and with fresh counters. Keywords change its `Settings`.

    Of a saved crew, this is the first turtle, with the others standing where they were.
    """
    return load_turtles(path, **changes).turtles[0]


def load_turtles(path: Path, **changes: Any) -> Turtle | Crew:
    """Whichever was saved, a turtle or a crew. As `load_world`."""
    document = _FORMAT.read(path, limit=_LARGEST_FILE)
    with _FORMAT.decoding(path):
        stored = document["settings"].items()
        fields: Document = {key: tuple(it) if isinstance(it, list) else it for key, it in stored}
        fields |= {"rom": None} | changes
        settings = Settings(**fields)
        ids = [int(saved["id"]) for saved in document["turtles"]]
        loaded = Turtle(settings) if len(ids) == 1 else Crew(len(ids), settings, ids=ids)
        loaded.game.world.turtles.clear()
        for turtle, saved in zip(loaded.turtles, document["turtles"], strict=True):
            _restore_turtle(turtle, saved)
        _restore_world(loaded.game, document)
    return loaded


def _encode_turtle(turtle: Turtle) -> Document:
    body, disk = turtle.computer.body, turtle.disk
    return {
        "id": turtle.computer.id,
        "placed": body.is_placed,
        "cell": body.cell,
        "heading": body.heading,
        "fuel": body.fuel,
        "selected": body.selected,
        "upgrades": body.upgrades,
        "slots": body.inventory.slots,
        "disk": {name: None if disk.is_folder(name) else disk.read(name) for name in disk.paths()},
    }


def _text(block: State) -> str:
    return str(Block.of(block.name, block.properties))


def _state(text: str) -> State:
    block = Block.parse(text)
    return state(block.name, block.state)


def _cell(numbers: list[Any]) -> Cell:
    x, y, z = map(int, numbers)
    return x, y, z


def _slots(rows: list[Any]) -> list[Stack | None]:
    return [Stack(str(row[0]), int(row[1]), row[2]) if row else None for row in rows]


def _restore_turtle(turtle: Turtle, saved: Document) -> None:
    body = turtle.computer.body
    body.cell, body.fuel = _cell(saved["cell"]), int(saved["fuel"])
    body.heading = COMPASS[COMPASS.index(saved["heading"])]
    body.selected = range(16).index(saved["selected"])
    body.upgrades = {side: str(saved["upgrades"][side]) for side in body.upgrades}
    body.inventory.slots = _slots([saved["slots"][slot] for slot in range(16)])
    if saved["placed"]:
        body.world.turtles[body.cell] = body
    for name, content in saved["disk"].items():
        if content is None:
            turtle.disk.make_folder(name)
        else:
            turtle.disk.write(name, content)


def _restore_world(game: Game, document: Document) -> None:
    world = game.world
    world.cells.clear()
    for text, numbers in document["blocks"].items():
        cells = zip(numbers[0::3], numbers[1::3], numbers[2::3], strict=True)
        found = _state(text)
        for cell in cells:
            world[cell] = found
    supply, world.containers = world.containers, {}
    for numbers, rows in document["containers"]:
        cell = _cell(numbers)
        inventory = supply.get(cell) or new_inventory(world[cell].name) or Inventory(0)
        world.containers[cell], inventory.slots = inventory, _slots(rows)
    for cell, counts in document["litter"]:
        world.litter[_cell(cell)] = Counter({name: int(count) for name, count in counts.items()})
    world.texts = {_cell(cell): tuple(map(str, lines)) for cell, lines in document["texts"]}
    for text, item, facing, axis in document.get("mods", ()):
        world.define(ModBlock(_state(text), str(item), facing, axis))
    names = {(_cell(cell), str(side)): str(name) for cell, side, name in document["peripherals"]}
    world.wiring.restore(names)
