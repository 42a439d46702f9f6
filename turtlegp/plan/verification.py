"""How what a turtle saw compares with its plan's target."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from turtlegp.plan.heading import infer_headings, turned_back
from turtlegp.plan.model import Plan
from turtlegp.rules.buildability import limitations
from turtlegp.rules.comparison import Verdict, judge
from turtlegp.rules.families import is_replaceable, partner_side
from turtlegp.rules.neighbours import settled
from turtlegp.text import counted
from turtlegp.world.blocks import Block
from turtlegp.world.geometry import Position, beside, contains
from turtlegp.world.site import Mask, Target
from turtlegp.world.structure import Structure

__all__ = ["Difference", "Sightings", "Verification", "compare"]

# What `inspect` last returned in each cell. Positions are the turtle's; states are the world's.
Sightings = Mapping[Position, Block]


@dataclass(frozen=True)
class Difference:
    """A cell that was seen not to be as the target has it.

    Attributes:
        found: What is there, turned to the plan's directions.
        surveyed: Whether a survey saw it. If not, it was seen during the build.
        reason: Why the plan expected this, or "" for a fault.
    """

    position: Position
    verdict: Verdict
    wanted: Block
    found: Block
    surveyed: bool
    reason: str = ""

    @property
    def predicted(self) -> bool:
        """Whether the plan said that the cell would come out like this."""
        return bool(self.reason)


@dataclass(frozen=True, kw_only=True)
class Verification:
    """The verdict on a build. Each of the target's blocks is correct, different or unseen.

    Attributes:
        blocks: How many cells of the target are not air.
        differences: Those that differ, and blocks seen where the target has air.
        unseen: The target's blocks whose cells the turtle never looked at.
        unseen_shortfalls: How many cells that the plan expects to differ were not looked at.
        unseen_halves: Those of `unseen` that are the second cell of a door, a bed or a tall
            plant whose first cell was seen to be correct.
        left_out: The blocks that the plan leaves out on purpose, and that nothing was seen in
            place of. Each is also in `unseen`, or is a predicted difference.
        unseen_air: How many cells of air in the work area the turtle never looked at.
        unseen_cleared: Those of them that the build was to dig out of the land.
        seen_now: How many of the target's blocks a survey judged.
        seen_at_placement: How many are known only from when they were placed.
        quarter_turns: The right turns from east to the way that the turtle faced at home.
        facing: The compass direction that the player said the turtle faced, if any.
        lacks_compass: Whether only a mod's blocks, whose conventions are guesses, told that way.
        has_sign_text: Whether the build wrote on signs, which a turtle cannot read.
        found: The latest sighting of each cell in the work area, in the plan's directions.
        at_placement: What was seen during the build, as it was reported.
        now: What the survey saw, likewise. It includes cells of the land, which are not judged.
    """

    blocks: int
    correct: int
    differences: tuple[Difference, ...] = field(repr=False)
    unseen: tuple[Position, ...] = field(repr=False)
    unseen_shortfalls: int
    unseen_halves: frozenset[Position] = field(repr=False)
    left_out: frozenset[Position] = field(default=frozenset(), repr=False)
    unseen_air: int = 0
    unseen_cleared: tuple[Position, ...] = field(default=(), repr=False)
    seen_now: int
    seen_at_placement: int
    quarter_turns: int
    facing: str | None = None
    lacks_compass: bool = False
    has_sign_text: bool = False
    found: dict[Position, Block] = field(repr=False)
    at_placement: Sightings = field(repr=False)
    now: Sightings = field(repr=False)

    @property
    def faults(self) -> tuple[Difference, ...]:
        """The differences that the plan did not predict."""
        return tuple(difference for difference in self.differences if not difference.predicted)

    @property
    def counts(self) -> dict[str, int]:
        """The number of cells with each verdict, and of those `unseen`."""
        verdicts = Counter(difference.verdict for difference in self.differences)
        verdicts[Verdict.CORRECT] = self.correct
        return {**{kind.value: verdicts[kind] for kind in Verdict}, "unseen": len(self.unseen)}

    @property
    def differs(self) -> bool:
        """Whether the build is known, or bound, to differ from the target."""
        return bool(self.differences or self.unseen_shortfalls)

    @property
    def exact(self) -> bool:
        """Whether every block was seen, as was all the air that was dug, and nothing differs."""
        return not (self.differs or self.unseen or self.unseen_cleared)

    @property
    def unaccounted(self) -> tuple[Position, ...]:
        """The `unseen` blocks, but for `unseen_halves`."""
        return tuple(position for position in self.unseen if position not in self.unseen_halves)

    @property
    def not_checked(self) -> str:
        """One sentence on what the verdict does not cover."""
        parts = []
        if blocks := len(set(self.unseen) - self.left_out):
            parts.append(f"{counted(blocks, 'block')} that the turtle did not see")
        if self.unseen_air:
            parts.append(f"{counted(self.unseen_air, 'cell')} of air in the work area")
        if self.seen_at_placement:
            which = counted(self.seen_at_placement, "hidden block") if self.now else "the blocks"
            parts.append(f"whether {which} stayed after being placed")
        if self.lacks_compass:
            parts.append("whether the mods' blocks all face the wrong way (--facing tells)")
        if self.has_sign_text:
            parts.append("the text on signs")
        if not parts:
            return "Every cell of the work area was checked."
        return f"Not checked: {'; '.join(parts)}."

    def __str__(self) -> str:
        counts, never_seen = self.counts, len(self.left_out.intersection(self.unseen))
        counts["unseen"] -= never_seen
        counts[Verdict.MISSING] -= len(self.left_out) - never_seen
        counts["left out on purpose"] = len(self.left_out)
        counts["to be dug but unseen"] = len(self.unseen_cleared)
        others = [
            f"{count:,} {kind.replace('_', ' ')}"
            for kind, count in counts.items()
            if count and kind != Verdict.CORRECT
        ]
        return ", ".join([f"{self.correct:,} of {self.blocks:,} correct", *others])

    def to_json(self) -> dict[str, Any]:
        """The counts, then every difference and unseen cell."""
        return {
            **self.counts,
            "blocks": self.blocks,
            "faults": len(self.faults),
            "predicted": len(self.differences) - len(self.faults) + self.unseen_shortfalls,
            "left_out": len(self.left_out),
            "unseen_air": self.unseen_air,
            "unseen_cleared": len(self.unseen_cleared),
            "not_checked": self.not_checked,
            "seen_now": self.seen_now,
            "seen_at_placement": self.seen_at_placement,
            "differences": [
                {
                    "position": list(difference.position),
                    "verdict": difference.verdict.value,
                    "wanted": str(difference.wanted),
                    "found": str(difference.found),
                    "seen": "now" if difference.surveyed else "at_placement",
                    "predicted": difference.predicted,
                    "reason": difference.reason,
                }
                for difference in self.differences
            ],
            "unseen_positions": [list(position) for position in self.unseen],
        }


def compare(
    plan: Plan,
    *,
    at_placement: Sightings | None = None,
    now: Sightings | None = None,
    facing: str | None = None,
) -> Verification:
    """Judge a build by what was seen of it. Where a survey saw a cell, the survey counts.

    The turtle has no compass. Unless `facing` states its heading, that is taken to be the one that
    fits the most of the game's own blocks, and only then the most of a mod's.
    Grass, snow and water where the target has air are terrain, not extra blocks, unless the
    build was to dig that cell out. Nor is a turtle in the home row an extra block.
    """
    target = plan.target
    reported = _in_area(target, now or {})
    at_placement, now = _covered(target, at_placement or {}), _covered(target, reported)
    built, surveyed = (Counter(_pairs(target, plan.expected, seen)) for seen in (at_placement, now))
    headings = infer_headings(plan.expected.palette, built, surveyed, facing)
    placed = settled(turned_back(at_placement, headings.built))
    found = {at: block for at, block in placed.items() if at not in plan.volatile}
    found |= turned_back(now, headings.surveyed)

    is_seen = np.zeros(target.area.size, bool)
    is_seen[_indices(target, found)] = True
    is_block = target.area.cells > 0
    is_unseen_air = ~is_block & ~is_seen & (True if target.land is None else ~target.land)
    is_unseen_air[0, target.depth, : len(plan.crew) or 1] = False
    blocks, unseen = int(is_block.sum()), _positions(target, is_block & ~is_seen)
    seen_now = int(is_block[_indices(target, now)].sum())
    differences = _differences(plan, found, now)
    spoilt = sum(not difference.wanted.is_air for difference in differences)
    return Verification(
        blocks=blocks,
        correct=blocks - len(unseen) - spoilt,
        differences=differences,
        unseen=unseen,
        unseen_shortfalls=sum(
            short.position not in found and judge(short.wanted, short.placed) != Verdict.CORRECT
            for short in plan.shortfalls
        ),
        unseen_halves=_unseen_halves(target, found),
        left_out=frozenset(
            short.position
            for short in plan.shortfalls
            if short.placed.is_air
            and not short.wanted.is_air
            and found.get(short.position, short.placed).is_air
        ),
        unseen_air=int(is_unseen_air.sum()),
        unseen_cleared=_positions(target, is_unseen_air & _cleared(target)),
        seen_now=seen_now,
        seen_at_placement=blocks - len(unseen) - seen_now,
        quarter_turns=headings.surveyed,
        facing=facing,
        lacks_compass=headings.lacks_compass,
        has_sign_text=any(finish.text for finish in plan.finishes.values()),
        found=found,
        at_placement=at_placement,
        now=reported,
    )


def hidden_since(plan: Plan, earlier: Verification, now: Sightings) -> Sightings:
    """What speaks for the cells that a new survey has not seen: the latest sight of each.

    A block that an earlier survey found wrong, and that has been walled in since, is still wrong.
    """
    latest = compare(plan, at_placement=earlier.at_placement, now=now, facing=earlier.facing)
    # With another heading, this is another copy of the building.
    if latest.quarter_turns != earlier.quarter_turns:
        return earlier.at_placement
    hidden = {
        position: block
        for position, block in earlier.now.items()
        if position not in now and not is_turtle(block) and plan.target.covers(position)
    }
    return {**earlier.at_placement, **hidden}


def is_turtle(block: Block) -> bool:
    """Whether a block is a turtle of either kind."""
    return block.name.startswith("computercraft:turtle")


def _in_area(target: Target, sightings: Sightings) -> dict[Position, Block]:
    size = target.area.size
    return {at: block for at, block in sightings.items() if contains(size, target.index(at))}


def _covered(target: Target, sightings: Sightings) -> dict[Position, Block]:
    return {position: block for position, block in sightings.items() if target.covers(position)}


def _cleared(target: Target) -> Mask:
    """The cells that are dug out of the land, so that air there is part of the build."""
    cleared = np.zeros(target.area.size, bool)
    cleared[:, : None if target.level else target.depth] = True
    return cleared


def _indices(target: Target, sightings: Sightings) -> tuple[NDArray[np.intp], ...]:
    positions = np.array(list(sightings), np.intp).reshape(-1, 3)
    return tuple((positions - target.origin).T)


def _positions(target: Target, mask: Mask) -> tuple[Position, ...]:
    return tuple((x, y, z) for x, y, z in (np.argwhere(mask) + target.origin).tolist())


def _pairs(target: Target, structure: Structure, sightings: Sightings) -> list[tuple[int, Block]]:
    """For each sighting, the structure's palette number in that cell, and the block seen."""
    numbers = structure.cells[_indices(target, sightings)].tolist()
    return list(zip(numbers, sightings.values(), strict=True))


def _unseen_halves(target: Target, found: Sightings) -> frozenset[Position]:
    sides = {block: partner_side(block) for block in set(found.values())}
    halves = {
        beside(position, side)
        for position, block in found.items()
        if (side := sides[block]) is not None
        and judge(target.area[target.index(position)], block) == Verdict.CORRECT
    }
    return frozenset(halves - found.keys())


def _differences(plan: Plan, found: Sightings, now: Sightings) -> tuple[Difference, ...]:
    target, area, cleared = plan.target, plan.target.area, _cleared(plan.target)
    pairs = _pairs(target, area, found)
    verdicts = {pair: judge(area.palette[pair[0]], pair[1]) for pair in set(pairs)}
    reasons = {shortfall.position: shortfall.reason for shortfall in plan.shortfalls}
    differences = []
    for position, pair in zip(found, pairs, strict=True):
        verdict, block = verdicts[pair], pair[1]
        if verdict == Verdict.CORRECT:
            continue
        index = target.index(position)
        expected = plan.expected[index]
        is_terrain = expected.is_air and is_replaceable(block) and not cleared[index]
        is_parked = is_turtle(block) and position[:2] == (0, 0)
        if verdict == Verdict.EXTRA and (is_terrain or is_parked):
            continue
        as_planned = is_terrain or judge(expected, block) == Verdict.CORRECT
        reason = reasons.get(position, "") if as_planned else ""
        differences.append(
            Difference(position, verdict, area[index], block, position in now, reason)
        )
    differences = _with_limits_explained(plan, differences)
    return tuple(sorted(differences, key=lambda difference: difference.position))


def _with_limits_explained(plan: Plan, differences: list[Difference]) -> list[Difference]:
    """A state that no turtle can make is no fault, even if an older plan did not list it."""
    if all(each.predicted or each.verdict != Verdict.WRONG_STATE for each in differences):
        return differences
    limits = {plan.target.position(limit.position): limit for limit in limitations(plan.target)}
    return [
        replace(each, reason=limit.reason)
        if (limit := limits.get(each.position))
        and (each.verdict, each.predicted) == (Verdict.WRONG_STATE, False)
        and judge(limit.placed, each.found) == Verdict.CORRECT
        else each
        for each in differences
    ]
