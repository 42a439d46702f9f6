"""A running app on loopback, and a client that talks to it as its page does."""

import http.client
import json
import re
import threading
import time
from itertools import product
from urllib.parse import urlencode, urljoin, urlsplit

import pytest

from support.huts import structure_of
from turtlegp import Budget, load_plan, save
from turtlegp.app.server import AppServer
from turtlegp.app.tasks import Runner

PATIENCE_SECONDS = 300


class App:
    def __init__(self, folder):
        self.folder = folder
        self.start(port=0)

    def start(self, port=None, turtle_port=0, budget=None):
        runner = Runner(turtle_port, budget or Budget(evaluations=1, workers=1))
        self.server = AppServer(self.folder, runner, port)
        self.url = self.server.url
        self.thread = threading.Thread(target=self.server.run)
        self.thread.start()

    def stop(self):
        self.server.stop()
        self.thread.join()

    def restart(self, **options):
        self.stop()
        self.start(**options)

    def request(self, method, path, body=None, **headers):
        """The status and the text of the answer. A header that is None is not sent."""
        address = urlsplit(self.url)
        headers = {"Origin": f"http://{address.netloc}"} | headers
        sent = {name.replace("_", "-"): text for name, text in headers.items() if text is not None}
        connection = http.client.HTTPConnection(address.hostname, address.port)
        try:
            connection.request(method, path if path[:1] == "/" else address.path + path, body, sent)
            response = connection.getresponse()
            return response.status, response.read().decode("utf-8", "replace")
        finally:
            connection.close()

    def get(self, path):
        status, text = self.request("GET", path)
        assert status == 200, text
        return text

    def post(self, path, **fields):
        kind = "application/x-www-form-urlencoded"
        return self.request("POST", path, urlencode(fields), Content_Type=kind)

    def upload(self, data, name="shed.schem"):
        head = (
            f'--cut\r\nContent-Disposition: form-data; name="schematic"; filename="{name}"\r\n\r\n'
        )
        body = head.encode() + data + b"\r\n--cut--\r\n"
        return self.request(
            "POST", "builds", body, Content_Type="multipart/form-data; boundary=cut"
        )

    def add(self, data, name="shed.schem"):
        status, text = self.upload(data, name)
        assert status == 200, text
        return Build(self, json.loads(text)["location"])

    def last_plan(self):
        paths = self.folder.glob("builds/*/plan-*/plan.json")
        return load_plan(max(paths, key=lambda path: path.stat().st_mtime_ns))


class Build:
    def __init__(self, app, path):
        self.app, self.path = app, path
        self.url = urljoin(app.url, path)

    def post(self, action, **fields):
        return self.app.post(self.path + action, **fields)

    def do(self, action, **fields):
        status, text = self.post(action, **fields)
        assert status == 200, text
        return json.loads(text)

    def text(self):
        """The words in the side panel."""
        return " ".join(re.sub("<[^>]*>", " ", self.app.get(self.path + "panel")).split())

    def activity(self):
        return json.loads(self.app.get(self.path + "state"))["activity"]

    def wait_until(self, condition):
        deadline = time.monotonic() + PATIENCE_SECONDS
        while not condition(self.activity()):
            assert time.monotonic() < deadline, self.text()
            time.sleep(0.05)

    def wait_for_end(self):
        self.wait_until(lambda activity: activity is None)
        return self.text()

    def run(self, kind):
        self.do("start", kind=kind)
        return self.wait_for_end()

    def line(self):
        self.wait_until(lambda activity: activity["headline"] != "Getting ready")
        return re.search(r"wget run \S+", self.text())[0]


@pytest.fixture
def app(tmp_path, monkeypatch):
    monkeypatch.setenv("TURTLEGP_HOME", str(tmp_path / "data"))
    running = App(tmp_path / "data" / "app")
    yield running
    running.stop()


@pytest.fixture
def shed(tmp_path):
    """A file with walls of stone on a floor of dirt, a roof of planks, and a door in the west."""
    cells = product(range(3), range(4), range(4))
    blocks = {(x, y, z): ("dirt", "stone", "stone", "oak_planks")[y] for x, y, z in cells}
    blocks |= dict.fromkeys(product([1], [1, 2], [1, 2]), "air")
    for y, half in (1, "lower"), (2, "upper"):
        blocks[0, y, 1] = f"oak_door[facing=east,half={half},hinge=left,open=false]"
    save(structure_of(blocks), tmp_path / "shed.schem")
    return (tmp_path / "shed.schem").read_bytes()
