"""`turtlegp outline`."""

from dataclasses import replace
from pathlib import Path

import click

from turtlegp.cli.connection import Connection, connection_options
from turtlegp.cli.shell import command_line
from turtlegp.cli.terminal import json_option, say, say_json


@click.command("outline")
@click.argument("path", metavar="PLAN", type=click.Path(path_type=Path))
@click.option(
    "--world",
    type=click.Path(dir_okay=False, path_type=Path),
    help="With --emulator, a saved world to fly in instead of flat ground.",
)
@connection_options
@json_option
def command(path: Path, world: Path | None, connection: Connection, as_json: bool) -> None:
    """Have the turtle fly round the edge of a build's footprint, to show where it will stand.

    PLAN is a plan.json, or its folder. The turtle starts where it would start the build, follows
    the ground, and comes back. It digs and places nothing, and treads on no plant.

    \b
    Examples:
      turtlegp outline house-build
      turtlegp outline house-build --emulator --world hills.json
    """
    from turtlegp.bridge import workflows
    from turtlegp.cli.site_diagram import site_diagram
    from turtlegp.ground.outline import plan_outline
    from turtlegp.plan.storage import load_plan
    from turtlegp.plan.supply import COAL, chest_fills

    if world and not connection.emulator:
        raise click.UsageError("--world is a world of the emulator; add --emulator")
    plan = load_plan(path)
    flight, turtle = plan_outline(plan), None
    coal = chest_fills(flight)[0].items[COAL]
    if connection.emulator:
        from turtlegp.bridge.emulator import set_up_rehearsal

        turtle = set_up_rehearsal(flight, world)
    connection.tell(*site_diagram(plan), "", f"Put {coal} coal into the chest behind the turtle.")
    job = replace(
        workflows.build_job(flight), kind="outline", title=f"Outlining {plan.target.name}"
    )
    with connection.access(emulator=turtle) as access:
        workflows.run_job(job, None, access)

    ahead, _, right = plan.target.area.cropped().size
    if as_json:
        say_json({"ahead": ahead, "right": right, "emulated": connection.emulator})
        return
    where = "The emulated turtle" if connection.emulator else "The turtle"
    say(
        f"{where} flew round {plan.target.name}, which is {ahead} blocks long and {right} wide.",
        "To move the building, move the turtle and its chest. The plan stays the same.",
        f"Next, build it: {command_line('build', path)}",
    )
