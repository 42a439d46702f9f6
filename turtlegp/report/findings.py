"""The cells that differ from the target, or are expected to, in groups of the same kind."""

from collections import defaultdict
from dataclasses import dataclass

from turtlegp.plan.model import Plan
from turtlegp.plan.verification import Verification
from turtlegp.world.blocks import Block
from turtlegp.world.structure import Position

# Faults first. The style sheet gives each kind its colour.
KINDS = ("missing", "wrong_block", "wrong_state", "extra", "predicted", "unseen")


@dataclass(frozen=True)
class Finding:
    """Cells where the same went wrong. `found` is None where nothing is known."""

    kind: str
    wanted: Block | None
    found: Block | None
    reason: str
    positions: list[Position]


def findings(plan: Plan, verification: Verification | None) -> list[Finding]:
    """What verification found, and what the plan predicts for the cells that it did not judge."""
    groups: dict[tuple[str, Block | None, Block | None, str], list[Position]] = defaultdict(list)
    judged: set[Position] = set()
    for each in verification.differences if verification else ():
        kind = "predicted" if each.predicted else each.verdict.value
        groups[kind, each.wanted, each.found, each.reason].append(each.position)
        judged.add(each.position)
    for short in plan.shortfalls:
        if short.position not in judged:
            groups["predicted", short.wanted, short.placed, short.reason].append(short.position)
    if verification and verification.unseen:
        groups["unseen", None, None, "the turtle never looked at these"] += verification.unseen
    listed = [Finding(*key, positions) for key, positions in groups.items()]
    return sorted(listed, key=lambda each: (KINDS.index(each.kind), -len(each.positions)))
