"""A plan, told to a player or to a program."""

from collections import Counter
from dataclasses import asdict

from turtlegp.plan.model import Plan
from turtlegp.plan.supply import chest_fills, coal_for
from turtlegp.program import tree
from turtlegp.rules.buildability import Shortfall
from turtlegp.rules.comparison import Verdict, judge
from turtlegp.rules.items import stack_size
from turtlegp.text import counted, game_time, in_stacks

_MOST_SHORTFALLS = 10
_MOST_FILLS = 6


def differs(plan: Plan) -> bool:
    """Whether any block will differ from the target. Lost chest contents and the like do not."""
    return any(judge(each.wanted, each.placed) != Verdict.CORRECT for each in plan.shortfalls)


def plan_json(plan: Plan) -> dict[str, object]:
    """A plan's figures."""
    return {
        "method": plan.method,
        "blocks": plan.target.area.block_count,
        "materials": plan.materials,
        "dice": plan.dice,
        **asdict(plan.cost),
        "fuel": plan.cost.moves,
        "nodes": tree.size(plan.program),
        "evaluations": plan.evaluations,
        "seed": plan.seed,
        "loads": len(plan.loads),
        "chest_fills": [fill.items for fill in chest_fills(plan)],
        "shortfalls": [
            {
                "position": each.position,
                "wanted": str(each.wanted),
                "placed": str(each.placed),
                "reason": each.reason,
            }
            for each in plan.shortfalls
        ],
    }


def describe_plan(plan: Plan) -> list[str]:
    """What the build takes, what goes into the chest, and what will differ."""
    cost, blocks = plan.cost, plan.target.area.block_count
    actions = cost.moves + cost.turns + cost.places
    built = plan.expected.block_count
    rate = f" ({actions / built:.2f} actions a block)" if built else ""
    return [
        f"{plan.target.name}: {counted(blocks, 'block')}, by the method {plan.method}",
        f"Program: {_quality(plan)}, {counted(tree.size(plan.program), 'node')},"
        f" after {counted(plan.evaluations, 'evaluation')}",
        f"Game time: {game_time(cost.ticks)}, for {counted(cost.moves, 'move')},"
        f" {counted(cost.turns, 'turn')} and {counted(cost.places, 'place')}{rate}",
        f"Fuel: {cost.moves:,} ({coal_for(cost.moves):,} coal)",
        *_chest_lines(plan),
        *_shortfall_lines(plan.shortfalls),
    ]


def _quality(plan: Plan) -> str:
    if plan.dice < 1 and plan.method != "route":
        return f"NOT EXACT (Dice {min(plan.dice, 0.9999):.4f})"
    return "exact but for the cells listed below" if differs(plan) else "exact"


def _amounts(items: dict[str, int]) -> list[str]:
    lines = []
    for name, count in items.items():
        stacks = in_stacks(count, stack_size(name))
        lines.append(f"  {count:>7,}  {_short(name)}" + (f"  ({stacks})" if stacks else ""))
    return lines


def _chest_lines(plan: Plan) -> list[str]:
    fills = chest_fills(plan)
    if len(fills) == 1:
        return ["", "Put into the chest, leaving a slot free:", *_amounts(fills[0].items)]
    lines = ["", f"It takes {len(fills)} double chests. The turtle waits and asks for each refill."]
    for number, fill in enumerate(fills[:_MOST_FILLS], 1):
        lines += [f"Chest {number}:", *_amounts(fill.items)]
    if len(fills) > _MOST_FILLS:
        lines.append("The other chests are listed in the report, and by --json.")
    return lines


def _shortfall_lines(shortfalls: tuple[Shortfall, ...]) -> list[str]:
    if not shortfalls:
        return []
    alike = Counter((each.wanted.name, each.reason) for each in shortfalls)
    first = {(each.wanted.name, each.reason): each for each in reversed(shortfalls)}
    lines = ["", f"{counted(len(shortfalls), 'cell')} will differ from the schematic:"]
    for kind, count in alike.most_common(_MOST_SHORTFALLS):
        each = first[kind]
        where = ",".join(map(str, each.position)) + (f" and {count - 1:,} more" * (count > 1))
        instead = "left out" if each.placed.is_air else f"placed as {_short(str(each.placed))}"
        instead = "" if each.placed == each.wanted else f"; {instead}"
        lines.append(f"  {_short(each.wanted.name)} at {where}: {each.reason}{instead}")
    if len(shortfalls) > len(lines) - 2:
        lines.append("  Every one is listed in the report, and by --json.")
    return lines


def _short(name: str) -> str:
    return name.removeprefix("minecraft:")
