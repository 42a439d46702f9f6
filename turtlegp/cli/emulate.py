"""`turtlegp emulate`."""

from __future__ import annotations

import re
import sys
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from turtlegp.cli.terminal import json_option, say, say_json
from turtlegp.errors import BridgeError
from turtlegp.files import read_bytes
from turtlegp.text import counted, game_time

if TYPE_CHECKING:
    from turtlegp.bridge.emulator import Ending, Turtle

_PATH = click.Path(path_type=Path)
_GIFT = re.compile(r"([\w:./-]+)=(\d{1,9})", re.ASCII)
_CHANGE = re.compile(r"(-?\d{1,6}),(-?\d{1,6}),(-?\d{1,6})=(.+)", re.ASCII)


@click.command("emulate")
@click.argument("words", metavar="[LINE]...", nargs=-1)
@click.option("--plan", type=_PATH, help="Keep the chest stocked for this plan.")
@click.option("--give", metavar="ITEM=COUNT", multiple=True, help="Put items in the chest.")
@click.option("--copy", type=_PATH, multiple=True, help="Put a file on the turtle's disk.")
@click.option("--site", metavar="FILE", help="Stand a finished schematic on the site.")
@click.option("--set", "changes", metavar="X,Y,Z=BLOCK", multiple=True, help="Change a cell.")
@click.option("--world", type=_PATH, help="Load this world if it exists, and save it at the end.")
@click.option(
    "--facing",
    type=click.Choice(["north", "east", "south", "west"], case_sensitive=False),
    help="The way that a new turtle faces.  [default: east]",
)
@click.option(
    "--loader",
    type=click.Choice(["forge", "fabric"], case_sensitive=False),
    help="Whose way of taking from chests to follow.  [default: forge]",
)
@click.option("--unlimited-fuel", is_flag=True, help="Play on a server where turtles need none.")
@click.option("--command-computer", is_flag=True, help="Be one, in the turtle's place.")
@click.option("--rom", type=_PATH, help="Boot the real CraftOS, from the mod's .jar.")
@json_option
def command(
    words: tuple[str, ...],
    plan: Path | None,
    give: tuple[str, ...],
    copy: tuple[Path, ...],
    site: str | None,
    changes: tuple[str, ...],
    world: Path | None,
    rom: Path | None,
    as_json: bool,
    **settings: Any,
) -> None:
    """Run an emulated turtle, and show its screen.

    LINE is typed into its shell, such as the `wget run` line that `turtlegp build` prints. With
    none, lines are read from standard input. Positions are ahead, up and right of its start.

    \b
    Examples:
      turtlegp emulate --plan house-build wget run http://127.0.0.1:8642/TOKEN
      turtlegp emulate --plan house-build --copy house-build/build.lua build
      turtlegp emulate --world house-build/emulated-world.json --set 3,0,2=air ""
    """
    from turtlegp.bridge.emulator import save_world

    given = {name: value for name, value in settings.items() if value}
    turtle = _make_turtle(world, rom, given)
    _set_up_site(turtle, site, plan, changes)
    _hand_over(turtle, give, copy)
    turtle.screen.on_line = lambda line: say(line, err=as_json)
    try:
        ending = _run_lines(turtle, words)
    finally:
        if world is not None:
            save_world(turtle, world)
    _report(turtle, ending, as_json=as_json)


def _make_turtle(world: Path | None, rom: Path | None, settings: dict[str, Any]) -> Turtle:
    from turtlegp.bridge.emulator import Settings, Turtle, load_world

    if world is None or not world.exists():
        return Turtle(Settings(rom=rom, **settings))
    if "facing" in settings:
        raise click.UsageError(f"the turtle in {world} is placed already; leave --facing out")
    return load_world(world, rom=rom, **settings)


def _set_up_site(
    turtle: Turtle, site: str | None, plan: Path | None, changes: tuple[str, ...]
) -> None:
    from turtlegp.bridge.emulator import stock
    from turtlegp.plan.storage import load_plan
    from turtlegp.schematic.loading import load_target

    if site is not None:
        turtle.set_blocks(load_target(site).area)
    if plan is not None:
        stock(turtle, load_plan(plan))
    for change in changes:
        if not (match := _CHANGE.fullmatch(change.replace(" ", ""))):
            raise click.UsageError(f"--set takes a cell and a block, such as 3,0,2=air: {change!r}")
        turtle.set_block((int(match[1]), int(match[2]), int(match[3])), match[4])


def _hand_over(turtle: Turtle, gifts: tuple[str, ...], files: tuple[Path, ...]) -> None:
    for gift in gifts:
        if not (match := _GIFT.fullmatch(gift)):
            raise click.UsageError(f"--give takes an item and a count, such as coal=8: {gift!r}")
        if turtle.chest.add(match[1], int(match[2])):
            raise BridgeError(f"the chest has no room for {gift}; give less")
    for file in files:
        content = read_bytes(file, limit=turtle.disk.capacity, error=BridgeError)
        turtle.disk.write(file.name, content.decode("latin-1"))


def _run_lines(turtle: Turtle, words: tuple[str, ...]) -> Ending:
    """Boot, which runs any startup files, then type each line until one does not come back."""
    ending = turtle.resume()
    for line in [" ".join(words)] if words else sys.stdin:
        if ending.kind in ("waiting", "stopped"):
            break
        if line := line.strip():
            ending = turtle.run(line.encode("utf-8", "replace").decode("latin-1"))
    return ending


def _report(turtle: Turtle, ending: Ending, *, as_json: bool) -> None:
    counters = turtle.counters
    if as_json:
        state = {"pose": turtle.pose, "blocks": len(turtle.blocks())}
        say_json({"ending": ending.kind, "error": ending.error, **state, **asdict(counters)})
    else:
        say(
            f"The turtle made {counted(counters.moves, 'move')}, {counted(counters.turns, 'turn')},"
            f" {counted(counters.places, 'place')} and {counted(counters.digs, 'dig')},"
            f" in {game_time(counters.ticks)} of game time."
        )
    if ending.error:
        raise BridgeError(f"the turtle's program stopped: {ending.error}")
    if ending.kind == "waiting":
        raise BridgeError(
            "the turtle is waiting, as its screen says; supply it with --plan or --give"
        )
