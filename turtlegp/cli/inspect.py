"""`turtlegp inspect`: what a schematic takes, before any planning."""

import csv
import io
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import click

from turtlegp.cli.sections import SectionedCommand
from turtlegp.cli.shell import command_line
from turtlegp.cli.targets import target_flags, target_options
from turtlegp.cli.terminal import json_option, say, say_json
from turtlegp.plan.shopping import CHEST_SLOTS, Problem, Purchase, Requirements
from turtlegp.schematic.formats import log_notes
from turtlegp.schematic.loading import changed, open_source, placed
from turtlegp.text import as_cell, counted, in_stacks, printable

_PROBLEMS_SHOWN = 12


def _shopping_lines(requirements: Requirements) -> Iterator[str]:
    kinds, slots = (
        counted(len(requirements.purchases), "material"),
        counted(requirements.slots, "slot"),
    )
    yield f"Shopping list: {kinds} in {slots}"
    rows = [
        (printable(p.item.name), f"{p.count:,}", in_stacks(p.count, p.item.stack_size))
        for p in requirements.purchases
    ]
    name_width = min(max((len(name) for name, _, _ in rows), default=0), 56)
    count_width = max((len(count) for _, count, _ in rows), default=0)
    for name, count, stacks in rows:
        yield f"  {name:<{name_width}}  {count:>{count_width}}  {stacks}".rstrip()
    chests = counted(requirements.chests, "chest")
    yield f"That fills {chests} of {CHEST_SLOTS} slots, fuel not included."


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


def _as_json(requirements: Requirements, every: bool) -> dict[str, object]:
    return {
        "size": requirements.size,
        "blocks": requirements.blocks,
        "materials": {purchase.item.name: purchase.count for purchase in requirements.purchases},
        "slots": requirements.slots,
        "chests": requirements.chests,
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
@click.option("--all", "every", is_flag=True, help="List every block that cannot be built.")
@click.option("--csv", "as_csv", is_flag=True, help="Print the shopping list as CSV.")
@json_option
def command(
    target: str, fluids: bool, every: bool, as_csv: bool, as_json: bool, **changes: Any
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
    contents = open_source(target, changes["minecraft"])
    on_site = placed(target, contents, changed(contents.structure, **changes))
    log_notes(contents)
    requirements = Requirements.of(on_site, fluids=fluids)
    if as_csv:
        say(*_as_csv(requirements.purchases))
    elif as_json:
        source = {"format": contents.format, "declared_size": contents.structure.size}
        say_json(_as_json(requirements, every) | source | {"notes": contents.notes})
    else:
        x, y, z = requirements.size
        flags = target_flags(changes) + (["--fluids"] if fluids else [])
        say(
            f"{on_site.name} ({contents.format}): {counted(requirements.blocks, 'block')}",
            f"Size: {x} ahead (x), {y} high (y), {z} to the right (z)",
            "",
            *_shopping_lines(requirements),
            "",
            *_problem_lines(requirements.problems, every),
            "",
            f"Next, try it on the emulator: {command_line('build', target, *flags, '--emulator')}",
        )
