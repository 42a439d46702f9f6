"""How what a turtle saw compares with its plan's target."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

import numpy as np

from turtlegp.plan.model import Plan
from turtlegp.rules.buildability import partner_side
from turtlegp.rules.comparison import Verdict, judge
from turtlegp.rules.families import family_of
from turtlegp.world.blocks import Block
from turtlegp.world.geometry import OFFSETS, Position
from turtlegp.world.rotation import rotated_block
from turtlegp.world.structure import Structure

__all__ = ["Difference", "Sightings", "Verification", "compare"]

# What `inspect` last returned in each cell. Positions are the turtle's; states are the world's.
Sightings = Mapping[Position, Block]

# By how many blocks a survey must fit better to overrule the heading seen during the build.
# Fewer are likelier to have been tampered with than to mean a second copy, facing another way.
_HEADING_MARGIN = 3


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
        seen_now: How many of the target's blocks a survey judged.
        seen_at_placement: How many are known only from when they were placed.
        quarter_turns: The right turns from east to the way that the turtle faced at home.
        found: The latest sighting of each cell in the work area, in the plan's directions.
        at_placement: What was seen during the build, as it was reported.
        now: What the survey saw, likewise.
    """

    blocks: int
    correct: int
    differences: tuple[Difference, ...] = field(repr=False)
    unseen: tuple[Position, ...] = field(repr=False)
    unseen_shortfalls: int
    unseen_halves: frozenset[Position] = field(repr=False)
    seen_now: int
    seen_at_placement: int
    quarter_turns: int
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
        """Whether every block was seen, and nothing differs."""
        return not (self.differs or self.unseen)

    @property
    def unaccounted(self) -> tuple[Position, ...]:
        """The `unseen` blocks, but for `unseen_halves`."""
        return tuple(position for position in self.unseen if position not in self.unseen_halves)

    def __str__(self) -> str:
        others = [
            f"{count:,} {kind.replace('_', ' ')}"
            for kind, count in self.counts.items()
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
    plan: Plan, *, at_placement: Sightings | None = None, now: Sightings | None = None
) -> Verification:
    """Judge a build by what was seen of it. Where a survey saw a cell, the survey counts.

    The turtle has no compass, so its heading is taken to be the one that fits the most blocks.
    Grass, snow and water where the target has air are terrain, not extra blocks.
    """
    area = plan.target.area
    at_placement, now = _inside(area, at_placement or {}), _inside(area, now or {})
    fits = _fits(plan.expected, at_placement)
    built_turns = survey_turns = fits.index(max(fits))
    if now:
        margin = min(_HEADING_MARGIN, max(fits) - min(fits))
        fits = _fits(plan.expected, now)
        if max(fits) > fits[built_turns] + margin:
            survey_turns = fits.index(max(fits))
    found = _turned_back(at_placement, built_turns) | _turned_back(now, survey_turns)

    blocks = [(x, y, z) for x, y, z in np.argwhere(area.cells).tolist()]
    unseen = tuple(position for position in blocks if position not in found)
    seen_now = sum(position in now for position in blocks)
    differences = _differences(plan, found, now)
    spoilt = sum(not difference.wanted.is_air for difference in differences)
    return Verification(
        blocks=len(blocks),
        correct=len(blocks) - len(unseen) - spoilt,
        differences=differences,
        unseen=unseen,
        unseen_shortfalls=sum(
            short.position not in found and judge(short.wanted, short.placed) != Verdict.CORRECT
            for short in plan.shortfalls
        ),
        unseen_halves=_unseen_halves(area, found),
        seen_now=seen_now,
        seen_at_placement=len(blocks) - len(unseen) - seen_now,
        quarter_turns=survey_turns,
        found=found,
        at_placement=at_placement,
        now=now,
    )


def _inside(area: Structure, sightings: Sightings) -> dict[Position, Block]:
    width, height, length = area.size
    return {
        at: block
        for at, block in sightings.items()
        if 0 <= at[0] < width and 0 <= at[1] < height and 0 <= at[2] < length
    }


def _pairs(structure: Structure, sightings: Sightings) -> list[tuple[int, Block]]:
    """For each sighting, the structure's palette number in that cell, and the block seen."""
    positions = np.array(list(sightings), np.intp).reshape(-1, 3)
    numbers = structure.cells[tuple(positions.T)].tolist()
    return list(zip(numbers, sightings.values(), strict=True))


def _fits(expected: Structure, sightings: Sightings) -> list[int]:
    """How many sightings are as expected, for each way that the turtle may have faced."""
    pairs = Counter(_pairs(expected, sightings))
    return [
        sum(
            count
            for (number, block), count in pairs.items()
            if judge(expected.palette[number], _unturned(block, turns)) == Verdict.CORRECT
        )
        for turns in range(4)
    ]


@lru_cache(maxsize=1 << 16)
def _unturned(block: Block, turns: int) -> Block:
    """A block of the world, as it is to a turtle that faces `turns` right turns from east."""
    return rotated_block(block, -turns)


def _turned_back(sightings: Sightings, turns: int) -> dict[Position, Block]:
    return {position: _unturned(block, turns) for position, block in sightings.items()}


def _unseen_halves(area: Structure, found: Sightings) -> frozenset[Position]:
    sides = {block: partner_side(block) for block in set(found.values())}
    halves = set()
    for (x, y, z), block in found.items():
        if (side := sides[block]) is not None and judge(area[x, y, z], block) == Verdict.CORRECT:
            dx, dy, dz = OFFSETS[side]
            halves.add((x + dx, y + dy, z + dz))
    return frozenset(halves - found.keys())


def _differences(plan: Plan, found: Sightings, now: Sightings) -> tuple[Difference, ...]:
    area = plan.target.area
    pairs = _pairs(area, found)
    verdicts = {pair: judge(area.palette[pair[0]], pair[1]) for pair in set(pairs)}
    reasons = {shortfall.position: shortfall.reason for shortfall in plan.shortfalls}
    differences = []
    for position, pair in zip(found, pairs, strict=True):
        verdict, block = verdicts[pair], pair[1]
        if verdict == Verdict.CORRECT:
            continue
        expected = plan.expected[position]
        is_terrain = expected.is_air and family_of(block.name).shape == "replaceable"
        if is_terrain and verdict == Verdict.EXTRA:
            continue
        as_planned = is_terrain or judge(expected, block) == Verdict.CORRECT
        reason = reasons.get(position, "") if as_planned else ""
        differences.append(
            Difference(position, verdict, area[position], block, position in now, reason)
        )
    return tuple(sorted(differences, key=lambda difference: difference.position))
