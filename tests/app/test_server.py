"""Who is answered, and what a request can reach."""

import os
import socket
import subprocess
import sys
from urllib.parse import urlsplit

import pytest

from turtlegp.app import routes
from turtlegp.app.server import AlreadyRunningError, AppServer
from turtlegp.app.tasks import Runner
from turtlegp.errors import TurtleGPError


def test_nothing_is_served_without_the_secret(app):
    address = urlsplit(app.url)
    assert address.hostname == "127.0.0.1"
    for path in "/", "/assets/app.css", address.path[:-2] + "/", "/%C3%A9/":
        assert app.request("GET", path)[0] == 403
    assert "Drop a schematic" in app.get("")


def test_a_request_under_another_name_or_from_another_page_is_refused(app, shed):
    build, port = app.add(shed), urlsplit(app.url).port
    assert app.request("GET", "", Host=f"localhost:{port}", Origin=None)[0] == 200
    for host in f"other.invalid:{port}", f"127.0.0.1.invalid:{port}", "127.0.0.1:1":
        assert app.request("GET", "", Host=host, Origin=None)[0] == 403
    for origin in "http://other.invalid", "http://127.0.0.1:1", "null", None:
        assert app.request("POST", build.path + "delete", Origin=origin)[0] == 403
    assert app.request("GET", "", Origin="http://other.invalid")[0] == 403
    assert "shed" in app.get("")


def test_no_request_names_a_file(app, shed, tmp_path):
    build = app.add(shed, "../../../outside.schem")
    build.run("plan")
    assert not list(tmp_path.rglob("outside*"))
    assert "turtle." in app.get(build.path + "programs/build.lua")
    for path in (
        build.path + "programs/plan.json",
        build.path + "programs/..%2Fbuild.json",
        build.path + "programs/..%5Cbuild.json",
        "builds/../",
        "builds/%2E%2E/panel",
        "assets/..%2Fserver.py",
    ):
        assert app.request("GET", path)[0] == 404, path


def test_uploads_and_forms_are_limited(app, shed, monkeypatch):
    build = app.add(shed)
    assert build.post("design", old="stone", new="x" * 60_000)[0] == 413
    too_long = str(routes.MAX_REQUEST_BYTES + 1)
    assert app.request("POST", "builds", Content_Length=too_long)[0] == 413
    monkeypatch.setattr(routes, "MAX_REQUEST_BYTES", 1_000)
    assert app.upload(bytes(2_000)) == (413, "That is over the limit of 1,000 bytes.")


def test_the_line_for_the_turtle_does_not_open_the_app(app, shed):
    build = app.add(shed)
    build.run("plan")
    build.do("start", kind="build")
    token = build.line().rpartition("/")[2]
    assert token not in app.url
    assert app.request("GET", f"/{token}/")[0] == 403


def test_the_address_stays_the_same_and_a_second_start_is_led_to_it(app):
    url = app.url
    app.restart()
    assert app.url == url
    with pytest.raises(AlreadyRunningError) as refusal:
        AppServer(app.folder, Runner(0))
    assert refusal.value.url == url
    assert os.name == "nt" or (app.folder / "address.json").stat().st_mode & 0o077 == 0


def test_a_port_that_is_taken_is_passed_over_unless_it_was_asked_for(app):
    before = urlsplit(app.url)
    app.stop()
    with socket.create_server(("127.0.0.1", before.port)):
        with pytest.raises(TurtleGPError, match="in use"):
            app.start(port=before.port)
        app.start()
    assert urlsplit(app.url).port != before.port
    assert urlsplit(app.url).path == before.path


def test_the_command_prints_its_address_and_serves_it(app):
    app.stop()
    words = [sys.executable, "-m", "turtlegp", "app", "--no-browser", "--port", "0"]
    with subprocess.Popen(words, stdout=subprocess.PIPE, text=True) as process:
        try:
            app.url = process.stdout.readline().strip()
            assert "Drop a schematic" in app.get("")
        finally:
            process.terminate()
