"""Which way a turtle faced at home. It has no compass, so that is told from what it saw."""

from collections import Counter
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from turtlegp.rules.comparison import Verdict, judge
from turtlegp.rules.families import is_guessed
from turtlegp.world.blocks import Block
from turtlegp.world.geometry import HEADING_NAMES, Position
from turtlegp.world.rotation import rotated_block

# How often each block was seen where the plan has each number of its palette.
Tally = Mapping[tuple[int, Block], int]

# By how many blocks a heading must fit better to overrule one that was stated or seen before.
# Fewer are likelier to have been tampered with than to mean a second copy, facing another way.
_HEADING_MARGIN = 3


class Headings(NamedTuple):
    """The right turns from east to the way that the turtle faced, when it built and surveyed.

    Attributes:
        lacks_compass: Whether only a mod's blocks, whose conventions are guesses, told that way.
    """

    built: int
    surveyed: int
    lacks_compass: bool


def infer_headings(
    palette: Sequence[Block], built: Tally, surveyed: Tally, facing: str | None
) -> Headings:
    """The headings that fit best. A survey is taken to face as the build did, if it may have."""
    fits, survey_fits = _fits(palette, built, facing), _fits(palette, surveyed, facing)
    built_turns = survey_turns = _best_heading(fits)
    margin = min(_HEADING_MARGIN, max(fits).known - min(fits).known)
    if not built or max(survey_fits).known > survey_fits[built_turns].known + margin:
        survey_turns = _best_heading(survey_fits)
    return Headings(built_turns, survey_turns, facing is None and _is_left_open(fits, survey_fits))


def turned_back(sightings: Mapping[Position, Block], turns: int) -> dict[Position, Block]:
    """Some sightings, with their states in the plan's directions."""
    return {position: _unturned(block, turns) for position, block in sightings.items()}


class _Fit(NamedTuple):
    """What speaks for a heading, in order of weight. The numbers count sightings as expected."""

    known: int
    is_stated: bool
    guessed: int


def _fits(palette: Sequence[Block], tally: Tally, facing: str | None) -> list[_Fit]:
    """The fit of each way that the turtle may have faced."""
    fits = []
    for turns, name in enumerate(HEADING_NAMES):
        as_expected: Counter[bool] = Counter()
        for (number, block), count in tally.items():
            if judge(palette[number], _unturned(block, turns)) == Verdict.CORRECT:
                as_expected[is_guessed(block.name)] += count
        fits.append(_Fit(as_expected[False], name == facing, as_expected[True]))
    return fits


def _best_heading(fits: list[_Fit]) -> int:
    """The stated heading, unless so many blocks speak against it that it must be a mistake."""
    best = max(fits)
    stated = (fit for fit in fits if fit.is_stated and fit.known + _HEADING_MARGIN >= best.known)
    return fits.index(next(stated, best))


def _is_left_open(built: list[_Fit], surveyed: list[_Fit]) -> bool:
    """Whether headings that fit the game's own blocks equally well disagree on a mod's."""
    totals = [
        (a.known + b.known, a.guessed + b.guessed) for a, b in zip(built, surveyed, strict=True)
    ]
    return len({guessed for known, guessed in totals if known == max(totals)[0]}) > 1


@lru_cache(maxsize=1 << 16)
def _unturned(block: Block, turns: int) -> Block:
    """A block of the world, as it is to a turtle that faces `turns` right turns from east."""
    return rotated_block(block, -turns)
