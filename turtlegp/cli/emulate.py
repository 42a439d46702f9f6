"""`turtlegp emulate`."""

from __future__ import annotations

import re
import sys
from contextlib import nullcontext
from dataclasses import asdict
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from turtlegp.cli.sections import SectionedCommand, section
from turtlegp.cli.terminal import json_option, say, say_json
from turtlegp.errors import BridgeError
from turtlegp.files import read_bytes
from turtlegp.text import counted, game_time

if TYPE_CHECKING:
    from turtlegp.bridge.emulator import Crew, Ending, Turtle
    from turtlegp.plan.model import Plan

_PATH = click.Path(path_type=Path)
_GIFT = re.compile(r"([\w:./-]+)=(\d{1,9})", re.ASCII)
_CHANGE = re.compile(r"(-?\d{1,6}),(-?\d{1,6}),(-?\d{1,6})=(.+)", re.ASCII)
_LANDSCAPE_SIZE = (48, 1, 48)


@click.command("emulate", cls=SectionedCommand)
@click.argument("words", metavar="[LINE]...", nargs=-1)
@click.option("--world", type=_PATH, help="Load this world if it exists, and save it at the end.")
@click.option("--trace", type=_PATH, help="Write each move, turn, place and dig to this file.")
@click.option("--press", metavar="KEY", multiple=True, help="Press this key when the turtle waits.")
@json_option
@section(
    "The site",
    click.option("--plan", type=_PATH, help="Keep the chest stocked for this plan."),
    click.option("--give", metavar="ITEM=COUNT", multiple=True, help="Put items in the chest."),
    click.option("--copy", type=_PATH, multiple=True, help="Put a file on the turtle's disk."),
    click.option("--site", metavar="FILE", help="Stand a finished schematic on the site."),
    click.option(
        "--landscape",
        type=int,
        metavar="SEED",
        help="Cover the site with hills, trees and flowers.",
    ),
    click.option("--set", "changes", metavar="X,Y,Z=BLOCK", multiple=True, help="Change a cell."),
)
@section(
    "A new world",
    click.option(
        "--facing",
        type=click.Choice(["north", "east", "south", "west"], case_sensitive=False),
        help="The way that a new turtle faces.  [default: east]",
    ),
    click.option(
        "--turtles",
        type=click.IntRange(1, 32),
        metavar="N",
        help="Stand a row of turtles, with a store.  [default: as the plan has, or 1]",
    ),
    click.option(
        "--store",
        type=click.IntRange(1, 1000),
        metavar="N",
        help="Stand this many barrels on a wired network, in place of the chest.",
    ),
)
@section(
    "The game",
    click.option("--release", metavar="VERSION", help="Of CC: Tweaked.  [default: 1.113.1]"),
    click.option("--minecraft", metavar="VERSION", help="[default: the plan's, or 1.21.1]"),
    click.option(
        "--loader",
        type=click.Choice(["forge", "fabric"], case_sensitive=False),
        help="Whose way of taking from chests to follow.  [default: forge]",
    ),
    click.option(
        "--round-trip",
        type=click.FloatRange(0, 60),
        metavar="SECONDS",
        help="The game time that the host takes to answer.  [default: 0.05 for a crew]",
    ),
    click.option(
        "--unlimited-fuel", is_flag=True, help="Play on a server where turtles need none."
    ),
    click.option("--command-computer", is_flag=True, help="Be one, in the turtle's place."),
    click.option("--rom", type=_PATH, help="Boot the real CraftOS, from the mod's .jar."),
)
def command(
    words: tuple[str, ...],
    world: Path | None,
    trace: Path | None,
    press: tuple[str, ...],
    plan: Path | None,
    give: tuple[str, ...],
    copy: tuple[Path, ...],
    site: str | None,
    landscape: int | None,
    changes: tuple[str, ...],
    turtles: int | None,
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
      turtlegp emulate --world hills.json --landscape 7 ""
    """
    from turtlegp.bridge.emulator import save_world
    from turtlegp.plan.storage import load_plan

    given = {name: it for name, it in settings.items() if it is not None and it is not False}
    planned = load_plan(plan) if plan else None
    emulated = _make_turtles(world, planned, turtles, given)
    _set_up_site(emulated, planned, site, landscape, changes)
    _hand_over(emulated, give, copy)
    for place, turtle in enumerate(emulated.turtles):
        prefix = f"[{place}] " if len(emulated.turtles) > 1 else ""
        turtle.screen.on_line = partial(_show, prefix, err=as_json)
    try:
        with emulated.tracing(trace) if trace else nullcontext():
            ending = _run_lines(emulated, words, list(press))
    finally:
        if world is not None:
            save_world(emulated, world)
    _report(emulated, ending, as_json=as_json)


def _show(prefix: str, line: str, *, err: bool) -> None:
    say(prefix + line, err=err)


def _make_turtles(
    world: Path | None, plan: Plan | None, count: int | None, settings: dict[str, Any]
) -> Turtle | Crew:
    from turtlegp.bridge import emulator

    if world is not None and world.exists():
        for flag, value in {**settings, "turtles": count}.items():
            if flag in ("facing", "store", "turtles") and value:
                raise click.UsageError(f"{world} is set up already; leave --{flag} out")
        loaded = emulator.load_turtles(world, **settings)
        if plan is not None:
            emulator.stock(loaded, plan)
        return loaded
    game = emulator.Settings(**settings)
    if plan is None:
        return emulator.Crew(count, game) if count and count > 1 else emulator.Turtle(game)
    if count not in (None, len(plan.crew) or 1):
        raise click.UsageError(
            f"the plan is for {counted(len(plan.crew) or 1, 'turtle')}; leave --turtles out"
        )
    return (emulator.stocked_crew if plan.crew else emulator.stocked_turtle)(plan, game)


def _set_up_site(
    emulated: Turtle | Crew,
    plan: Plan | None,
    site: str | None,
    landscape: int | None,
    changes: tuple[str, ...],
) -> None:
    from turtlegp.bridge.emulator import add_landscape
    from turtlegp.schematic.loading import load_target

    if landscape is not None:
        add_landscape(emulated, landscape, plan.target.area.size if plan else _LANDSCAPE_SIZE)
    if site is not None:
        emulated.set_blocks(load_target(site).area)
    for change in changes:
        if not (match := _CHANGE.fullmatch(change.replace(" ", ""))):
            raise click.UsageError(f"--set takes a cell and a block, such as 3,0,2=air: {change!r}")
        emulated.set_block((int(match[1]), int(match[2]), int(match[3])), match[4])


def _hand_over(emulated: Turtle | Crew, gifts: tuple[str, ...], files: tuple[Path, ...]) -> None:
    for gift in gifts:
        if not (match := _GIFT.fullmatch(gift)):
            raise click.UsageError(f"--give takes an item and a count, such as coal=8: {gift!r}")
        left = int(match[2])
        for container in emulated.game.supply:
            left = container.add(match[1], left)
        if left:
            raise BridgeError(f"the chest has no room for {gift}; give less")
    for file in files:
        content = read_bytes(file, limit=emulated.settings.disk_bytes, error=BridgeError)
        for turtle in emulated.turtles:
            turtle.disk.write(file.name, content.decode("latin-1"))


def _run_lines(emulated: Turtle | Crew, words: tuple[str, ...], keys: list[str]) -> Ending:
    """Boot, which runs any startup files, then type each line until one does not come back."""

    def answered(endings: Ending | list[Ending]) -> Ending:
        while (ending := _worst(endings)).kind == "waiting" and keys:
            key = keys.pop(0)
            for turtle in emulated.turtles:
                turtle.press(key)
            endings = emulated.resume()
        return ending

    ending = answered(emulated.resume())
    for line in [" ".join(words)] if words else sys.stdin:
        if ending.kind in ("waiting", "stopped"):
            break
        if line := line.strip():
            ending = answered(emulated.run(line.encode("utf-8", "replace").decode("latin-1")))
    return ending


def _worst(endings: Ending | list[Ending]) -> Ending:
    """The ending that speaks for a crew: an error first, as it may be why the others wait."""
    if not isinstance(endings, list):
        return endings
    return max(endings, key=lambda ending: (bool(ending.error), ending.kind != "finished"))


def _report(emulated: Turtle | Crew, ending: Ending, *, as_json: bool) -> None:
    counters, poses = emulated.counters, [turtle.pose for turtle in emulated.turtles]
    if as_json:
        state = {"pose": poses[0], "poses": poses, "blocks": len(emulated.blocks())}
        say_json({"ending": ending.kind, "error": ending.error, **state, **asdict(counters)})
    else:
        say(
            f"The {'turtles' if poses[1:] else 'turtle'} made {counted(counters.moves, 'move')},"
            f" {counted(counters.turns, 'turn')}, {counted(counters.places, 'place')} and"
            f" {counted(counters.digs, 'dig')}, in {game_time(counters.ticks)} of game time."
        )
    if ending.error:
        raise BridgeError(f"the turtle's program stopped: {ending.error}")
    if ending.kind == "waiting":
        raise BridgeError(
            "the turtle is waiting, as its screen says; supply it with --plan or --give"
        )
