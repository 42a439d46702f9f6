"""A plan, told to a player or to a program."""

import textwrap
from collections import Counter
from dataclasses import asdict

from turtlegp.crew.estimate import USUAL_CREWS, estimates, most_useful_turtles
from turtlegp.plan.model import Plan
from turtlegp.plan.supply import chest_fills
from turtlegp.program import tree
from turtlegp.rules.buildability import Shortfall
from turtlegp.rules.comparison import Verdict, judge
from turtlegp.rules.items import look_alike, stack_size
from turtlegp.text import counted, game_time, in_stacks

_MOST_SHORTFALLS = 10
_MOST_FILLS = 3
_TEXT_WIDTH = 100
_STORE_INSTEAD = "Or fill them all at once, and join them into a store with wired modems."
_ONE_CHEST_INSTEAD = (
    "A store is containers joined by wired modems. To refill one chest instead, see the report."
)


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
        "nodes": sum(tree.size(each.program) for each in plan.crew or [plan]),
        "evaluations": plan.evaluations,
        "seed": plan.seed,
        "loads": len(plan.loads),
        "turtles": len(plan.crew) or 1,
        "estimated_ticks": estimates(plan),
        "tools": plan.tools,
        "warnings": plan.warnings,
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
    crew = f" for {len(plan.crew)} turtles" if plan.crew else ""
    return [
        f"{plan.target.name}: {counted(plan.target.area.block_count, 'block')}",
        f"Game time: {game_time(plan.cost.ticks)}{crew}, {_actions(plan)}",
        *_program_lines(plan),
        *_supply_lines(plan),
        *_tool_lines(plan),
        *_shortfall_lines(plan.shortfalls),
        *_warning_lines(plan.warnings),
    ]


def describe_crews(plan: Plan) -> list[str]:
    """How long other numbers of turtles would take, and how many are worth having."""
    cells = [(counted(n, "turtle"), game_time(ticks)) for n, ticks in estimates(plan).items()]
    rows = (
        "  " + "".join(f"{cell:<14}" for cell in row).rstrip() for row in zip(*cells, strict=True)
    )
    most = most_useful_turtles(plan)
    advice = f"More than {counted(most, 'turtle')} would save little."
    if most > max(USUAL_CREWS):
        advice = f"Up to {most} turtles would still save time."
    return ["Estimated game time with --turtles:", *rows, advice]


def _actions(plan: Plan) -> str:
    cost = plan.cost
    digging = f", digs {counted(cost.digs, 'block')}" if cost.digs else ""
    return (
        f"in which {'the crew' if plan.crew else 'the turtle'} moves {counted(cost.moves, 'time')},"
        f" turns {counted(cost.turns, 'time')}{digging} and places {counted(cost.places, 'item')}"
    )


def _program_lines(plan: Plan) -> list[str]:
    """A route is what players get, and its size would tell them nothing."""
    if plan.method == "route":
        return []
    quality = "exact but for the blocks listed below" if differs(plan) else "exact"
    if plan.dice < 1:
        quality = f"NOT EXACT (Dice {min(plan.dice, 0.9999):.4f})"
    return [
        f"Program by the method {plan.method}: {quality},"
        f" {counted(tree.size(plan.program), 'node')},"
        f" after {counted(plan.evaluations, 'evaluation')}"
    ]


def _amounts(items: dict[str, int]) -> list[str]:
    lines = []
    for name, count in items.items():
        stacks = in_stacks(count, stack_size(name))
        notes = [stacks, "not to be had in survival; see --look-alikes" if look_alike(name) else ""]
        lines.append(f"  {count:>7,}  {_short(name)}" + "".join(f"  ({n})" for n in notes if n))
    return lines


def _supply_lines(plan: Plan) -> list[str]:
    fills = chest_fills(plan)
    if len(fills) == 1 and not plan.crew:
        return ["", "Put into the chest, leaving a slot free:", *_amounts(fills[0].items)]
    if plan.crew or len(fills) > _MOST_FILLS:
        total = sum((Counter(fill.items) for fill in fills), Counter[str]())
        room = f"It takes {counted(len(fills), 'double chest')}."
        lines = [
            "",
            f"Put into the store, in any order. {room}",
            *_amounts(dict(total.most_common())),
        ]
        return lines + ([] if plan.crew else [_ONE_CHEST_INSTEAD])
    lines = ["", f"It takes {len(fills)} double chests. The turtle waits and asks for each refill."]
    for number, fill in enumerate(fills, 1):
        lines += [f"Chest {number}:", *_amounts(fill.items)]
    return [*lines, _STORE_INSTEAD]


def _tool_lines(plan: Plan) -> list[str]:
    lines = []
    if plan.tools:
        names = " and ".join(_short(tool) for tool in plan.tools)
        lines.append(f"The list includes tools, which must be new and are not used up: {names}.")
    if plan.digs:
        turtles = "each turtle" if plan.crew else "the turtle"
        lines.append(f"Also give {turtles} a new diamond pickaxe, so that it can dig.")
    return lines


def _shortfall_lines(shortfalls: tuple[Shortfall, ...]) -> list[str]:
    if not shortfalls:
        return []
    alike = Counter((each.wanted.name, each.reason) for each in shortfalls)
    first = {(each.wanted.name, each.reason): each for each in reversed(shortfalls)}
    lines = ["", f"{counted(len(shortfalls), 'block')} will differ from the schematic:"]
    for kind, count in alike.most_common(_MOST_SHORTFALLS):
        each = first[kind]
        where = ",".join(map(str, each.position)) + (f" and {count - 1:,} more" * (count > 1))
        instead = "left out" if each.placed.is_air else f"placed as {_short(str(each.placed))}"
        instead = "" if each.placed == each.wanted else f"; {instead}"
        lines.append(f"  {_short(each.wanted.name)} at {where}: {each.reason}{instead}")
    if len(shortfalls) > len(lines) - 2:
        lines.append("  Every one is listed in the report, and by --json.")
    return lines


def _warning_lines(warnings: tuple[str, ...]) -> list[str]:
    lines = []
    for warning in warnings:
        lines += ["", *textwrap.wrap(f"Warning: {warning}", _TEXT_WIDTH, break_on_hyphens=False)]
    return lines


def _short(name: str) -> str:
    return name.removeprefix("minecraft:")
