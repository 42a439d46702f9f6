"""The player's part: pasting the line, and looking after the chest as told and no further."""

import random
import threading
from collections import Counter, deque
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import Future
from contextlib import contextmanager

from turtlegp.bridge.emulator.crew import Crew
from turtlegp.bridge.emulator.inventory import Inventory
from turtlegp.bridge.emulator.minecraft.items import stack_size
from turtlegp.bridge.emulator.turtle import Turtle
from turtlegp.errors import BridgeError

# Nobody will bring a turtle what is not on its list.
_PATIENCE_SECONDS = 120
_EXIT_SECONDS = 3
# How a turtle asks for something on its screen, and how it takes that back.
_REQUESTS, _SATISFIED = ("Put ", "I still need", "no room"), "Going on."


def supply(
    turtle: Turtle | Crew,
    *deliveries: Mapping[str, int],
    takes_spoil: bool = False,
    tops_up: Sequence[str] = (),
) -> None:
    """Bring some batches of items: the first now, and each next when a turtle sleeps and it fits.

    With no chest they go into the turtle. This replaces what the player was told before.

    Args:
        takes_spoil: Whether to take all that is not in the batches out of a chest that is full.
            The player then does nothing until a turtle asks, so as to leave it the room.
        tops_up: The items of which to bring another stack whenever there is none left.
    """
    game = turtle.game
    containers = game.supply or [turtle.turtles[0].inventory]
    listed = sum(map(Counter, deliveries), Counter[str]())
    game.deliveries = deque(map(Counter, deliveries))

    def deliver() -> bool:
        if is_whole := bool(game.deliveries) and _load(containers, game.deliveries[0]):
            game.deliveries.popleft()
        return is_whole

    def attend() -> None:
        """Do one thing, so that the next batch does not take the room that the turtle waits for."""
        if takes_spoil and not any(map(_is_asking, turtle.turtles)):
            return
        is_full = sum(chest.slots.count(None) for chest in containers) <= 1
        if takes_spoil and is_full and _take_surplus(containers, listed):
            return
        gone = (name for name in tops_up if not any(name in one.counts() for one in containers))
        stacks = Counter({name: stack_size(name) for name in gone})
        if not stacks or not _load(containers, stacks):
            deliver()

    # A store is filled once, with everything.
    while deliver() and game.settings.store:
        pass
    for member in turtle.turtles:
        member.on_idle(attend)


def _shown(turtle: Turtle) -> str:
    return " ".join(" ".join(turtle.screen.lines()).split())


def _is_asking(turtle: Turtle) -> bool:
    """Whether its screen asks for anything. A turtle also sleeps while sand falls."""
    shown = _shown(turtle).rpartition(_SATISFIED)[2]
    return any(words in shown for words in _REQUESTS)


def _load(containers: Sequence[Inventory], items: Counter[str]) -> bool:
    """Move what fits into the containers, but for one free slot. Returns whether that was all."""
    slots = [(chest, slot) for chest in containers for slot in chest.order()]
    used = [(chest, slot) for chest, slot in slots if chest.slots[slot]]
    free = [(chest, slot) for chest, slot in slots if not chest.slots[slot]][:-1]
    if len(containers) > 1:
        random.Random(0).shuffle(free)
    for name in items:
        for chest, slot in used + free:
            if items[name]:
                items[name] = chest.add(name, items[name], slots=[slot])
    return not items.total()


def _take_surplus(containers: Sequence[Inventory], listed: Counter[str]) -> bool:
    """Take out all that is not listed. Returns whether there was any."""
    allowed, taken = listed.copy(), 0
    for chest in containers:
        for name, count in chest.counts().items():
            kept = min(count, allowed[name])
            chest.remove(name, count - kept)
            allowed[name] -= kept
            taken += count - kept
    return taken > 0


@contextmanager
def paste_into(turtle: Turtle | Crew, line: str) -> Iterator[Callable[[], None]]:
    """Run a line on every turtle in the background. Yields a check that raises if they gave up."""
    ended: Future[object] = Future()
    # The host may take minutes to plan a repair.
    turtle.game.waits_for_host = True

    def run() -> None:
        try:
            ended.set_result(turtle.run(line, restart=True, patience=_PATIENCE_SECONDS))
        except Exception as error:
            ended.set_exception(error)

    def check() -> None:
        if ended.done():
            ended.result()
            raise BridgeError(_last_words(turtle.turtles))

    thread = threading.Thread(target=run, daemon=True)
    thread.start()
    try:
        yield check
        thread.join(_EXIT_SECONDS)
    finally:
        if thread.is_alive():
            turtle.stop()
            thread.join()
        turtle.game.waits_for_host = False


def _last_words(turtles: Sequence[Turtle]) -> str:
    screens = [_shown(turtle) for turtle in turtles]
    if len(screens) == 1:
        return f"the emulated turtle stopped, showing: {screens[0]}"
    shown = "; ".join(f"turtle {place}: {screen}" for place, screen in enumerate(screens))
    return f"the emulated turtles stopped, showing: {shown}"
