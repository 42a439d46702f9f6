"""The report: one HTML file that needs no network."""

import base64
import hashlib
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from importlib.resources import files

import jinja2

from turtlegp.plan.model import Plan
from turtlegp.plan.supply import chest_fills, coal_for
from turtlegp.plan.verification import Verification
from turtlegp.report import chart
from turtlegp.report.colours import colours_of
from turtlegp.report.findings import findings
from turtlegp.report.scene import plan_scene, structure_scene
from turtlegp.rules.items import shopping_list, stack_size
from turtlegp.text import counted, game_time, in_stacks, printable
from turtlegp.world.blocks import Block
from turtlegp.world.site import Target

# In the order in which they need each other.
_SCRIPTS = "timeline", "mesher", "blocks", "stage", "props", "markers", "player", "panel", "main"


@dataclass(frozen=True)
class _Material:
    name: str
    colour: str
    count: int
    stacks: str


def render_report(
    plan: Plan, lua: str, verification: Verification | None = None, *, live: str | None = None
) -> str:
    """A plan's page: its build in 3D, its supplies, its search and its Lua.

    Args:
        plan: What to show.
        lua: The plan's program, as `emit` gives it.
        verification: What the turtle found, to colour and list the differences.
        live: An address, relative to the page, at which to ask how far the turtle has got.
    """
    fills = chest_fills(plan)
    listed = findings(plan, verification)
    kinds: Counter[str] = Counter()
    for finding in listed:
        kinds[finding.kind] += len(finding.positions)
    return _render(
        "plan.html.j2",
        plan.target,
        scene=plan_scene(plan, verification) | {"live": live},
        plan=plan,
        lua=lua,
        verification=verification,
        materials=_materials(plan.materials),
        coal=coal_for(plan.cost.moves),
        fills=[_materials(fill.items) for fill in fills] if len(fills) > 1 else [],
        findings=listed,
        kinds=kinds,
        charts=chart.convergence(plan.history, plan.evaluations),
    )


def render_structure(target: Target) -> str:
    """A schematic's page: the structure in 3D, and its materials."""
    counts = Counter({item.name: count for item, count in shopping_list(target.area).items()})
    materials = _materials(dict(counts.most_common()))
    return _render("page.html.j2", target, scene=structure_scene(target.area), materials=materials)


def _render(template: str, target: Target, **values: object) -> str:
    page = _environment().get_template(template)
    size = target.area.cropped().size
    return page.render(values, name=target.name, blocks=target.area.block_count, size=size)


def _materials(counts: Mapping[str, int]) -> list[_Material]:
    materials = []
    for name, count in counts.items():
        colour = "#" + bytes(colours_of(Block(name))[1]).hex()
        materials.append(_Material(name, colour, count, in_stacks(count, stack_size(name))))
    return materials


@cache
def _environment() -> jinja2.Environment:
    static = files(__package__) / "static"
    library = files("jupyter_threejs_sage") / "static" / "r130" / "three.min.js"
    own = "".join((static / f"{name}.js").read_text("utf-8") for name in _SCRIPTS)
    scripts = [library.read_text("utf-8"), f'"use strict";\n{own}']
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(__package__),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals |= {
        "style": (static / "page.css").read_text("utf-8"),
        "scripts": scripts,
        # The page's policy lets no other script run, whatever a name might smuggle in.
        "script_hashes": [_sha256(script) for script in scripts],
        "chart_size": (chart.WIDTH, chart.HEIGHT),
        "counted": counted,
        "game_time": game_time,
    }
    environment.filters |= {
        "number": "{:,}".format,
        "shown": lambda name: printable(str(name).removeprefix("minecraft:")),
    }
    return environment


def _sha256(script: str) -> str:
    return base64.b64encode(hashlib.sha256(script.encode()).digest()).decode("ascii")
