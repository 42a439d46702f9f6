"""A real build over a connection that fails."""

from contextlib import closing

import pytest

from support.caller import Recorder, in_background
from support.huts import WALL, hut_plan
from support.players import free_port, hosting, hurried
from support.relay import Relay
from turtlegp.bridge import Cancelled, Job, Listener, Session
from turtlegp.bridge.emulator import Moment, Turtle, stocked_turtle
from turtlegp.bridge.workflows import build_job
from turtlegp.plan.verification import compare

MIDWAY = 50
LONG_JOB = Job("test", "Testing", (f"return tostring(#('{'x' * 150_000}'):gsub('[^x]', ''))",))


@pytest.fixture
def relay():
    with closing(Relay()) as relay:
        relay.port = free_port()
        yield relay


@pytest.fixture
def turtle():
    return hurried(stocked_turtle(hut_plan()))


def run_through(relay, turtle, job):
    with hosting(job, Listener(port=relay.port, public_url=relay.url)) as (line, outcome):
        assert turtle.run(line, restart=True).kind == "finished"
    return outcome.result()


def build_through(relay, turtle):
    sightings = run_through(relay, turtle, build_job(hut_plan())).sightings
    assert compare(hut_plan(), at_placement=sightings).exact
    assert turtle.counters.places == 28


def test_a_dropped_connection(relay, turtle):
    turtle.at(Moment.AFTER, MIDWAY, relay.drop)
    build_through(relay, turtle)
    assert relay.connections >= 3


def test_a_half_open_connection(relay, turtle):
    turtle.at(Moment.AFTER, MIDWAY, relay.stall)
    build_through(relay, turtle)
    assert relay.connections >= 3


def test_a_slow_connection_costs_no_game_time(relay, turtle):
    relay.delay = 0.1
    build_through(relay, turtle)
    assert turtle.counters.ticks == pytest.approx(hut_plan().cost.ticks, rel=0.02)


def test_a_paused_game_is_no_failure(relay, turtle):
    # To the hurried client this is 30 s, longer than it waits for a reply.
    turtle.at(Moment.AFTER, MIDWAY, lambda: turtle.pause(3))
    build_through(relay, turtle)
    assert turtle.counters.boots == 1


def test_power_cuts_while_the_host_is_out_of_reach(relay, turtle):
    def go_offline():
        turtle.network.offline = True
        turtle.network.drop()

    def come_back_when_done(step):
        if step.moment == Moment.IDLE and turtle.counters.places == 28:
            turtle.network.offline = False

    turtle.at(Moment.AFTER, 10, go_offline)
    for number in (MIDWAY, MIDWAY + 21):
        turtle.at(Moment.AFTER, number, turtle.cut_power)
    turtle.on_step = come_back_when_done
    build_through(relay, turtle)
    assert turtle.counters.boots == 3


@pytest.mark.parametrize("fault", ["cut", "garble"])
def test_a_spoilt_transfer_goes_on_from_the_last_good_chunk(relay, fault):
    payload = 0

    def meddle(data):
        nonlocal payload
        before, payload = payload, payload + data.count(b"x" * 100) * 100
        if not before <= 80_000 < payload:
            return data
        if fault == "cut":
            relay.drop()
        return data.replace(b"xxx", b"xyx", 1)

    relay.meddle = meddle
    assert run_through(relay, hurried(Turtle()), LONG_JOB).result == "150000"
    assert 150_000 < payload < 190_000


def test_the_host_stays_up_while_a_turtle_waits(turtle):
    turtle.set_block(WALL, "dirt")
    with hosting(build_job(hut_plan()), Listener(port=0, timeout=30)) as (line, outcome):
        assert turtle.run(line, patience=100).kind == "waiting"
        assert not outcome.done()
        turtle.set_block(WALL, "air")
        turtle.resume()
    assert compare(hut_plan(), at_placement=outcome.result().sightings).exact


def test_a_restarted_host_can_let_a_waiting_turtle_dig(turtle):
    turtle.set_block(WALL, "dirt")
    watcher = Recorder()
    watcher.cancelled = lambda: "dirt" in watcher.statuses[-1].waiting_for
    with pytest.raises(Cancelled), Session(Listener(port=0), name="hut", watcher=watcher) as first:
        following = in_background(first.run, build_job(hut_plan()))
        turtle.run(first.line, patience=10)
        following.result(30)
    with hosting(build_job(hut_plan(), clear=True), name="hut") as (_, outcome):
        turtle.resume()
    assert compare(hut_plan(), at_placement=outcome.result().sightings).exact
    assert (turtle.counters.places, turtle.counters.digs) == (28, 1)
