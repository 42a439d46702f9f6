"""Who gets in, over real sockets."""

import socket
from http.client import HTTPConnection
from urllib.parse import urlsplit

import pytest
from websockets.exceptions import ConnectionClosed, InvalidStatus
from websockets.sync.client import connect

from support.caller import Caller, Recorder, in_background, socket_url
from turtlegp.bridge import Job, Listener, Session
from turtlegp.bridge.server import MAX_CONNECTIONS
from turtlegp.world.blocks import Block

pytestmark = pytest.mark.usefixtures("no_farewell")

JOB = Job("test", "Testing", ("return 'a secret program'",), total=10)


def get(url, path=None, **headers):
    parts = urlsplit(url)
    connection = HTTPConnection(parts.netloc, timeout=30)
    connection.request("GET", path or parts.path, headers=headers)
    response = connection.getresponse()
    return response.status, response.read().decode()


@pytest.fixture
def watcher():
    return Recorder()


@pytest.fixture
def session(watcher):
    """A session with a turtle at work, which must be able to finish whatever the test does."""
    with Session(Listener(port=0), watcher=watcher) as session:
        outcome = in_background(session.run, JOB)
        worker = Caller(session.url)
        worker.take_task()
        session.task = worker.task
        yield session
        worker.report("1=minecraft:stone\n1 0 1 1\n")
        worker.finish()
        assert outcome.result(30).sightings == {(1, 0, 1): Block("minecraft:stone")}
        worker.close()


def test_the_token_fetches_the_client_and_its_socket(session):
    status, text = get(session.url)
    assert status == 200
    assert session.line == f"wget run {session.url}"
    assert f'"{socket_url(session.url)}"' in text


@pytest.mark.parametrize("path", ["/", "/socket", "/watch", "/%ff", "/{short}", "/{short}x/socket"])
def test_nothing_is_served_without_the_token(session, path):
    session.publish("watch", lambda: ("text/html", "private"))
    short = session.url.rpartition("/")[2][:-1]
    assert get(session.url, path.format(short=short)) == (403, "wrong token\n")


def test_a_published_page_opens_nothing_else(session):
    url = session.publish("watch", lambda: ("text/html", "the house"))
    base = url.removesuffix("/watch")
    assert session.url.rpartition("/")[2] not in url
    assert get(url) == get(f"{session.url}/watch") == (200, "the house")
    assert get(base)[0] == 403
    with pytest.raises(InvalidStatus, match="403"):
        Caller(base)


def test_a_wrong_token_opens_no_socket_and_gets_one_line(watcher):
    with Session(Listener(port=0), watcher=watcher) as session:
        outcome = in_background(session.run, JOB)
        for _ in range(3):
            with pytest.raises(InvalidStatus, match="403"):
                Caller(session.url + "0")
        worker = Caller(session.url)
        worker.take_task()
        worker.finish()
        outcome.result(30)
        worker.close()
    assert watcher.warnings == [
        "Refused a wrong token; paste the whole line, as this run prints it."
    ]


def test_a_web_page_is_refused_even_with_the_token(session):
    assert get(session.url, Origin="null")[0] == 403
    with pytest.raises(InvalidStatus, match="403"):
        connect(socket_url(session.url), origin="https://page.example", proxy=None).__enter__()


def test_compression_is_declined(session):
    assert "Sec-WebSocket-Extensions" not in Caller(session.url, "b").socket.response.headers


def test_a_second_turtle_can_neither_take_nor_touch_the_job(session):
    assert "turtle 7 has this job" in Caller(session.url, "other", 8).take_task()["reason"]
    for meddle in (lambda c: c.report("9 9 9 0\n"), Caller.finish):
        intruder = Caller(session.url, "other")
        intruder.task = session.task
        assert meddle(intruder)["type"] == "refusal"
    assert Caller(session.url, "b").ask("fetch", task=session.task, offset=0)["body"] == b""


@pytest.mark.parametrize("frame", ["os.exit()", '{"type":"next","free":1}', b"\x00\xff"])
def test_a_client_that_breaks_the_protocol_is_told_and_dropped(session, frame):
    caller = Caller(session.url, ticket=None)
    assert caller.send(frame)["type"] == "refusal"
    with pytest.raises(ConnectionClosed):
        caller.socket.recv(30)


def test_an_oversized_message_closes_the_connection(session):
    with pytest.raises(ConnectionClosed, match="too big"):
        Caller(session.url, "b").send("x" * 70_000)


def test_a_client_that_speaks_no_http_does_no_harm(session, capfd):
    parts = urlsplit(session.url)
    with socket.create_connection((parts.hostname, parts.port), 30) as raw:
        raw.sendall(b"\x16\x03\x01 nonsense\r\n\r\n")
        assert b"200" not in raw.recv(100)
    assert capfd.readouterr().err == ""


def test_a_crowd_of_idlers_is_thinned_oldest_first(session):
    crowd = [Caller(session.url, f"idler{n}") for n in range(MAX_CONNECTIONS + 1)]
    with pytest.raises(ConnectionClosed):
        crowd[0].socket.recv(30)
    for caller in crowd:
        caller.close()


def test_a_proxy_may_keep_its_folder_in_the_path():
    with Listener(port=0).bind() as probe:
        port = probe.getsockname()[1]
    with Session(Listener(port=port, public_url="https://tunnel.example/t")) as session:
        token = session.url.removeprefix("https://tunnel.example/t/")
        for path in (f"/t/{token}", f"/{token}"):
            status, text = get(f"http://127.0.0.1:{port}", path)
            assert status == 200
            assert f'"wss://tunnel.example/t/{token}/socket"' in text
