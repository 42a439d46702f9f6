"""The report: one HTML file that needs no network."""

import base64
import hashlib
from functools import cache

import jinja2

from turtlegp.plan.model import Plan
from turtlegp.plan.shopping import Requirements
from turtlegp.plan.supply import chest_fills
from turtlegp.plan.verification import Verification
from turtlegp.report import chart
from turtlegp.report.findings import findings
from turtlegp.report.materials import supplies
from turtlegp.report.scene import plan_scene, structure_scene
from turtlegp.report.site_map import SiteMap
from turtlegp.report.templating import make_environment, static_text, three_js, with_viewer
from turtlegp.world.site import Target


def render_report(
    plan: Plan,
    lua: str,
    verification: Verification | None = None,
    *,
    live: str | None = None,
    emulated: bool = False,
) -> str:
    """A plan's page: its build in 3D, its supplies, its site, its search and its Lua.

    Args:
        plan: What to show.
        lua: The plan's program, as `emit` gives it.
        verification: What the turtle found, to colour and list the differences.
        live: An address, relative to the page, at which to ask how far the turtles have got.
        emulated: Whether this is a rehearsal on the emulator, which the page then says.
    """
    return _render(
        "plan.html.j2",
        plan.target,
        scene=plan_scene(plan, verification) | {"live": live},
        plan=plan,
        lua=lua,
        verification=verification,
        emulated=emulated,
        materials=supplies(plan),
        fills=chest_fills(plan),
        findings=findings(plan, verification),
        site=SiteMap.of(plan.target, len(plan.crew) or 1),
        charts=chart.convergence(plan.history, plan.evaluations),
    )


def render_structure(target: Target) -> str:
    """A schematic's page: the structure in 3D, and its materials."""
    materials = {each.item.name: each.count for each in Requirements.of(target).purchases}
    return _render("page.html.j2", target, scene=structure_scene(target), materials=materials)


def _render(template: str, target: Target, **values: object) -> str:
    page = _environment().get_template(template)
    size = target.area.cropped().size
    return page.render(values, name=target.name, blocks=target.area.block_count, size=size)


@cache
def _environment() -> jinja2.Environment:
    scripts = [three_js(), with_viewer(static_text("report.js"))]
    environment = make_environment()
    environment.globals |= {
        "style": static_text("page.css"),
        "scripts": scripts,
        # The page's policy lets no other script run, whatever a name might smuggle in.
        "script_hashes": [_sha256(script) for script in scripts],
    }
    return environment


def _sha256(script: str) -> str:
    return base64.b64encode(hashlib.sha256(script.encode()).digest()).decode("ascii")
