"""The cells that differ from the target, or are expected to, in groups of the same kind."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache

from turtlegp.plan.model import Plan
from turtlegp.plan.verification import Verification
from turtlegp.rules.comparison import placed_state
from turtlegp.world.blocks import Block
from turtlegp.world.geometry import Position

# Faults first. The style sheet gives each kind its colour.
KINDS = ("missing", "wrong_block", "wrong_state", "extra", "predicted", "unseen")


@dataclass(frozen=True)
class Finding:
    """Cells where the same went wrong."""

    kind: str
    change: str
    reason: str
    positions: list[Position]


def findings(plan: Plan, verification: Verification | None) -> list[Finding]:
    """What verification found, and what the plan predicts for the cells that it did not judge."""
    groups: dict[tuple[str, str, str], list[Position]] = defaultdict(list)
    judged: set[Position] = set()
    for each in verification.differences if verification else ():
        kind = "predicted" if each.predicted else each.verdict.value
        groups[kind, _change(each.wanted, each.found), each.reason].append(each.position)
        judged.add(each.position)
    for short in plan.shortfalls:
        if short.position not in judged:
            change = _change(short.wanted, short.placed)
            groups["predicted", change, short.reason].append(short.position)
    if verification:
        unseen = [at for at in verification.unseen if at not in verification.left_out]
        groups["unseen", "", "the turtle never looked at these"] += unseen
        groups["unseen", "", "these were to be dug out"] += verification.unseen_cleared
    listed = [Finding(*key, positions) for key, positions in groups.items() if positions]
    return sorted(listed, key=lambda each: (KINDS.index(each.kind), -len(each.positions)))


def count_kinds(listed: Iterable[Finding]) -> Counter[str]:
    """How many cells there are of each kind."""
    kinds: Counter[str] = Counter()
    for finding in listed:
        kinds[finding.kind] += len(finding.positions)
    return kinds


@lru_cache(1024)
def _change(wanted: Block, found: Block) -> str:
    """`stone → dirt`, or for one kind of block, the states that differ."""
    name, other = (block.name.removeprefix("minecraft:") for block in (wanted, found))
    if name != other:
        return f"{name} → {other}"
    states = [
        f"{key} {value} → {found.state[key]}"
        for key, value in placed_state(wanted).items()
        if found.state.get(key, value) != value
    ]
    return f"{name}: {', '.join(states)}" if states else name
