"""The templates, scripts and styles that the report and the app share."""

from functools import cache
from importlib.resources import files

import jinja2

from turtlegp.ground.description import site_notes
from turtlegp.report import chart
from turtlegp.report.findings import count_kinds
from turtlegp.report.materials import material_rows
from turtlegp.text import counted, game_time, printable

# In the order in which they need each other.
_VIEWER_SCRIPTS = "timeline mesher blocks ghost stage props markers playback panel viewer"


def static_text(name: str) -> str:
    """The content of a file in `static`."""
    return (files(__package__) / "static" / name).read_text("utf-8")


@cache
def three_js() -> str:
    """The 3D library, with its licence notice."""
    return (files("jupyter_threejs_sage") / "static" / "r130" / "three.min.js").read_text("utf-8")


def with_viewer(script: str) -> str:
    """A page's own script, after those of the 3D view."""
    viewer = "".join(static_text(f"{name}.js") for name in _VIEWER_SCRIPTS.split())
    return f'"use strict";\n{viewer}{script}'


def make_environment(*packages: str) -> jinja2.Environment:
    """An environment that escapes all text, with the report's templates and those of `packages`."""
    loaders = [jinja2.PackageLoader(package) for package in (*packages, __package__)]
    environment = jinja2.Environment(
        loader=jinja2.ChoiceLoader(loaders),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals |= {
        "chart_size": (chart.WIDTH, chart.HEIGHT),
        "count_kinds": count_kinds,
        "counted": counted,
        "game_time": game_time,
        "material_rows": material_rows,
        "site_notes": site_notes,
    }
    environment.filters |= {
        "message": printable,
        "number": "{:,}".format,
        "shown": lambda name: printable(str(name).removeprefix("minecraft:")),
    }
    return environment
