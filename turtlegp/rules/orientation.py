"""The state that a click gives a block."""

from collections.abc import Callable, Mapping
from functools import cache
from typing import NamedTuple

from turtlegp.rules.clicks import Click
from turtlegp.rules.comparison import placed_state
from turtlegp.rules.families import PLAIN, faces_of, family_of, is_double_slab, is_guessed, model_of
from turtlegp.rules.finishing import finished, primed
from turtlegp.rules.items import as_placed, dried
from turtlegp.rules.rails import ends_of, first_shape
from turtlegp.rules.ruleset import DEFAULT_RULES, Ruleset
from turtlegp.rules.supports import support_side
from turtlegp.rules.tables import VANILLA, table
from turtlegp.world.blocks import Block
from turtlegp.world.commands import Footprint, Item
from turtlegp.world.finish import Finish
from turtlegp.world.geometry import AHEAD, BELOW, DOWN, NAMES, OPPOSITE, SOUTH, UP


class Placement(NamedTuple):
    """A block as a turtle leaves it, and what the turtle does for that after placing it."""

    block: Block
    finish: Finish | None = None


def _on_wall(click: Click) -> bool:
    return click.face < UP


def _sixteenths(heading: int) -> str:
    return str((heading - SOUTH) % 4 * 4)


def _mount(click: Click, wall: str) -> str:
    return {UP: "floor", DOWN: "ceiling"}.get(click.face, wall)


def _front_and_top(click: Click) -> str:
    top = {UP: OPPOSITE[click.yaw], DOWN: click.yaw}.get(click.look, UP)
    return f"{NAMES[OPPOSITE[click.look]]}_{NAMES[top]}"


def _hangs(click: Click) -> bool:
    """A lantern hangs if the ceiling is clicked, or if there is no floor for it."""
    return click.face == DOWN or (DOWN in click.unless and click.side == AHEAD)


# The names that `turns` may use in `data/families.toml`, and the conventions in `data/mods.toml`.
TURNS: dict[str, Callable[[Click], str]] = {
    "yaw": lambda click: NAMES[click.yaw],
    "-yaw": lambda click: NAMES[OPPOSITE[click.yaw]],
    "right": lambda click: NAMES[(click.yaw + 1) % 4],
    "look": lambda click: NAMES[click.look],
    "-look": lambda click: NAMES[OPPOSITE[click.look]],
    "face": lambda click: NAMES[click.face],
    "-face": lambda click: NAMES[OPPOSITE[click.face]],
    "wall": lambda click: NAMES[click.face],
    "axis": lambda click: "xzxzyy"[click.face],
    "yaw_axis": lambda click: "xzxz"[click.yaw],
    "cross_axis": lambda click: "zxzx"[click.yaw],
    # Side faces are clicked below their middle.
    "half": lambda click: "top" if click.face == DOWN else "bottom",
    "hanging": lambda click: "true" if _hangs(click) else "false",
    "mount": lambda click: _mount(click, "wall"),
    "bell_mount": lambda click: _mount(click, "single_wall"),
    "spout": lambda click: NAMES[OPPOSITE[click.face] if _on_wall(click) else DOWN],
    "wall_or_yaw": lambda click: NAMES[click.face if _on_wall(click) else click.yaw],
    "wall_or_player": lambda click: NAMES[click.face if _on_wall(click) else OPPOSITE[click.yaw]],
    "into_wall_or_yaw": lambda click: NAMES[OPPOSITE[click.face] if _on_wall(click) else click.yaw],
    "rotation": lambda click: _sixteenths(click.yaw),
    "-rotation": lambda click: _sixteenths(OPPOSITE[click.yaw]),
    "front_and_top": _front_and_top,
}


@cache
def turns_of(block: Block, rules: Ruleset) -> Mapping[str, str]:
    """For each property that a click sets, the name in `TURNS` of what sets it."""
    turns, correction = dict(family_of(block).turns), rules.correction(block.name)
    for key, convention in ("facing", correction.facing), ("axis", correction.axis):
        if convention and key in block.state:
            turns[key] = table("mods")["conventions"][key][convention]
    return turns


def is_doubtful(block: Block, click: Click, rules: Ruleset) -> bool:
    """Whether a mod's block would come out otherwise if it can face up and down as well."""
    is_guess = is_guessed(model_of(block)) and not rules.correction(block.name).facing
    return is_guess and click.look >= UP and family_of(block).turns.get("facing") == "-yaw"


def first_face(block: Block, click: Click) -> int:
    """The side to which a click fastens a vine or a lichen, if that side can hold it."""
    is_skipped = click.look == DOWN and block.name == f"{VANILLA}vine"
    return click.look if click.on is not None and not is_skipped else click.yaw


def _is_certain(wanted: Block, click: Click) -> bool:
    """Whether the click places the item at all, and fastens it where `wanted` is fastened."""
    family, side = family_of(wanted), support_side(wanted)
    if family.cells == "tall":
        return click.side == AHEAD and click.on is not None
    if family.cells == "long":
        facing = wanted.state.get("facing", "north")
        return click.yaw == click.heading and NAMES[click.yaw] == facing
    if family.fluid:
        # A bucket is emptied against whatever the ray from the turtle meets.
        return click.side in (AHEAD, BELOW) and click.look == click.on and not click.unless
    if family.neighbours == "faces":
        return first_face(wanted, click) in faces_of(wanted)
    if family.upright:
        return click.face == UP and click.turtle != side
    if family.turns.get("facing") == "wall":
        return _on_wall(click)
    if family.turns.get("hanging"):
        return click.turtle != side and _hangs(click) == (side == UP)
    if family.support == "below" or family.falls:
        return click.turtle != side
    return side is None or click.on == side


@cache
def _whatever_the_click(wanted: Block) -> Mapping[str, str]:
    """The part of a block's state that every click gives it."""
    family, state = family_of(wanted), wanted.state
    unknown = placed_state(wanted).keys() - set(family.set_by_neighbours)
    unknown -= {"half", "part"} if family.cells else set()
    fixed = {"waterlogged": "false", **family.fixed}
    known = {key: value for key, value in state.items() if key not in unknown}
    return known | {key: value for key, value in fixed.items() if key in state}


def _as_clicked(wanted: Block, click: Click, rules: Ruleset) -> Block:
    family, name, state = family_of(wanted), as_placed(wanted), wanted.state
    if name not in (wanted.name, dried(wanted.name)):
        return Block(name)
    turned = {key: TURNS[source](click) for key, source in turns_of(wanted, rules).items()}
    known = {**_whatever_the_click(wanted), **turned}
    if state.get("attachment") == "double_wall":
        known["attachment"] = "double_wall"  # The game notices the second wall.
    if family.neighbours == "rail" and "shape" in state:
        one, other = ends_of(state["shape"])
        if one == OPPOSITE[other] and click.yaw not in (one, other):
            known["shape"] = first_shape(click.yaw)
    return Block.of(name, known)


@cache
def placement(wanted: Block, click: Click, rules: Ruleset, on_ground: bool) -> Placement | None:
    """What a click and its finish make of the item for `wanted`, if its neighbours are as it needs.

    None means that the game refuses it or may fasten it to something else. For a double slab this
    is the result of both items. State without a rule is left out, as it cannot be known.
    """
    if not _is_certain(wanted, click):
        return None
    if is_double_slab(wanted):
        return Placement(
            wanted.having(waterlogged="false") if "waterlogged" in wanted.state else wanted
        )
    result = finished(wanted, _as_clicked(wanted, click, rules), click, rules)
    return Placement(*((on_ground and primed(wanted, *result, click, rules)) or result))


def outcome(
    wanted: Block, click: Click, rules: Ruleset = DEFAULT_RULES, on_ground: bool = False
) -> Block | None:
    """The block of a `placement`."""
    result = placement(wanted, click, rules, on_ground)
    return result and result.block


@cache
def is_plain(block: Block) -> bool:
    """Whether every click gives this very block, with no support and no finish."""
    has_no_state = placed_state(block).items() <= {("waterlogged", "false")}
    return has_no_state and family_of(block) == PLAIN and as_placed(block) == block.name


@cache
def is_fussy(item: Item) -> bool:
    """Whether the block that an item gives may depend on the turtle's heading, or on grass."""
    is_modded = not item.name.startswith(VANILLA)
    return is_modded or item.footprint != Footprint.SINGLE or not is_plain(Block(item.name))
