"""`turtlegp inspect`: what a schematic takes, before any planning."""

import csv
import io
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import click

from turtlegp.cli.sections import SectionedCommand
from turtlegp.cli.shell import command_line
from turtlegp.cli.targets import RULE_OPTION_NAMES, target_flags, target_options
from turtlegp.cli.terminal import json_option, say, say_json
from turtlegp.ground.advice import suggested_sink, suggestions
from turtlegp.ground.site import on_land
from turtlegp.plan.shopping import CHEST_SLOTS, Problem, Purchase, Requirements
from turtlegp.rules.buildability import WITH_DATA_PACK
from turtlegp.schematic.formats import log_notes
from turtlegp.schematic.loading import changed, open_source, placed, rule_options
from turtlegp.text import as_cell, counted, in_stacks, printable

_PROBLEMS_SHOWN = 12


def _remark(purchase: Purchase) -> str:
    stacks = in_stacks(purchase.count, purchase.item.stack_size)
    return f"{stacks}  (not to be had in survival)".strip() if purchase.look_alike else stacks


def _shopping_lines(requirements: Requirements) -> Iterator[str]:
    kinds, slots = (
        counted(len(requirements.purchases), "material"),
        counted(requirements.slots, "slot"),
    )
    yield f"Shopping list: {kinds} in {slots}"
    rows = [(printable(p.item.name), f"{p.count:,}", _remark(p)) for p in requirements.purchases]
    name_width = min(max((len(name) for name, _, _ in rows), default=0), 56)
    count_width = max((len(count) for _, count, _ in rows), default=0)
    for name, count, stacks in rows:
        yield f"  {name:<{name_width}}  {count:>{count_width}}  {stacks}".rstrip()
    chests = counted(requirements.chests, "chest")
    yield f"That fills {chests} of {CHEST_SLOTS} slots, fuel not included."
    if requirements.tools:
        yield f"Tools, one of each, new and not enchanted: {', '.join(requirements.tools)}"


def _problem_lines(problems: Sequence[Problem], every: bool) -> Iterator[str]:
    if not problems:
        yield "A turtle can make every block."
        return
    cells = sum(len(problem.positions) for problem in problems)
    yield f"A turtle cannot make {counted(cells, 'block')} as the schematic has it:"
    for problem in problems if every else problems[:_PROBLEMS_SHOWN]:
        positions = problem.positions if every else problem.positions[:1]
        where = " ".join(f"{x},{y},{z}" for x, y, z in positions)
        more = ", ..." if len(positions) < len(problem.positions) else ""
        yield f"  {len(problem.positions):,} x {problem.block} at {where}{more}"
        instead = {None: "it is left out", problem.block: "the block is still placed"}
        yield f"      {problem.reason}; {instead.get(problem.placed, f'it gets {problem.placed}')}"
    if not every and len(problems) > _PROBLEMS_SHOWN:
        yield f"  and {len(problems) - _PROBLEMS_SHOWN:,} more kinds; --all lists them"


def _remedies(requirements: Requirements) -> Iterator[str]:
    if swaps := [p for p in requirements.purchases if p.look_alike]:
        listed = ", ".join(f"{p.item.name} to {p.look_alike}" for p in swaps)
        yield f"To build it in survival, add --look-alikes. That changes {listed}."
    shut = [p for p in requirements.problems if p.reason.endswith(WITH_DATA_PACK)]
    if cells := sum(len(problem.positions) for problem in shut):
        yield (
            f"A data pack would let a turtle finish {counted(cells, 'more block')}:"
            " `turtlegp data-pack` writes it, and --data-pack plans with it."
        )


def _as_json(requirements: Requirements, every: bool) -> dict[str, object]:
    return {
        "size": requirements.size,
        "blocks": requirements.blocks,
        "materials": {purchase.item.name: purchase.count for purchase in requirements.purchases},
        "slots": requirements.slots,
        "chests": requirements.chests,
        "tools": requirements.tools,
        "not_in_survival": {
            purchase.item.name: purchase.look_alike
            for purchase in requirements.purchases
            if purchase.look_alike
        },
        "warnings": requirements.warnings,
        "unbuildable": [
            {
                "block": problem.block,
                "count": len(problem.positions),
                "reason": problem.reason,
                "placed": problem.placed,
                "positions": problem.positions if every else problem.positions[:1],
            }
            for problem in requirements.problems
        ],
    }


def _as_csv(purchases: Iterable[Purchase]) -> list[str]:
    table = io.StringIO()
    writer = csv.writer(table, lineterminator="\n")
    writer.writerow(["item", "count", "stack_size", "full_stacks", "remainder", "slots"])
    for purchase in purchases:
        name = as_cell(purchase.item.name)
        writer.writerow(
            [name, purchase.count, purchase.item.stack_size, *purchase.stacks, purchase.slots]
        )
    return table.getvalue().splitlines()


@click.command("inspect", cls=SectionedCommand)
@click.argument("target")
@target_options
@click.option("--fluids", is_flag=True, help="Count buckets for water and lava sources.")
@click.option("--sink", type=int, default=0, metavar="N", help="Bury N layers; -N raises it.")
@click.option("--all", "every", is_flag=True, help="List every block that cannot be built.")
@click.option("--csv", "as_csv", is_flag=True, help="Print the shopping list as CSV.")
@json_option
def command(
    target: str, fluids: bool, sink: int, every: bool, as_csv: bool, as_json: bool, **changes: Any
) -> None:
    """Show a schematic's size, its shopping list, and what a turtle cannot build.

    TARGET is a .schem, .schematic, .litematic, .nbt or .mcstructure file. Positions are x,y,z
    from the turtle's home: ahead, up and to its right.

    \b
    Examples:
      turtlegp inspect house.schem
      turtlegp inspect house.schem --replace oak_log=spruce_log --skip water
      turtlegp inspect house.litematic --csv > shopping.csv
    """
    if as_csv and as_json:
        raise click.UsageError("choose one of --csv and --json")
    flags, minecraft = target_flags(changes), changes["minecraft"]
    options = rule_options(minecraft, **{name: changes.pop(name) for name in RULE_OPTION_NAMES})
    contents = open_source(target, minecraft)
    structure = changed(contents.structure, **changes)
    on_site = on_land(placed(target, contents, structure, minecraft, options), sink=sink)
    log_notes(contents)
    requirements = Requirements.of(on_site, fluids=fluids)
    if as_csv:
        say(*_as_csv(requirements.purchases))
    elif as_json:
        source = {"format": contents.format, "declared_size": contents.structure.size}
        advice = {"notes": contents.notes, "suggested_sink": sink or suggested_sink(on_site)}
        say_json(_as_json(requirements, every) | source | advice)
    else:
        x, y, z = requirements.size
        flags += (
            ["--fluids"] * fluids + ["--sink", str(sink)] * bool(sink) + ["--clear"] * (sink > 0)
        )
        advice_lines = [*_remedies(requirements), *requirements.warnings, *suggestions(on_site)]
        say(
            f"{on_site.name} ({contents.format}): {counted(requirements.blocks, 'block')}",
            f"Size: {x} ahead (x), {y} high (y), {z} to the right (z)",
            "",
            *_shopping_lines(requirements),
            "",
            *_problem_lines(requirements.problems, every),
            "",
            *(line for paragraph in advice_lines for line in (paragraph, "")),
            f"Next, try it on the emulator: {command_line('build', target, *flags, '--emulator')}",
        )
