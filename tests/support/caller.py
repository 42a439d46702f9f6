"""A hand-driven client of the bridge, for what a real turtle never says or cannot be timed to."""

import json
import threading
from concurrent.futures import Future

from websockets.sync.client import connect

from turtlegp.bridge import Watcher


class Recorder(Watcher):
    """Keeps what a session tells its user."""

    def __init__(self):
        self.lines, self.statuses, self.warnings, self.news = [], [], [], []
        self.instructions = []

    def invite(self, line, *, resumed):
        self.lines.append((line, resumed))

    def update(self, status):
        self.statuses.append(status)

    def warn(self, text):
        self.warnings.append(text)

    def instruct(self, lines):
        self.instructions += lines

    def inform(self, text):
        self.news.append(text)


def in_background(function, *arguments, **keywords):
    future = Future()

    def run():
        try:
            future.set_result(function(*arguments, **keywords))
        except BaseException as error:
            future.set_exception(error)

    threading.Thread(target=run, daemon=True).start()
    return future


def socket_url(url):
    return f"ws{url.removeprefix('http')}/socket"


class Caller:
    """One websocket to a session's URL."""

    def __init__(self, url, ticket="first", computer=7, turtle=True):
        self.socket = connect(socket_url(url), proxy=None, close_timeout=1).__enter__()
        self.task = None
        if ticket:
            self.ask("hello", version=1, ticket=ticket, computer=computer, turtle=turtle)

    def send(self, frame):
        self.socket.send(frame)
        reply = self.socket.recv(30)
        header, _, body = (reply.encode() if isinstance(reply, str) else reply).partition(b"\n")
        return {**json.loads(header), "body": body}

    def ask(self, kind, body="", **fields):
        return self.send(json.dumps({"type": kind, **fields}) + "\n" + body)

    def take_task(self, free=1_000_000):
        while (reply := self.ask("next", free=free))["type"] == "wait":
            pass
        self.task = reply.get("task")
        return reply

    def report(self, body="", **fields):
        pose = {"done": 0, "x": 0, "y": 0, "z": 0, "heading": 0, "status": ""}
        return self.ask("report", body, task=self.task, **pose | fields)

    def finish(self, ok=True, text=""):
        return self.ask("finish", task=self.task, ok=ok, text=text)

    def close(self):
        self.socket.close()
