"""The functions through which the ROM reaches the emulated hardware."""

from __future__ import annotations

import time
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from turtlegp.bridge.emulator.disk import Disk, tidy
from turtlegp.bridge.emulator.keyboard import KEYS
from turtlegp.bridge.emulator.minecraft.items import stack_size
from turtlegp.bridge.emulator.peripherals import Peripherals
from turtlegp.bridge.emulator.refusal import Refusal
from turtlegp.bridge.emulator.scheduler import TICKS_PER_SECOND
from turtlegp.bridge.emulator.tasks import Tasks

if TYPE_CHECKING:
    from turtlegp.bridge.emulator.computer import Computer

_BYTES = "latin-1"


def natives_of(computer: Computer) -> dict[str, Any]:
    """Everything that rom/start.lua is given."""
    settings, scheduler = computer.settings, computer.scheduler
    screen, network, release = computer.screen, computer.network, settings.version
    return {
        "computer_id": computer.id,
        "host": release.host,
        "has_raw_text": release.has_raw_text,
        "always_shows_nbt": release.always_shows_nbt,
        "explains_downloads": release.explains_downloads,
        "shows_upgrades": release.shows_upgrades,
        "keys": lambda: KEYS,
        "is_turtle": not settings.command_computer,
        "has_craftos": settings.rom is not None,
        "has_http": settings.http,
        "prompt": computer.reach_prompt,
        "power_off": computer.shut_down,
        "ticks": lambda: computer.game.clock.now,
        "real_time": lambda: time.time() + computer.skipped_ticks / TICKS_PER_SECOND,
        "queue_event": scheduler.queue_event,
        "start_timer": scheduler.start_timer,
        "cancel_timer": scheduler.cancel_timer,
        "screen_size": lambda: (screen.width, screen.height),
        "cursor": lambda: (screen.column, screen.row),
        "move_cursor": screen.move_cursor,
        "write_text": screen.write,
        "scroll": screen.scroll,
        "clear": screen.clear,
        "clear_line": screen.clear_line,
        "is_open": network.is_open,
        "await_reply": network.await_reply,
        "close_socket": network.close,
        "check_room": _refusable(computer, network.check_room),
        "request": _refusable(computer, network.request),
        "open_socket": _refusable(computer, network.open),
        "send": _refusable(computer, network.send),
        **_disk_natives(computer),
        **_body_natives(computer),
    }


def _refusable(computer: Computer, function: Callable[..., Any]) -> Callable[..., tuple[Any, Any]]:
    """Make a function answer as `pcall` does, and do nothing once the power is off."""

    def call(*arguments: Any) -> tuple[Any, Any]:
        try:
            return (True, function(*arguments)) if computer.is_on else (None, None)
        except Refusal as refusal:
            return False, str(refusal)

    return call


def _disk_natives(computer: Computer) -> dict[str, Any]:
    disk = computer.disk

    def mount(path: str) -> Disk:
        return computer.rom if tidy(path).partition("/")[0] == "rom" else disk

    def changing(name: str, change: Callable[..., None]) -> Callable[..., None]:
        def call(*arguments: Any) -> None:
            if computer.survives_write(name):
                change(*arguments)

        return call

    def write_at(path: str, offset: int, text: str) -> None:
        is_whole = computer.survives_write("write")
        disk.write_at(path, offset, text if is_whole else text[: len(text) // 2])

    def move_by_copying(source: str, destination: str) -> None:
        changing("move", disk.copy)(source, destination)
        if computer.is_on:
            changing("move", disk.delete)(source)

    copies = computer.settings.version.moves_by_copying
    refusable: dict[str, Callable[..., Any]] = {
        "names": lambda path: mount(path).names(path) + ([] if tidy(path) else ["rom"]),
        "size": lambda path: mount(path).size(path),
        "read": lambda path: mount(path).read(path),
        "write_at": write_at,
        "create": changing("open", lambda path: disk.write(path, "")),
        "make_folder": changing("makeDir", disk.make_folder),
        "delete": changing("delete", disk.delete),
        "move": move_by_copying if copies else changing("move", disk.move),
        "copy": changing("copy", disk.copy),
    }
    return {
        "tidy": tidy,
        "encode": lambda text: text.encode().decode(_BYTES),
        "decode": _decode,
        "exists": lambda path: mount(path).exists(path),
        "is_folder": lambda path: mount(path).is_folder(path),
        "disk_space": lambda: (max(disk.capacity - disk.used, 0), disk.capacity),
        **{name: _refusable(computer, function) for name, function in refusable.items()},
    }


def _decode(text: str) -> str:
    """UTF-8 as older releases hand it to Lua: a byte for each character, or else `?`."""
    characters = text.encode(_BYTES).decode("utf-8", "replace")
    return characters.encode(_BYTES, "replace").decode(_BYTES)


def _body_natives(computer: Computer) -> dict[str, Any]:
    body, settings, scheduler = computer.body, computer.settings, computer.scheduler
    peripherals = Peripherals(computer)
    tasks = Tasks(body, peripherals)

    def count_and_limit(slot: int) -> tuple[int, int]:
        stack = body.inventory.slots[slot]
        return (stack.size, stack_size(stack.name)) if stack else (0, 64)

    def tank() -> tuple[object, object]:
        unlimited = ("unlimited", "unlimited")
        return unlimited if settings.unlimited_fuel else (body.fuel, settings.fuel_limit)

    # After a cut during a write, Lua runs on until it yields. It must then start nothing.
    def command(*arguments: Any) -> int | None:
        return scheduler.queue_command(*arguments) if computer.is_on else 0

    def task(name: str, *arguments: Any) -> int:
        return scheduler.queue_task(getattr(tasks, name), *arguments) if computer.is_on else 0

    return {
        "command": command,
        "task": task,
        "peripheral_type": peripherals.type_of,
        "local_name": peripherals.local_name,
        "remote_names": peripherals.remote_names,
        "call_turtle": peripherals.call_turtle,
        "selected": lambda: body.selected,
        "count_and_limit": count_and_limit,
        "item": lambda slot: tuple(body.inventory.slots[slot] or (None,)),
        "tank": tank,
        "position": lambda: body.world.coordinates(body.cell),
    }
