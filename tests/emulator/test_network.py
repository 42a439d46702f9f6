import threading
import time
from contextlib import suppress

import pytest
from websockets.exceptions import ConnectionClosed
from websockets.sync.server import serve

from support.emulated import call, ready
from support.players import free_port
from turtlegp.bridge.emulator import Moment
from turtlegp.errors import BridgeError

hung_up = threading.Event()


def converse(connection):
    with suppress(ConnectionClosed):
        for message in connection:
            if message == "bye":
                connection.close(4000, "as asked")
            elif message == "think":
                time.sleep(0.6)
                connection.send("thought")
            elif message == "origin":
                connection.send(str("Origin" in connection.request.headers))
            else:
                connection.send(["frag", "ments"] if message == "split" else message)
    hung_up.set()


def serve_pages(connection, request):
    if request.path == "/program":
        return connection.respond(200, "print('fetched', ...)")
    return None if request.path == "/echo" else connection.respond(403, "no")


@pytest.fixture(scope="module")
def address():
    with serve(converse, "127.0.0.1", 0, process_request=serve_pages) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"127.0.0.1:{server.socket.getsockname()[1]}"


@pytest.fixture
def opening(address):
    return f"local ws = assert(http.websocket('ws://{address}/echo')) "


def test_wget_runs_a_program_without_saving_it(address):
    turtle = ready()
    assert turtle.run(f"wget run http://{address}/program one").kind == "finished"
    assert turtle.screen.text.split()[-2:] == ["fetched", "one"]
    assert turtle.disk.paths() == []


@pytest.mark.parametrize(("release", "error"), [("1.113.1", "Failed."), ("1.114.3", "Forbidden")])
def test_only_newer_releases_say_why_a_download_failed(address, release, error):
    assert ready(release=release).run(f"wget run http://{address}/secret").error == error


def test_wget_saves_but_does_not_overwrite(address):
    turtle = ready()
    turtle.run(f"wget http://{address}/program copy.lua")
    assert "fetched" in turtle.disk.read("copy.lua")
    assert turtle.run(f"wget http://{address}/program copy.lua").error == "File already exists"


def test_binary_frames_are_exact_and_text_frames_are_utf8(opening):
    lua = (
        r"ws.send('\255', true) local a, b = ws.receive() ws.send('\255') return a, b, ws.receive()"
    )
    assert ready().evaluate(opening + lua) == ("\xff", True, "\xef\xbf\xbd", False)


def test_only_the_first_fragment_arrives(opening):
    assert ready().evaluate(opening + "ws.send('split') return (ws.receive())") == ("frag",)


def test_a_message_is_lost_during_a_turtle_call(opening):
    turtle = ready()

    def wait_for_the_echo():
        turtle.network.inbox.put(turtle.network.inbox.get(timeout=20))

    turtle.at(Moment.BEFORE, 0, wait_for_the_echo)
    lua = "ws.send('lost') turtle.up() turtle.up() ws.send('next') return (ws.receive())"
    assert turtle.evaluate(opening + lua) == ("next",)


def test_receiving_times_out_in_game_ticks(opening):
    lua = "local start = os.clock() return ws.receive(0.2), os.clock() - start"
    assert ready().evaluate(opening + lua) == (None, pytest.approx(0.2))


def test_a_closed_socket_is_an_event_and_then_an_error(opening):
    lua = (
        "ws.send('bye') return { select(3, os.pullEvent('websocket_closed')) }, pcall(ws.send, 'x')"
    )
    closed = ["as asked", 4000], False, "attempt to use a closed file"
    assert ready().evaluate(opening + lua) == closed


def test_a_power_cut_closes_sockets(opening):
    turtle = ready()
    turtle.at(Moment.BEFORE, 0, hung_up.clear)
    turtle.at(Moment.AFTER, 0, turtle.cut_power)
    assert turtle.run_lua(opening + "turtle.up()").kind == "power_cut"
    assert hung_up.wait(20)


def test_the_limits_throw(opening):
    with pytest.raises(BridgeError, match="Message is too large"):
        ready().evaluate(opening + "ws.send(('x'):rep(131073))")
    with pytest.raises(BridgeError, match="Too many websockets already open"):
        ready().evaluate(opening * 5)
    with pytest.raises(BridgeError, match="Websocket connections are disabled"):
        ready(websockets=False).evaluate(opening)
    assert call(ready(http=False), "http") == (None,)


def test_failures_to_connect_get_the_mods_words(address):
    def problem(url, **settings):
        return call(ready(**settings), f"http.websocket('{url}')")[1]

    assert problem(f"ws://{address}/echo", allow_local=False) == "Domain not permitted"
    assert problem(f"ws://127.0.0.1:{free_port()}") == "Could not connect"
    assert problem(f"wss://{address}/echo") in (
        "Could not create a secure connection",
        "Could not connect",
    )
    assert problem(f"http://{address}") == "Invalid scheme 'http'"
    assert problem("nonsense") == "URL malformed"
    assert problem(f"ws://{address}/secret").endswith("403 Forbidden")


@pytest.mark.parametrize(("seconds", "ticks"), [(0, 0), (0.05, 1), (0.15, 3), (2, 40)])
def test_a_round_trip_takes_game_time(opening, seconds, ticks):
    lua = """local start = os.clock() for _ = 1, 20 do ws.send('a') ws.receive() end
        return os.clock() - start"""
    assert ready(round_trip=seconds).evaluate(opening + lua) == (pytest.approx(ticks),)


def test_a_connected_turtle_waits_on_the_virtual_clock(opening):
    lua = """ws.send('a') ws.receive() local start = os.epoch('utc') sleep(500)
        return os.epoch('utc') - start"""
    assert ready().evaluate(opening + lua)[0] >= 500_000


@pytest.mark.parametrize(("waits", "kind"), [(False, "waiting"), (True, "finished")])
def test_a_rehearsal_waits_for_a_host_that_thinks(opening, waits, kind):
    turtle = ready()
    turtle.game.waits_for_host = waits
    lua = "ws.send('think') ws.receive()" if waits else "ws.receive()"
    assert turtle.run(f"lua {opening}{lua}", patience=0.1).kind == kind
    turtle.cut_power()


@pytest.mark.parametrize(("release", "has_origin"), [("1.100.10", True), ("1.101.3", False)])
def test_old_releases_send_an_origin(opening, release, has_origin):
    lua = "ws.send('origin') return (ws.receive())"
    assert ready(release=release).evaluate(opening + lua) == (str(has_origin),)
