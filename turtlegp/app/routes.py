"""The app's addresses. A request that changes something is a form, and is answered in JSON."""

import time
from dataclasses import asdict
from functools import cache
from importlib.resources import files
from typing import Any

import jinja2
from flask import Blueprint, Flask, Response, abort, current_app, request, url_for
from werkzeug.exceptions import RequestEntityTooLarge

from turtlegp.app.activity import activity_of
from turtlegp.app.projects import JobRequest, Project, Projects
from turtlegp.app.tasks import JOBS, PLAN, REHEARSAL, Runner
from turtlegp.app.views import View, preview_of, programs
from turtlegp.app.wording import as_sentence, roughly, with_controls
from turtlegp.errors import TurtleGPError
from turtlegp.files import write_atomically
from turtlegp.report.picture import render_picture
from turtlegp.report.templating import make_environment, static_text, three_js, with_viewer
from turtlegp.rules import data_pack
from turtlegp.rules.catalogue import block_names, version_numbers
from turtlegp.schematic.limits import MAX_BYTES

_FORM_BYTES = 50_000
MAX_REQUEST_BYTES = MAX_BYTES + _FORM_BYTES

_MOST_TICKED = 10_000
_PICTURE_PIXELS = 280
_REACHES = ("local", "network", "tunnel")

_Json = dict[str, Any]

pages = Blueprint("pages", __name__)


def create_app(projects: Projects, runner: Runner) -> Flask:
    """The application, without the checks of `guard`."""
    app = Flask(__name__, static_folder=None)
    app.config.update(MAX_CONTENT_LENGTH=_FORM_BYTES, PROJECTS=projects, RUNNER=runner)
    app.register_blueprint(pages)
    return app


@pages.get("/")
def home() -> str:
    """The place to drop a schematic, and the earlier builds."""
    return _render("home.html.j2", projects=_projects(), runner=_runner())


@pages.get("/assets/<name>")
def asset(name: str) -> Response:
    """A script or a style sheet."""
    if name not in _assets():
        abort(404)
    return Response(_assets()[name], mimetype="text/css" if ".css" in name else "text/javascript")


@pages.post("/builds")
def upload() -> _Json:
    """Start a build from a schematic."""
    request.max_content_length = MAX_REQUEST_BYTES
    file = request.files["schematic"]
    return _go_to(_projects().add(file.filename or "", file.read()))


@pages.get("/builds/<build>/")
def page(build: str) -> str:
    """A build's page."""
    return _render("build.html.j2", known_blocks=block_names(), **_view(build).values())


@pages.get("/builds/<build>/panel")
def panel(build: str) -> str:
    """The side panel alone."""
    return _render("panel.html.j2", **_view(build).values())


@pages.get("/builds/<build>/scene")
def scene(build: str) -> _Json:
    """What the 3D view draws."""
    return _view(build).scene()


@pages.get("/builds/<build>/state")
def poll(build: str) -> _Json:
    """What is going on, and whether the panel and the scene have changed."""
    view = _view(build)
    activity = view.running and asdict(activity_of(view.running))
    return {"panel": view.revision, "scene": view.scene_revision, "activity": activity}


@pages.get("/builds/<build>/picture.png")
def picture(build: str) -> Response:
    """A small picture for the list of builds."""
    project = _project(build)
    state = project.state
    path = project.folder / f"picture-{state.design.key}.png"
    if not path.exists():
        _, target = state.design.load(project.schematic, state.name)
        write_atomically(path, render_picture(target.area, _PICTURE_PIXELS))
    return Response(path.read_bytes(), mimetype="image/png")


@pages.get("/builds/<build>/programs/<name>")
def program(build: str, name: str) -> Response:
    """A Lua file to put on a turtle by hand."""
    project = _project(build)
    path = programs(project).get(name) or abort(404)
    project.update(fixed=True)
    return _download(path.name, path.read_bytes())


@pages.get("/builds/<build>/data-pack")
def pack(build: str) -> Response:
    """The data pack, for a design that uses it."""
    chosen = _project(build).state.design
    if not chosen.data_pack:
        abort(404)
    return _download(data_pack.NAME, data_pack.data_pack(version_numbers(chosen.minecraft)))


@pages.post("/builds/<build>/design")
def design(build: str) -> _Json:
    """Change some of the choices, if the schematic can be built with them."""
    project = _project(build)
    with project.lock:
        _runner().require_idle(project)
        if project.state.fixed:
            raise TurtleGPError("this plan has gone to a turtle; change a copy instead")
        edited = project.state.design.edited(request.form)
        preview_of(project.schematic, project.state.name, edited)
        project.update(design=edited)
        _runner().forget(project)
    return {}


@pages.post("/builds/<build>/ticks")
def tick(build: str) -> _Json:
    """Tick an item off the checklist, or take the tick away."""
    project, item = _project(build), request.form["item"]
    with project.lock:
        ticked = {name: count for name, count in project.state.ticked.items() if name != item}
        if request.form["ticked"] == "true" and len(ticked) < _MOST_TICKED:
            ticked[item] = request.form.get("count", 0, int)
        project.update(ticked=ticked)
    return {}


@pages.post("/builds/<build>/reach")
def reach(build: str) -> _Json:
    """Say where the game runs."""
    project = _project(build)
    changes = {
        name: request.form[name].strip() for name in ("reach", "public_url") if name in request.form
    }
    if changes.get("reach", _REACHES[0]) not in _REACHES:
        abort(400)
    with project.lock:
        _runner().require_idle(project)
        project.update(**changes)
    return {}


@pages.post("/builds/<build>/start")
def start(build: str) -> _Json:
    """Start a task."""
    project, kind = _project(build), request.form["kind"]
    if kind == PLAN:
        _runner().plan(project)
    elif kind == REHEARSAL:
        _runner().rehearse(project)
    elif kind in JOBS:
        flags = {name: name in request.form for name in ("clear", "skip_missing", "survey")}
        _runner().send(project, JobRequest(kind=kind, **flags))
    else:
        abort(400)
    return {}


@pages.post("/builds/<build>/stop")
def stop(build: str) -> _Json:
    """Stop the task that is running."""
    _runner().stop(_project(build))
    return {}


@pages.post("/builds/<build>/copy")
def copy(build: str) -> _Json:
    """Start another build from this one's schematic and choices."""
    return _go_to(_projects().copy(_project(build)))


@pages.post("/builds/<build>/delete")
def delete(build: str) -> _Json:
    """Delete the build's files."""
    project = _project(build)
    with project.lock:
        _runner().require_idle(project)
        _projects().remove(project)
    return {"location": url_for(".home")}


@pages.errorhandler(TurtleGPError)
def refuse(error: TurtleGPError) -> Response:
    """An error that the player can mend."""
    return Response(as_sentence(str(error)), 400, mimetype="text/plain")


@pages.errorhandler(RequestEntityTooLarge)
def refuse_size(_error: RequestEntityTooLarge) -> Response:
    """A request over its limit."""
    return Response(
        f"That is over the limit of {request.max_content_length:,} bytes.",
        413,
        mimetype="text/plain",
    )


def _projects() -> Projects:
    projects: Projects = current_app.config["PROJECTS"]
    return projects


def _runner() -> Runner:
    runner: Runner = current_app.config["RUNNER"]
    return runner


def _project(build: str) -> Project:
    return _projects().get(build) or abort(
        Response("There is no such build.", 404, mimetype="text/plain")
    )


def _view(build: str) -> View:
    project = _project(build)
    return View(project, _runner().last_task(project))


def _download(name: str, data: bytes) -> Response:
    disposition = {"Content-Disposition": f"attachment; filename={name}"}
    return Response(data, mimetype="application/octet-stream", headers=disposition)


def _go_to(project: Project) -> _Json:
    return {"location": url_for(".page", build=project.id)}


def _render(template: str, **values: object) -> str:
    return _environment().get_template(template).render(values, turtle_port=_runner().turtle_port)


@cache
def _environment() -> jinja2.Environment:
    environment = make_environment(__package__)
    environment.globals |= {"url_for": url_for, "max_bytes": MAX_BYTES}
    environment.filters |= {
        "message": with_controls,
        "roughly": roughly,
        "sentence": as_sentence,
        "date": lambda seconds: time.strftime("%d %b %Y, %H:%M", time.localtime(seconds)),
    }
    return environment


@cache
def _assets() -> dict[str, str]:
    def own(*names: str) -> str:
        return "".join((files(__package__) / "static" / name).read_text("utf-8") for name in names)

    return {
        "app.css": static_text("page.css") + own("app.css"),
        "three.js": three_js(),
        "home.js": own("requests.js", "upload.js"),
        "build.js": with_viewer(own("requests.js", "upload.js", "morph.js", "build.js")),
    }
