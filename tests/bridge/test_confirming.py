"""Which sightings count, from the Lua's calls to the job's outcome."""

import pytest

from support.caller import Caller, Recorder, in_background
from support.players import hosting, hurried, shown
from turtlegp.bridge import Job, Listener, Session
from turtlegp.bridge.emulator import Moment, Settings, Turtle
from turtlegp.bridge.protocol import decode_journal
from turtlegp.bridge.sighting_log import SightingLog
from turtlegp.errors import BridgeError

PRELUDE = "local host = ... local function see(x) host.see(x, 0, 0, nil) end "


def job_of(*parts, confirms=True):
    return Job("test", "Testing", tuple(PRELUDE + part for part in parts), confirms=confirms)


def cells(sightings):
    return {x for x, _, _ in sightings}


def outcome_of(job, turtle=None):
    with hosting(job) as (line, outcome):
        (turtle or Turtle()).run(line, restart=True)
    return outcome.result()


def offline_until_done(turtle, line):
    """Let the job end with the host out of reach."""

    def go_offline():
        turtle.network.offline = True
        turtle.network.drop()

    turtle.at(Moment.BEFORE, 0, go_offline)
    assert turtle.run(line, patience=2).kind == "waiting"
    assert "My work is done." in shown(turtle)
    turtle.network.offline = False


@pytest.mark.parametrize(
    ("lua", "counted"),
    [
        ("see(1) host.confirm() see(2)", {1}),
        ("see(1) host.confirm() see(2) host.retract() see(3) host.confirm()", {1, 3}),
        ("see(1) see(2) host.confirm() see(3) host.withdraw(1, 0, 0) host.confirm()", {2, 3}),
        ("see(1) host.confirm() see(2) host.withdraw() see(3) host.confirm()", {3}),
        ("see(1) see(2) host.confirm() host.see(1, 0, 0, { name = 'a:b' }) see(2)", {2}),
    ],
)
def test_only_confirmed_sightings_count(lua, counted):
    assert cells(outcome_of(job_of(lua)).sightings) == counted


def test_a_job_that_does_not_declare_it_needs_no_confirmation():
    assert cells(outcome_of(job_of("see(1)", confirms=False)).sightings) == {1}


@pytest.mark.usefixtures("no_farewell")
def test_nor_does_a_client_that_cannot_confirm():
    with Session(Listener(port=0), watcher=Recorder()) as session:
        outcome = in_background(session.run, job_of(""))
        caller = Caller(session.url)
        caller.take_task()
        caller.report("1 0 0 0\n")
        caller.finish()
        assert cells(outcome.result(30).sightings) == {1}
        caller.close()


def test_a_report_that_arrives_twice_confirms_nothing_more():
    log = SightingLog()
    for _ in range(2):
        log.add(decode_journal(b"page 1 1\n1 0 0 0\nconfirm\n2 0 0 0\n"), 0, True)
    assert cells(log.settled()) == {1}


def test_of_two_members_the_later_sighting_counts_whoever_confirms_first():
    log = SightingLog()
    for member, body in (0, b"1 0 0 0"), (1, b"1=a:b\n1 0 0 1\nconfirm"), (0, b"confirm"):
        log.add(decode_journal(body), member, True)
    assert log.settled()[1, 0, 0].name == "a:b"


def test_a_retraction_that_a_full_disk_lost_leaves_nothing_counting():
    lua = """
    if fs.exists(host.folder .. "/ran") then host.confirm() return end
    fs.makeDir(host.folder .. "/ran")
    for x = 1, 300 do see(x) end
    local file = fs.open("ballast", "w")
    file.write(("x"):rep(fs.getFreeSpace("/") - 30000))
    file.close()
    for x = 301, 2000 do see(x) end
    host.retract()
    os.reboot()
    """
    assert outcome_of(job_of(lua), Turtle(Settings(disk_bytes=200_000))).sightings == {}


@pytest.mark.parametrize("unlimited_fuel", [False, True])
def test_a_rollback_after_the_end_takes_an_undelivered_result_back(unlimited_fuel):
    turtle = hurried(Turtle(Settings(unlimited_fuel=unlimited_fuel)))
    turtle.inventory.add("stone")
    before = turtle.snapshot()
    with hosting(job_of("turtle.place() see(1) host.confirm()")) as (line, outcome):
        offline_until_done(turtle, line)
        turtle.roll_back(before)
        turtle.resume()
    assert outcome.result().sightings == {}
    assert "gone back" in outcome.result().result


def test_a_power_cut_after_the_end_does_not():
    turtle = hurried(Turtle())
    with hosting(job_of("turtle.turnLeft() see(1) host.confirm()")) as (line, outcome):
        offline_until_done(turtle, line)
        turtle.cut_power()
        turtle.resume()
    assert cells(outcome.result().sightings) == {1}


def test_no_further_part_runs_in_a_world_that_went_back():
    turtle = hurried(Turtle())
    turtle.fuel = 5
    before = turtle.snapshot()

    def go_offline():
        turtle.network.offline = True
        turtle.network.drop()

    turtle.at(Moment.BEFORE, 0, go_offline)
    with hosting(job_of("turtle.up() turtle.down()", "turtle.turnLeft()")) as (line, outcome):
        turtle.run(line, patience=2)
        turtle.roll_back(before)
        turtle.network.offline = False
        turtle.resume()
    with pytest.raises(BridgeError, match="gone back"):
        outcome.result()
    assert turtle.counters.turns == 0


def test_a_second_job_does_not_drop_an_undelivered_result():
    turtle = hurried(Turtle())
    with hosting(job_of("turtle.turnLeft() see(1) host.confirm()")) as (first_line, first):
        offline_until_done(turtle, first_line)
        turtle.terminate()
        turtle.resume()
        assert "Paused" not in shown(turtle)
        with hosting(job_of("see(2) host.confirm()")) as (second_line, second):
            turtle.run(second_line)
            assert "holds the result of a finished job (Testing)" in shown(turtle)
            turtle.run("turtlegp")
            turtle.run(second_line)
    assert [cells(each.result().sightings) for each in (first, second)] == [{1}, {2}]


def test_notices_stock_and_extra_work_reach_the_watcher():
    lua = """
    host.notice("Mind\\nthe gap") host.stock({ ["minecraft:stone"] = 70 })
    host.progress(5) host.extra(40)
    """
    watcher, job = Recorder(), Job("test", "Testing", (PRELUDE + lua,), total=10, ticks=200)
    with Session(Listener(port=0), watcher=watcher) as session:
        in_background(Turtle().run, session.line)
        session.run(job)
    last = watcher.statuses[-1]
    assert (watcher.news, last.stock) == (["Mind the gap"], {"minecraft:stone": 70})
    assert last.ticks_left == 140
