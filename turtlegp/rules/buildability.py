"""What no turtle can make, whatever its route, and what it places instead."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from turtlegp.rules.clicks import CLICKS, Click
from turtlegp.rules.comparison import Verdict, judge, placed_state
from turtlegp.rules.families import family_of, is_second_cell
from turtlegp.rules.items import material
from turtlegp.rules.orientation import outcome
from turtlegp.rules.supports import GROUND, holds, support_side
from turtlegp.world.blocks import AIR, Block
from turtlegp.world.geometry import DOWN, NAMES, OPPOSITE, UP, Position, beside, named
from turtlegp.world.site import Target
from turtlegp.world.structure import Structure

DATA_IS_LOST = "its stored data (contents, text or pattern) is not copied"


@dataclass(frozen=True)
class Shortfall:
    """A cell that is known in advance not to come out as the schematic has it."""

    position: Position
    wanted: Block
    placed: Block
    reason: str


def block_at(area: Structure, position: Position) -> Block:
    """The block at any position: ground below the work area, air beside and above it."""
    if position[1] < 0:
        return GROUND
    inside = all(0 <= position[axis] < area.size[axis] for axis in range(3))
    return area[position] if inside else AIR


def partner_side(block: Block) -> int | None:
    """Where the other cell of a door, a tall plant or a bed is."""
    cells = family_of(block.name).cells
    if cells is None:
        return None
    side = UP if cells == "tall" else named(block.state.get("facing"))
    return OPPOSITE[side] if is_second_cell(block) else side


def second_cell(first: Block) -> Block:
    """The top that goes with a door or a tall plant, or the head that goes with a bed."""
    other = {"half": "upper"} if family_of(first.name).cells == "tall" else {"part": "head"}
    return Block.of(first.name, first.state | other)


def mistakes(wanted: Block, placed: Block) -> int:
    """How many properties of `wanted` are not met, a near miss in rotation counting less."""
    state = placed.state
    wrong = sum(16 for key, value in placed_state(wanted).items() if state.get(key) != value)
    turns = wanted.state.get("rotation", ""), state.get("rotation", "")
    if all(turn.isdecimal() and len(turn) <= 2 for turn in turns):
        wrong += abs((int(turns[0]) - int(turns[1]) + 8) % 16 - 8)
    return wrong


@cache
def ranked_clicks(wanted: Block, on_ground: bool) -> tuple[tuple[Click, ...], ...]:
    """The clicks that can place a block, in groups from the closest result to the farthest."""
    groups: dict[int, list[Click]] = {}
    for click in CLICKS:
        impossible = on_ground and (click.turtle == DOWN or DOWN in click.unless)
        if not impossible and (placed := outcome(wanted, click)):
            groups.setdefault(mistakes(wanted, placed), []).append(click)
    return tuple(tuple(groups[rank]) for rank in sorted(groups))


@cache
def _closest(wanted: Block, on_ground: bool) -> Block:
    groups = ranked_clicks(wanted, on_ground)
    return (groups and outcome(wanted, groups[0][0])) or AIR


def _why_not(wanted: Block, placed: Block) -> str:
    if placed.name != wanted.name:
        return "a turtle cannot put anything into it"
    family, state = family_of(wanted.name), placed.state
    unmet = {key: value for key, value in placed_state(wanted).items() if state.get(key) != value}
    listed = ", ".join(f"{key}={value}" for key, value in unmet.items())
    if unmet.keys() <= family.fixed.keys() | family.turns.keys():
        on_ground = judge(wanted, _closest(wanted, False)) == Verdict.CORRECT
        return f"a turtle cannot make {listed}{' on the ground' if on_ground else ''}"
    return f"no rule is known for placing it with {listed}"


def _refusal(block: Block) -> str:
    family = family_of(block.name)
    if family.refused:
        return family.refused
    flowing = block.state.get("level", "0") != "0"
    return "it flows from a source by itself" if flowing else "fluids are placed only with --fluids"


class _Assessment:
    """Works out the best that each cell can become, following its supports."""

    def __init__(self, area: Structure, fluids: bool) -> None:
        self.area = area
        self.fluids = fluids
        self.results: dict[Position, tuple[Block, str]] = {}

    def best(self, position: Position) -> tuple[Block, str]:
        """The block, and why it is not the wanted one."""
        # Supports can form long chains, so they are followed in a loop and settled from the end.
        chain: list[Position] = []
        at: Position | None = position
        while at is not None and at not in self.results:
            self.results[at] = AIR, "it and its support hold each other"
            chain.append(at)
            at = self._depends_on(at)
        for link in reversed(chain):
            self.results[link] = self._assess(link)
        return self.results[position]

    def _depends_on(self, position: Position) -> Position | None:
        block = block_at(self.area, position)
        side = partner_side(block) if is_second_cell(block) else support_side(block)
        return None if side is None else beside(position, side)

    def _assess(self, position: Position) -> tuple[Block, str]:
        wanted = block_at(self.area, position)
        if wanted.is_air or wanted is GROUND:
            return wanted, ""
        if material(wanted, fluids=self.fluids) is None:
            return AIR, _refusal(wanted)
        if (side := partner_side(wanted)) is not None:
            partner = block_at(self.area, beside(position, side))
            if partner.name != wanted.name or partner_side(partner) != OPPOSITE[side]:
                return AIR, "its other half is missing"
            if is_second_cell(wanted):
                first, reason = self.results[beside(position, side)]
                return (AIR if first.is_air else second_cell(first)), reason
        side = support_side(wanted)
        if side is not None and not holds(self.results[beside(position, side)][0], wanted):
            where = {UP: "above", DOWN: "below"}.get(side, f"to the {NAMES[side]}")
            return AIR, f"nothing {where} can hold it"
        placed = _closest(wanted, position[1] == 0)
        if placed.is_air:
            return AIR, "the turtle would have to stand in the ground to place it"
        return placed, "" if judge(wanted, placed) == Verdict.CORRECT else _why_not(wanted, placed)


def _doubtful_cells(area: Structure, fluids: bool) -> list[Position]:
    def doubtful(block: Block, on_ground: bool) -> bool:
        return not block.is_air and (
            material(block, fluids=fluids) is None
            or support_side(block) is not None
            or partner_side(block) is not None
            or judge(block, _closest(block, on_ground)) != Verdict.CORRECT
        )

    marked = np.array([doubtful(block, False) for block in area.palette])[area.cells]
    marked[:, :1] = np.array([doubtful(block, True) for block in area.palette])[area.cells[:, :1]]
    return [(x, y, z) for x, y, z in np.argwhere(marked).tolist()]


def limitations(target: Target, *, fluids: bool = False) -> list[Shortfall]:
    """Every cell that cannot come out as the schematic has it. A plan may add a few more."""
    area = target.area
    assessment = _Assessment(area, fluids)
    found = {at: Shortfall(at, area[at], area[at], DATA_IS_LOST) for at in area.block_entities}
    for position in _doubtful_cells(area, fluids):
        wanted, (placed, reason) = area[position], assessment.best(position)
        if judge(wanted, placed) != Verdict.CORRECT:
            reason = reason or "its other half has another state"
            found[position] = Shortfall(position, wanted, placed, reason)
    return [found[position] for position in sorted(found) if not found[position].wanted.is_air]
