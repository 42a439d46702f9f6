"""Groups of blocks that are placed alike. `data/families.toml` explains each field."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache

from turtlegp.rules.catalogue import block_type
from turtlegp.rules.tables import VANILLA, matches, table
from turtlegp.world.blocks import Block
from turtlegp.world.geometry import NAMES, OPPOSITE, UP, named

# The properties that each kind of rule in `neighbours.py` sets.
_SET_BY_NEIGHBOURS = {
    "hinge": ("hinge",),
    "chest": ("type",),
    "rail": ("shape",),
    "bell": ("attachment",),
    "chains": ("attached",),
    "skin": NAMES,
    "faces": NAMES,
}


@dataclass(frozen=True)
class Family:
    """The placement rules that some blocks share."""

    names: Sequence[str] = field(default=(), compare=False)
    turns: Mapping[str, str] = field(default_factory=dict)
    fixed: Mapping[str, str] = field(default_factory=dict)
    support: str | None = None
    grip: str = "full"
    soil: Sequence[str] = ()
    also: Sequence[str] = ()
    never: Sequence[str] = ()
    unheld: str | None = None
    neighbours: str | None = None
    counted: str | None = None
    toggled: str | None = None
    tool: str | None = None
    shape: str | None = None
    cells: str | None = None
    refused: str | None = None
    refused_with: Sequence[str] = ()
    upright: bool = False
    falls: bool = False
    fluid: bool = False

    @property
    def set_by_neighbours(self) -> Sequence[str]:
        """The properties that depend on what stands round a block when it is placed."""
        return _SET_BY_NEIGHBOURS.get(self.neighbours or "", ())


PLAIN = Family()
# What a mod's block with a lower and an upper half is taken for.
_TALL = Family(cells="tall", support="below", grip="any")
_UNNAMED = "*unknown:*"


@cache
def _families() -> list[Family]:
    data = table("families")
    families = []
    for fields in data["family"]:
        soil = tuple(
            name
            for entry in fields.get("soil", ())
            for name in (data["groups"][entry[1:]] if entry.startswith("#") else [entry])
        )
        families.append(Family(**fields | {"soil": soil}))
    return families


@cache
def _family_named(name: str) -> Family:
    if not block_type(name) and not matches(name, [_UNNAMED]):
        return PLAIN
    return next((family for family in _families() if matches(name, family.names)), PLAIN)


def is_guessed(name: str) -> bool:
    """Whether this is a mod's block, or one that is newer than the table of the game's."""
    return block_type(name) is None


def _has(state: Mapping[str, str], condition: str) -> bool:
    key, _, values = condition.partition("=")
    return key in state and (not values or state[key] in values.split("|"))


@cache
def model_of(block: Block | str) -> str:
    """The name of the game's block that this one behaves like, or else its own name.

    A mod's block needs the right properties as well as the right name, unless only that is given.
    """
    name, state = (block, None) if isinstance(block, str) else (block.name, block.state)
    if not is_guessed(name) or matches(name, [_UNNAMED]):
        return name
    for pattern, model, conditions in table("mods")["like"]:
        fits = pattern != "*:*" if state is None else all(_has(state, c) for c in conditions)
        if fits and matches(name, [pattern]):
            return f"{VANILLA}{model}"
    return name


@cache
def family_of(block: Block | str) -> Family:
    """The family of a block, or of a namespaced name."""
    model = model_of(block)
    if isinstance(block, str) or not is_guessed(model) or _family_named(model).refused:
        return _family_named(model)
    state, turns = block.state, {}
    if state.get("axis") in ("x", "y", "z"):
        turns["axis"] = "axis"
    if state.get("facing") in NAMES:
        turns["facing"] = "-look" if named(state["facing"]) >= UP else "-yaw"
    return replace(_TALL if state.get("half") in ("lower", "upper") else PLAIN, turns=turns)


def refusal(block: Block) -> str | None:
    """Why no turtle can place a block, if none can."""
    family = family_of(block)
    applies = not family.refused_with or any(_has(block.state, c) for c in family.refused_with)
    return family.refused if applies else None


def is_replaceable(block: Block) -> bool:
    """Whether a turtle can move into this block's cell, or place a block there."""
    return family_of(block).shape == "replaceable"


def is_second_cell(block: Block) -> bool:
    """Whether this is the top of a door or a tall plant, or the head of a bed."""
    cells, state = family_of(block).cells, block.state
    return (
        state.get("half") == "upper"
        if cells == "tall"
        else (cells == "long" and state.get("part") == "head")
    )


@cache
def partner_side(block: Block) -> int | None:
    """Where the other cell of a door, a tall plant or a bed is."""
    cells = family_of(block).cells
    if cells is None:
        return None
    side = UP if cells == "tall" else named(block.state.get("facing"))
    return OPPOSITE[side] if is_second_cell(block) else side


def second_cell(first: Block) -> Block:
    """The top that goes with a door or a tall plant, or the head that goes with a bed."""
    return (
        first.having(half="upper")
        if family_of(first).cells == "tall"
        else first.having(part="head")
    )


def is_double_slab(block: Block) -> bool:
    """Whether two slabs share the cell."""
    return family_of(block).shape == "slab" and block.state.get("type") == "double"


@cache
def faces_of(block: Block) -> tuple[int, ...]:
    """The sides of its cell that a vine or a lichen covers. One with none hangs from above."""
    state = block.state
    return tuple(side for side, name in enumerate(NAMES) if state.get(name) == "true") or (UP,)
