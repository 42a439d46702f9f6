"""The host's side of a job, against a hand-driven client."""

import zlib
from dataclasses import replace

import pytest
from websockets.exceptions import InvalidStatus

from support.caller import Caller, Recorder, in_background
from turtlegp.bridge import Cancelled, Job, Listener, Session
from turtlegp.bridge.protocol import CHUNK_BYTES
from turtlegp.errors import BridgeError
from turtlegp.world.blocks import AIR, Block

pytestmark = pytest.mark.usefixtures("no_farewell")

JOB = Job("test", "Testing", ("return 1",), total=10, subject="house")
STONE = Block("minecraft:stone")


def open_session(name=None, watcher=None, timeout=None):
    return Session(Listener(port=0, timeout=timeout), name=name, watcher=watcher or Recorder())


def abandon(job, name="job"):
    """Let a turtle start on a job, and take the host away. Returns the URL and the task."""
    with pytest.raises(KeyboardInterrupt), open_session(name) as session:
        in_background(session.run, job)
        caller = Caller(session.url)
        caller.take_task()
        caller.report("1=minecraft:stone\n1 0 1 1\n")
        raise KeyboardInterrupt
    return session.url, caller.task


def test_a_program_travels_in_checksummed_chunks():
    program = "-- é" * CHUNK_BYTES
    with open_session() as session:
        outcome = in_background(session.run, Job("test", "Testing", (program,)))
        caller, received = Caller(session.url), b""
        size = caller.take_task()["size"]
        while len(received) < size:
            chunk = caller.ask("fetch", task=caller.task, offset=len(received))
            received += chunk["body"]
            assert len(chunk["body"]) <= CHUNK_BYTES
            assert chunk["checksum"] == zlib.adler32(received)
        caller.finish(text="all there")
        assert outcome.result(30).result == "all there"
        caller.close()
    assert received.decode() == program


def test_progress_and_waiting_reach_the_watcher():
    watcher = Recorder()
    with open_session(watcher=watcher) as session:
        outcome = in_background(session.run, JOB)
        caller = Caller(session.url)
        caller.take_task()
        caller.report(done=4, x=1, y=2, z=3, heading=-1, status="Out of coal")
        caller.finish()
        outcome.result(30)
        caller.close()
    last = watcher.statuses[-1]
    assert (last.done, last.total, last.pose) == (4, 10, (1, 2, 3, 3))
    assert (last.computer, last.waiting_for) == (7, "Out of coal")


def test_a_finish_that_is_repeated_skips_no_part():
    with open_session() as session:
        outcome = in_background(session.run, Job("test", "Testing", ("one", "two")))
        caller = Caller(session.url)
        assert caller.take_task()["more"]
        caller.finish()
        caller.finish()
        assert not caller.take_task()["more"]
        assert caller.ask("fetch", task=caller.task, offset=0)["body"] == b"two"
        caller.finish()
        outcome.result(30)
        caller.close()


def test_the_turtles_error_ends_the_run():
    with open_session() as session:
        outcome = in_background(session.run, JOB)
        caller = Caller(session.url)
        caller.take_task()
        caller.finish(ok=False, text="Blocked at 1 2 3")
        caller.close()
        with pytest.raises(BridgeError, match="the turtle stopped: Blocked at 1 2 3"):
            outcome.result(30)


def test_a_machine_that_cannot_do_the_job_is_told_why_and_another_may():
    with open_session() as session:
        outcome = in_background(session.run, JOB)
        assert "needs a turtle" in Caller(session.url, "a", turtle=False).take_task()["reason"]
        assert "has 900 bytes free" in Caller(session.url, "b").take_task(free=900)["reason"]
        caller = Caller(session.url, "c", computer=9)
        caller.take_task()
        caller.finish()
        outcome.result(30)
        caller.close()


def test_a_new_connection_replaces_a_half_open_one():
    with open_session() as session:
        outcome = in_background(session.run, JOB)
        stale = Caller(session.url)
        stale.take_task()
        fresh = Caller(session.url)
        fresh.task = stale.task
        stale.close()
        fresh.report("1 0 1 0\n")
        fresh.finish()
        assert outcome.result(30).sightings == {(1, 0, 1): AIR}
        fresh.close()


def test_the_timeout_counts_only_while_no_turtle_is_connected():
    with open_session(timeout=0.1) as session, pytest.raises(BridgeError, match="no turtle"):
        session.run(JOB)
    with open_session(timeout=1) as session:
        caller = Caller(session.url)
        outcome = in_background(session.run, JOB)
        caller.take_task()
        with pytest.raises(TimeoutError):
            outcome.result(1.5)
        caller.finish()
        outcome.result(30)
        caller.close()


def test_a_restarted_host_keeps_the_address_the_job_and_what_was_seen(data_folder):
    url, task = abandon(JOB)
    watcher = Recorder()
    with open_session("job", watcher) as session:
        outcome = in_background(session.run, JOB)
        caller = Caller(url)
        caller.task = task
        caller.report("2 0 1 0\n")
        caller.finish()
        assert outcome.result(30).sightings == {(1, 0, 1): STONE, (2, 0, 1): AIR}
        caller.close()
    assert watcher.lines == [(f"wget run {url}", True)]
    assert list(data_folder.rglob("*.sqlite*")) == []


def test_a_turtle_that_starts_afresh_inherits_no_sightings():
    url, _ = abandon(JOB)
    with open_session("job") as session:
        outcome = in_background(session.run, JOB)
        caller = Caller(url, "second", computer=8)
        caller.take_task()
        caller.finish()
        assert outcome.result(30).sightings == {}
        caller.close()


def test_the_turtle_of_an_earlier_job_is_named_and_its_job_kept():
    url, _ = abandon(replace(JOB, title="Building the barn", plan_folder="barn-build"))
    watcher = Recorder()
    watcher.cancelled = lambda: bool(watcher.warnings)
    with open_session("other", watcher) as session:
        with pytest.raises(InvalidStatus):
            Caller(f"{session.url.rpartition('/')[0]}/{url.rpartition('/')[2]}")
        with pytest.raises(Cancelled):
            session.run(JOB)
    assert '"Building the barn" (barn-build)' in watcher.warnings[0]
    with open_session("job") as session:
        assert session.sightings == {(1, 0, 1): STONE}


def test_two_hosts_with_one_name_share_nothing():
    with open_session("job") as first, open_session("job") as second:
        assert first.url.rpartition("/")[2] != second.url.rpartition("/")[2]


def test_a_damaged_job_file_is_named(data_folder):
    abandon(JOB)
    (path,) = data_folder.rglob("*.sqlite")
    path.write_bytes(b"rubbish" * 1000)
    with pytest.raises(BridgeError, match="is damaged; delete it"):
        open_session("job")
