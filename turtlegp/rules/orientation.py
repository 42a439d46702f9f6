"""The state that a click gives a block."""

from collections.abc import Callable
from functools import cache

from turtlegp.rules.clicks import Click
from turtlegp.rules.comparison import placed_state
from turtlegp.rules.families import PLAIN, family_of, is_double_slab
from turtlegp.rules.items import as_placed
from turtlegp.rules.supports import support_side
from turtlegp.world.blocks import Block
from turtlegp.world.commands import Footprint, Item
from turtlegp.world.geometry import AHEAD, BELOW, DOWN, NAMES, OPPOSITE, SOUTH, UP


def _on_wall(click: Click) -> bool:
    return click.face < UP


def _sixteenths(heading: int) -> str:
    return str((heading - SOUTH) % 4 * 4)


def _mount(click: Click, wall: str) -> str:
    return {UP: "floor", DOWN: "ceiling"}.get(click.face, wall)


# The names that `turns` may use in `data/families.toml`.
_TURNS: dict[str, Callable[[Click], str]] = {
    "yaw": lambda click: NAMES[click.yaw],
    "-yaw": lambda click: NAMES[OPPOSITE[click.yaw]],
    "right": lambda click: NAMES[(click.yaw + 1) % 4],
    "look": lambda click: NAMES[click.look],
    "-look": lambda click: NAMES[OPPOSITE[click.look]],
    "face": lambda click: NAMES[click.face],
    "-face": lambda click: NAMES[OPPOSITE[click.face]],
    "axis": lambda click: "xzxzyy"[click.face],
    # Side faces are clicked below their middle.
    "half": lambda click: "top" if click.face == DOWN else "bottom",
    "hanging": lambda click: "true" if click.face == DOWN else "false",
    "mount": lambda click: _mount(click, "wall"),
    "bell_mount": lambda click: _mount(click, "single_wall"),
    "spout": lambda click: NAMES[OPPOSITE[click.face] if _on_wall(click) else DOWN],
    "wall_or_yaw": lambda click: NAMES[click.face if _on_wall(click) else click.yaw],
    "wall_or_player": lambda click: NAMES[click.face if _on_wall(click) else OPPOSITE[click.yaw]],
    "into_wall_or_yaw": lambda click: NAMES[OPPOSITE[click.face] if _on_wall(click) else click.yaw],
    "rotation": lambda click: _sixteenths(click.yaw),
    "-rotation": lambda click: _sixteenths(OPPOSITE[click.yaw]),
}


def _is_certain(wanted: Block, click: Click) -> bool:
    """Whether the click places the item at all, and fastens it where `wanted` is fastened."""
    family, side = family_of(wanted.name), support_side(wanted)
    if family.cells == "tall":
        return click.side == AHEAD and click.on is not None
    if family.cells == "long":
        return click.yaw == click.heading and NAMES[click.yaw] == wanted.state.get(
            "facing", "north"
        )
    if family.fluid:
        # A bucket is emptied against whatever the ray from the turtle meets.
        return click.side in (AHEAD, BELOW) and click.look == click.on and not click.unless
    if family.upright:
        return click.face == UP and click.turtle != side
    if family.support == "below" or family.falls:
        return click.turtle != side
    return side is None or click.on == side


@cache
def outcome(wanted: Block, click: Click) -> Block | None:
    """What a click makes of the item for `wanted`, given that its support is there.

    None means that the game refuses it or may fasten it to something else. For a double slab this
    is the result of both items. State without a rule is left out, as it cannot be known.
    """
    if not _is_certain(wanted, click):
        return None
    if is_double_slab(wanted):
        return wanted
    family, name = family_of(wanted.name), as_placed(wanted.name)
    if name != wanted.name:
        return Block(name)
    state = wanted.state
    unknown = placed_state(wanted).keys() - ({"half", "part"} if family.cells else set())
    known = {key: value for key, value in state.items() if key not in unknown}
    known |= {key: value for key, value in family.fixed.items() if key in state}
    known |= {key: _TURNS[source](click) for key, source in family.turns.items()}
    if state.get("attachment") == "double_wall":
        known["attachment"] = "double_wall"  # The game notices the second wall.
    return Block.of(name, known)


def against(placed: Block, clicked: Block) -> Block:
    """A click's outcome, given what was clicked: an end rod on the tip of another turns round."""
    if family_of(placed.name).reverses and clicked == placed:
        facing = NAMES[OPPOSITE[NAMES.index(placed.state["facing"])]]
        return Block.of(placed.name, placed.state | {"facing": facing})
    return placed


def is_plain(block: Block) -> bool:
    """Whether every click gives this very block, with no support."""
    family = family_of(block.name)
    return family is PLAIN and not placed_state(block)


@cache
def is_fussy(item: Item) -> bool:
    """Whether the block that an item gives may depend on the turtle's heading, or on grass."""
    return item.footprint != Footprint.SINGLE or not is_plain(Block(item.name))
