"""Correcting the guesses about a mod's blocks, from how they came out."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace

from turtlegp.plan.blueprint import Blueprint
from turtlegp.plan.forecast import predict
from turtlegp.plan.model import Plan
from turtlegp.rules.clicks import Click
from turtlegp.rules.families import is_guessed
from turtlegp.rules.orientation import TURNS
from turtlegp.rules.tables import table
from turtlegp.world.blocks import Block
from turtlegp.world.geometry import Position
from turtlegp.world.rule_options import ModRule, RuleOptions


def learn(plan: Plan, found: Mapping[Position, Block]) -> RuleOptions:
    """The plan's rule options, with a rule in front for each guess that has proved wrong.

    Args:
        plan: A plan that has been run.
        found: The blocks that it left, in the turtle's frame and with the turtle's compass.
    """
    target = plan.target
    if not any(is_guessed(block.name) for block in set(found.values())):
        return target.rules
    clicks = predict(plan.trace, plan.items, Blueprint.of(target), plan.existing).guesses
    evidence: defaultdict[tuple[str, str], list[tuple[Click, str]]] = defaultdict(list)
    refuted = set()
    for index, click in clicks.items():
        expected, seen = plan.expected[index], found.get(target.position(index))
        for key in table("mods")["conventions"]:
            if seen and seen.name == expected.name and key in seen.state and key in expected.state:
                evidence[seen.name, key].append((click, seen.state[key]))
                if seen.state[key] != expected.state[key]:
                    refuted.add((seen.name, key))
    learned = [
        ModRule(name, **{key: convention})  # type: ignore[arg-type]
        for name, key in sorted(refuted)
        if (convention := _explanation(key, evidence[name, key]))
    ]
    return replace(target.rules, mods=(*learned, *target.rules.mods))


def _explanation(key: str, evidence: list[tuple[Click, str]]) -> str | None:
    """The most usual convention by which each click gives what was seen after it."""
    conventions: dict[str, str] = table("mods")["conventions"][key]
    for convention, source in conventions.items():
        if all(TURNS[source](click) == value for click, value in evidence):
            return convention
    return None
