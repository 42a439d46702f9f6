"""What a turtle does to a block that it has just placed, to make it the wanted one."""

from dataclasses import replace

from turtlegp.rules.catalogue import Shape, block_type, item_type
from turtlegp.rules.clicks import Click
from turtlegp.rules.comparison import unmet
from turtlegp.rules.families import family_of, is_double_slab, is_guessed, model_of
from turtlegp.rules.items import dried, material_for
from turtlegp.rules.ruleset import FIRST_WITH_CLICKS, Ruleset
from turtlegp.rules.supports import collision_shape
from turtlegp.rules.tables import VANILLA, renamed, table
from turtlegp.world.blocks import Block
from turtlegp.world.finish import HOE, SHOVEL, STICK, Finish
from turtlegp.world.geometry import ABOVE, AHEAD, NAMES

WATER_BUCKET = f"{VANILLA}water_bucket"
SNOW = f"{VANILLA}snow"
SIGN_LINES = 4
SIGN_WIDTH = 15

_TOOLS = {"hoe": HOE, "shovel": SHOVEL}
_FULL_CAULDRON = "3"
_RAYS = (Shape.STOPS_X, Shape.STOPS_Z) * 2 + (Shape.STOPS_Y,) * 2

_Work = tuple[Block, Finish]


def is_tilled(block: Block) -> bool:
    """Whether this is farmland or a path, which turn to dirt under a turtle or a solid block."""
    family = family_of(block)
    return family.tool is not None and "lit" not in family.fixed


def finished(
    wanted: Block, placed: Block, click: Click, rules: Ruleset
) -> tuple[Block, Finish | None]:
    """The nearest to `wanted` that a turtle makes of `placed` without moving, and how."""
    needed = material_for(wanted, rules)
    assert needed, "only blocks that some item makes are placed"
    nothing = Finish(needed.item.name)
    if (key := family_of(wanted).counted) and key in wanted.state:
        placed = placed.having(**{key: str(needed.count)})
    repeats = 0 if is_double_slab(wanted) else needed.count - 1
    work = placed, replace(nothing, repeats=repeats) if repeats > 0 else nothing
    for step in _use_tool, _toggle, _fill, _waterlog:
        work = step(wanted, work, click, rules) or work
    return work[0], None if work[1] is nothing else work[1]


def _use_tool(wanted: Block, work: _Work, click: Click, _: Ruleset) -> _Work | None:
    (placed, finish), tool = work, family_of(wanted).tool
    # No tool works on a block's underside, and tilling needs air on top.
    if tool is None or click.side == ABOVE:
        return None
    finish = replace(finish, tool=_TOOLS[tool], clicks=1)
    if is_tilled(wanted):
        return (
            (wanted, replace(finish, goal=f"name={wanted.name}")) if click.side == AHEAD else None
        )
    if wanted.state.get("lit") == "false":
        return placed.having(lit="false"), replace(finish, goal="lit=false")
    return None


def _toggle(wanted: Block, work: _Work, click: Click, rules: Ruleset) -> _Work | None:
    (placed, finish), family, known = work, family_of(wanted), block_type(model_of(wanted))
    if not (rules.options.data_pack and known and (key := family.toggled)):
        return None
    values, start, goal = known.properties[key].values, family.fixed[key], wanted.state.get(key)
    if goal is None or goal == start or goal not in values:
        return None
    if model_of(wanted).endswith("_fence_gate"):
        # A gate swings away from whoever opens it.
        placed = placed.having(facing=NAMES[click.heading])
    clicks = (values.index(goal) - values.index(start)) % len(values)
    finish = replace(finish, tool=STICK, clicks=clicks, goal=f"{key}={goal}")
    return placed.having(**{key: goal}), finish


def _fill(wanted: Block, work: _Work, _: Click, rules: Ruleset) -> _Work | None:
    """A bucket into a cauldron, a plant into a pot, or a candle onto a cake."""
    placed, finish = work
    if placed.name in (wanted.name, dried(wanted.name)) or is_tilled(wanted):
        return None
    is_cauldron = placed.name == f"{VANILLA}cauldron"
    if not (rules.version >= FIRST_WITH_CLICKS if is_cauldron else rules.options.data_pack):
        return None
    content = renamed(wanted.name, table("items")["filled_with"]).replace(":potted_", ":")
    if not is_guessed(wanted.name) and not item_type(content):
        return None
    start = {"level": _FULL_CAULDRON, "lit": "false"}
    filled = wanted.having(**{key: start[key] for key in wanted.state if key in start})
    return filled, replace(finish, use=content)


def _waterlog(wanted: Block, work: _Work, click: Click, rules: Ruleset) -> _Work | None:
    placed, finish = work
    known = block_type(wanted.name)
    soaks = known and known.properties.get("waterlogged")
    is_wet = rules.fluids and wanted.state.get("waterlogged") == "true"
    if not (is_wet and soaks and rules.version in soaks.lifetime):
        return None
    # A bucket that misses the block is emptied behind it, or into the turtle.
    if not collision_shape(placed) & _RAYS[click.turtle]:
        return None
    return placed.having(waterlogged="true"), replace(finish, use=WATER_BUCKET)


def primed(
    wanted: Block, placed: Block, finish: Finish | None, click: Click, rules: Ruleset
) -> _Work | None:
    """The top trapdoor that a turtle makes on the ground, where it cannot get under it.

    A trapdoor that replaces a layer of snow from the side takes the upper half of the cell.
    """
    is_trapdoor, needed = model_of(wanted).endswith("_trapdoor"), material_for(wanted, rules)
    if needed and is_trapdoor and click.side == AHEAD and unmet(wanted, placed) == {"half": "top"}:
        return placed.having(half="top"), replace(finish or Finish(needed.item.name), primer=SNOW)
    return None


def writable(text: str) -> str:
    """As much of a sign's text as a turtle can write: the front, in short lines of Latin-1."""
    lines = [*text.split("\n"), *[""] * SIGN_LINES][:SIGN_LINES]
    return "\n".join(
        line[:SIGN_WIDTH].encode("latin-1", "replace").decode("latin-1") for line in lines
    )


def with_text(finish: Finish, text: str, rules: Ruleset) -> Finish:
    """A finish that also writes a sign."""
    text = writable(text)
    # Early releases drop blank lines at the end, and then move a short text down by a line.
    padding = " " if rules.version < (1, 20) and text.endswith("\n\n") else ""
    return replace(finish, text=text + padding)
