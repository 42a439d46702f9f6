"""What no turtle can make, whatever its route, and what it places instead."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from turtlegp.rules import neighbours, rails
from turtlegp.rules.circuit import Circuit, Role, is_held_shut, role_of
from turtlegp.rules.clicks import CLICKS, Click
from turtlegp.rules.comparison import Verdict, judge, unmet
from turtlegp.rules.families import faces_of, family_of, is_second_cell, partner_side, second_cell
from turtlegp.rules.finishing import is_tilled, writable
from turtlegp.rules.items import as_placed, dried, why_no_item
from turtlegp.rules.ordering.basins import walls_of_waterlogged
from turtlegp.rules.ordering.states import hinge_orders
from turtlegp.rules.orientation import (
    Placement,
    is_doubtful,
    is_plain,
    outcome,
    placement,
    turns_of,
)
from turtlegp.rules.ruleset import DEFAULT_RULES, Ruleset, data_pack_works
from turtlegp.rules.supports import GROUND, holds, is_solid, support_side
from turtlegp.rules.surroundings import Surroundings
from turtlegp.world.blocks import AIR, Block
from turtlegp.world.finish import Finish
from turtlegp.world.geometry import DOWN, NAMES, OPPOSITE, UP, Position, beside
from turtlegp.world.site import Mask, Target
from turtlegp.world.structure import Structure

DATA_IS_LOST = "its stored data (contents, text or pattern) is not copied"
TEXT_IS_CUT = "a turtle writes only on the front, and only 15 Latin letters to a line"
WITH_DATA_PACK = " without --data-pack"

_Result = tuple[Block, str]


@dataclass(frozen=True)
class Shortfall:
    """A cell that is known in advance not to come out as the schematic has it."""

    position: Position
    wanted: Block
    placed: Block
    reason: str


@cache
def mistakes(wanted: Block, placed: Block) -> int:
    """How many properties of `wanted` are not met, a near miss in rotation counting less."""
    wrong = 16 * (len(unmet(wanted, placed)) + (wanted.name != placed.name))
    turns = wanted.state.get("rotation", ""), placed.state.get("rotation", "")
    if all(turn.isdecimal() and len(turn) <= 2 for turn in turns):
        wrong += abs((int(turns[0]) - int(turns[1]) + 8) % 16 - 8)
    return wrong


def _scored_clicks(wanted: Block, on_ground: bool, rules: Ruleset) -> Iterator[tuple[int, Click]]:
    """The clicks that can place a block, each with how far its result is from the wanted one."""
    for click in CLICKS:
        impossible = on_ground and (click.turtle == DOWN or DOWN in click.unless)
        if not impossible and (placed := outcome(wanted, click, rules, on_ground)):
            yield mistakes(wanted, placed) + is_doubtful(wanted, click, rules), click


@cache
def ranked_clicks(
    wanted: Block, on_ground: bool, rules: Ruleset = DEFAULT_RULES
) -> tuple[tuple[Click, ...], ...]:
    """The clicks that can place a block, in groups from the closest result to the farthest."""
    groups: dict[int, list[Click]] = {}
    for score, click in _scored_clicks(wanted, on_ground, rules):
        groups.setdefault(score, []).append(click)
    return tuple(tuple(groups[score]) for score in sorted(groups))


@cache
def best_placement(wanted: Block, on_ground: bool, rules: Ruleset) -> Placement:
    """The nearest to a block that any click makes, if its neighbours are as it needs."""
    if is_plain(wanted):
        return Placement(wanted)
    best = None
    for score, click in _scored_clicks(wanted, on_ground, rules):
        if best is None or score < best[0]:
            best = score, click
        if not score:
            break
    return (best and placement(wanted, best[1], rules, on_ground)) or Placement(AIR)


@cache
def _alone(wanted: Block, on_ground: bool, rules: Ruleset) -> _Result:
    """The best for a block whatever its neighbours, and why it is not the wanted one."""
    if reason := why_no_item(wanted, rules):
        return AIR, reason
    placed = best_placement(wanted, on_ground, rules).block
    if placed.is_air:
        return AIR, "the turtle would have to stand in the ground to place it"
    if is_held_shut(wanted):
        return placed.having(open="true"), "its power opens it"
    if judge(wanted, placed) == Verdict.CORRECT:
        return placed, ""
    return placed, _why_not(wanted, placed, on_ground, rules)


def _why_not(wanted: Block, placed: Block, on_ground: bool, rules: Ruleset) -> str:
    def comes_closer(on_ground: bool, rules: Ruleset) -> bool:
        other = best_placement(wanted, on_ground, rules).block
        return mistakes(wanted, other) < mistakes(wanted, placed)

    with_pack = rules._replace(options=replace(rules.options, data_pack=True))
    remedy = ""
    if data_pack_works(rules.version) and comes_closer(on_ground, with_pack):
        remedy = WITH_DATA_PACK
    elif comes_closer(False, rules):
        remedy = " on the ground"
    elif comes_closer(on_ground, rules._replace(fluids=True)):
        remedy = " without --fluids"
    if placed.name != wanted.name:
        is_coral = placed.name == dried(wanted.name)
        return "coral dies out of water" if is_coral else f"a turtle cannot fill it{remedy}"
    missing = unmet(wanted, placed)
    listed = ", ".join(f"{key}={value}" for key, value in missing.items())
    if missing.keys() <= placed.state.keys() | turns_of(wanted, rules).keys():
        return f"a turtle cannot make {listed}{remedy}"
    return f"no rule is known for placing it with {listed}"


class _Assessment:
    """Works out the best that each cell can become, following its supports."""

    def __init__(self, world: Surroundings, rules: Ruleset) -> None:
        self.world = world
        self.rules = rules
        self.results: dict[Position, _Result] = {}

    def best(self, position: Position) -> _Result:
        """The block, and why it is not the wanted one."""
        # Supports can form long chains, so they are followed with a stack and not by recursion.
        stack = [(position, False)]
        while stack:
            at, is_ready = stack.pop()
            if is_ready:
                self.results[at] = self._assess(at)
            elif at not in self.results:
                self.results[at] = AIR, "it and its support hold each other"
                stack.append((at, True))
                stack += [(beside(at, side), False) for side in _needed_sides(self.world(at))]
        return self.results[position]

    def _built(self, position: Position) -> Block:
        return self.results.get(position, (AIR, ""))[0]

    def _assess(self, at: Position) -> _Result:
        wanted = self.world(at)
        if wanted.is_air or wanted is GROUND:
            return wanted, ""
        on_ground = self.world(beside(at, DOWN)) is GROUND
        placed, reason = _alone(wanted, on_ground, self.rules)
        if placed.is_air:
            return placed, reason
        if (side := partner_side(wanted)) is not None:
            partner = self.world(beside(at, side))
            if partner.name != wanted.name or partner_side(partner) != OPPOSITE[side]:
                return AIR, "its other half is missing"
            if is_second_cell(wanted):
                first, reason = self.results[beside(at, side)]
                return (AIR if first.is_air else second_cell(first)), reason
        side = support_side(wanted)
        if side is not None and not holds(self._built(beside(at, side)), wanted):
            return AIR, family_of(wanted).unheld or f"nothing {_where(side)} can hold it"
        if _needs_more_of_neighbours(placed):
            among, cause = self._among_neighbours(at, placed)
            if judge(placed, among) != Verdict.CORRECT:
                has_pose = not among.is_air and not _alone(among, on_ground, self.rules)[0].is_air
                return among if has_pose else AIR, reason or cause
        return placed, reason

    def _among_neighbours(self, at: Position, block: Block) -> _Result:
        world, state = self.world, block.state
        if is_tilled(block):
            above = world(beside(at, UP))
            if is_solid(above) and not above.name.endswith("_fence_gate"):
                return Block(as_placed(block)), "it turns to dirt under a solid block"
        if state.get("waterlogged") == "true" and walls_of_waterlogged(world, at) is None:
            return block.having(waterlogged="false"), "its water would run out during the build"
        match family_of(block).neighbours:
            case "hinge" if "hinge" in state and not hinge_orders(world, at, self.rules):
                other = "right" if state["hinge"] == "left" else "left"
                needs = f"a full block on its {state['hinge']}, or a door on its {other}"
                is_left = neighbours.ties_are_left(self.rules)
                door = block.having(hinge="left") if is_left else block.without("hinge")
                return door, f"a {state['hinge']} hinge needs {needs}"
            case "bell":
                bell = neighbours.between_walls(self._built, at, block)
                return bell, "it holds on to a second wall if there is one, and only then"
            case "chest" if (side := neighbours.other_half(block)) is not None:
                if (side, beside(at, side)) not in neighbours.chests_in_line(world, at, block):
                    return block.having(type="single"), "its other half is missing"
            case "skin":
                return neighbours.skinned(
                    world, at, block
                ), "it shows its inside only towards blocks of its own kind"
            case "chains":
                return neighbours.chained(
                    self._built, at, block
                ), "what it hangs from decides how its chains meet"
            case "faces":
                return self._held_faces(at, block)
            case "rail" if "shape" in state:
                return self._joined_rail(at, block), "a rail bends or climbs only towards another"
        return block, ""

    def _held_faces(self, at: Position, block: Block) -> _Result:
        wanted = faces_of(block)
        held = [side for side in wanted if neighbours.face_support(self._built, at, block, side)]
        if len(held) == len(wanted):
            return block, ""
        reason = f"nothing {_where(min(set(wanted) - set(held)))} can hold it"
        return neighbours.with_faces(block, held) if held else AIR, reason

    def _joined_rail(self, at: Position, rail: Block) -> Block:
        one, other = rails.ends_of(shape := rail.state["shape"])
        if shape == rails.first_shape(one):
            return rail
        sides = [side for side in (one, other) if rails.rail_beside(self.world, at, side)]
        flat = rails.first_shape(one)
        return rail.having(
            shape=rails.shape_between(self.world, at, sides, flat) if sides else flat
        )


def _where(side: int) -> str:
    return {UP: "above", DOWN: "below"}.get(side, f"to the {NAMES[side]}")


@cache
def _needed_sides(block: Block) -> tuple[int, ...]:
    if family_of(block).neighbours == "faces":
        return *faces_of(block), UP
    side = partner_side(block) if is_second_cell(block) else support_side(block)
    return tuple(each for each in (side, neighbours.second_wall(block)) if each is not None)


@cache
def _needs_more_of_neighbours(block: Block) -> bool:
    is_wet = block.state.get("waterlogged") == "true"
    return is_wet or is_tilled(block) or bool(family_of(block).set_by_neighbours)


def _on_ground(target: Target) -> Mask:
    """The cells that have the land directly under them."""
    is_low = np.zeros(target.area.size, bool) if target.land is None else np.roll(target.land, 1, 1)
    is_low[:, 0] = True
    return is_low


def _doubtful_cells(target: Target, rules: Ruleset) -> list[Position]:
    def doubtful(block: Block, on_ground: bool) -> bool:
        return not block.is_air and bool(
            _alone(block, on_ground, rules)[1]
            or _needed_sides(block)
            or partner_side(block) is not None
            or _needs_more_of_neighbours(block)
        )

    area = target.area
    marked = np.array([doubtful(block, False) for block in area.palette])[area.cells]
    is_low = _on_ground(target)
    low = area.cells[is_low]
    on_ground = np.zeros(len(area.palette), bool)
    for number in np.flatnonzero(np.bincount(low)).tolist():
        on_ground[number] = doubtful(area.palette[number], True)
    marked[is_low] = on_ground[low]
    return [(x, y, z) for x, y, z in np.argwhere(marked).tolist()]


def hindered_by_ground(target: Target) -> int:
    """How many of a target's lowest blocks would be right if a turtle could get under them."""
    rules = Ruleset.of(target)
    floor = Structure(target.area.palette, target.area.cells[:, :1]).counts()
    return sum(
        count
        for block, count in floor.items()
        if _alone(block, True, rules)[1]
        and not _alone(block, False, rules)[1]
        and support_side(block) != DOWN
    )


def lost_data(area: Structure) -> dict[Position, str]:
    """The cells whose stored data a turtle cannot copy, and why."""
    lost = dict.fromkeys(area.block_entities - area.texts.keys(), DATA_IS_LOST)
    return lost | {at: TEXT_IS_CUT for at, text in area.texts.items() if writable(text) != text}


def limitations(target: Target, *, fluids: bool = False) -> list[Shortfall]:
    """Every cell, by its index, that cannot come out as drawn. A plan may add a few more."""
    area, rules = target.area, Ruleset.of(target, fluids=fluids)
    world = Surroundings(area, target.land)
    doubtful = _doubtful_cells(target, rules)

    def assess(left_out: dict[Position, _Result]) -> dict[Position, Shortfall]:
        assessment = _Assessment(world, rules)
        assessment.results |= left_out
        found = {at: Shortfall(at, area[at], area[at], why) for at, why in lost_data(area).items()}
        for at in [*doubtful, *left_out]:
            wanted, (placed, reason) = world(at), assessment.best(at)
            if reason or (placed is not wanted and judge(wanted, placed) != Verdict.CORRECT):
                found[at] = Shortfall(
                    at, wanted, placed, reason or "its other half has another state"
                )
        return found

    found = assess({})
    if not rules.options.live_tnt and (live := _live_tnt(world, found.values())):
        found = assess(live)
    return [found[position] for position in sorted(found) if not found[position].wanted.is_air]


def _live_tnt(world: Surroundings, limits: Iterable[Shortfall]) -> dict[Position, _Result]:
    circuit = Circuit(world, {limit.position: limit.placed for limit in limits})
    return {
        at: (AIR, f"it may ignite, as {cause}; --live-tnt places it even so")
        for at in world.find(lambda block: role_of(block) == Role.TNT)
        if (cause := circuit.ignition(at))
    }


def best_possible(area: Structure, limits: Iterable[Shortfall]) -> Structure:
    """The area with each of its limits in place of the wanted block."""
    numbers = {block: number for number, block in enumerate(area.palette)}
    cells = area.cells.copy()
    for limit in limits:
        cells[limit.position] = numbers.setdefault(limit.placed, len(numbers))
    return Structure(tuple(numbers), cells)


def finishes_for(
    target: Target, buildable: Structure, counts: Mapping[Block, int], rules: Ruleset
) -> Counter[Finish]:
    """How many cells get each finish, given what is buildable and the counts of its blocks."""
    low = Structure(buildable.palette, buildable.cells[_on_ground(target)]).counts()
    finishes: Counter[Finish] = Counter()
    for block, count in counts.items():
        for on_ground, cells in (True, low.get(block, 0)), (False, count - low.get(block, 0)):
            if (
                cells
                and not is_second_cell(block)
                and (finish := best_placement(block, on_ground, rules).finish)
            ):
                finishes[finish] += cells
    return finishes
