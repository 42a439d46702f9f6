"""The Lua client on the emulated turtle, fetched by the line that a player pastes."""

import hashlib
import re

import pytest
import trustme

from support.caller import in_background
from support.players import hosting, hurried, shown
from support.shared import ROOT
from turtlegp.bridge import Job, Listener, Session, session
from turtlegp.bridge.emulator import Moment, Settings, Turtle
from turtlegp.errors import BridgeError
from turtlegp.world.blocks import AIR, Block

LOOK = """
local host = ...
host.progress(1, 0, 0, 0, 0)
host.see(0, -1, 0, { name = select(2, turtle.inspectDown()).name })
host.see(0, 1, 0, select(2, turtle.inspectUp()))
return "looked"
"""
LOOKED = {(0, -1, 0): Block("minecraft:grass_block"), (0, 1, 0): AIR}


def job_of(*parts):
    return Job("test", "Testing", parts)


def run_on(turtle, job, listener=None):
    with hosting(job, listener) as (line, outcome):
        assert turtle.run(line, restart=True).kind == "finished"
    return outcome.result()


def test_a_job_runs_and_the_disk_is_left_as_it_was():
    turtle = Turtle()
    turtle.disk.write("startup", "print('my own')")
    outcome = run_on(turtle, job_of(LOOK))
    assert (outcome.sightings, outcome.result) == (LOOKED, "looked")
    assert turtle.disk.paths() == ["startup"]
    assert turtle.disk.read("startup") == "print('my own')"
    assert "Done. The host has the result." in shown(turtle)


def test_a_long_program_arrives_byte_for_byte():
    text = "".join(hashlib.sha256(bytes([n])).hexdigest() + "é\t" for n in range(256)) * 12
    weighted = "local s = 0 for i = 1, #t do s = s + i % 1000 * t:byte(i) end return tostring(s)"
    outcome = run_on(Turtle(), job_of(f"local t = '{text}' {weighted}"))
    assert int(outcome.result) == sum(i % 1000 * b for i, b in enumerate(text.encode(), 1))


def test_parts_that_together_overfill_the_disk_are_paged_in():
    parts = [f"(...).see({n}, 0, 0, nil) --{'x' * 90_000}" for n in range(4)]
    outcome = run_on(Turtle(Settings(disk_bytes=200_000)), job_of(*parts))
    assert outcome.sightings == {(n, 0, 0): AIR for n in range(4)}


def test_a_flood_of_sightings_and_odd_names_all_arrive():
    flood = """
    for n = 1, 20000 do (...).see(n, 0, 0, { name = "mod:b" .. n % 300 }) end
    (...).see(0, 0, 0, { name = "mod:a b\\n", state = { ["k]"] = "\\255", n = 2, on = true } })
    """
    sightings = run_on(Turtle(Settings(disk_bytes=150_000)), job_of(flood)).sightings
    assert str(sightings.pop((0, 0, 0))) == "mod:a?b?[k?=?,n=2,on=true]"
    assert sightings == {(n, 0, 0): Block(f"mod:b{n % 300}") for n in range(1, 20_001)}


def test_tls(tmp_path):
    authority = trustme.CA()
    authority.cert_pem.write_to_path(tmp_path / "authority.pem")
    authority.issue_cert("127.0.0.1").private_key_and_cert_chain_pem.write_to_path(tmp_path / "h")
    turtle = Turtle()
    with hosting(job_of(LOOK), Listener(port=0, certificate=tmp_path / "h")) as (line, outcome):
        assert line.startswith("wget run https://")
        turtle.run(line)
        assert turtle.counters.commands == 0
        turtle.network.trust(tmp_path / "authority.pem")
        turtle.run(line)
    assert outcome.result().sightings == LOOKED


def test_an_error_reaches_both_screens_and_the_job_can_go_on():
    job = job_of("if not turtle.up() then error('No way up', 0) end return 'up'")
    turtle = Turtle()
    with hosting(job, name="job") as (line, outcome):
        turtle.run(line)
    with pytest.raises(BridgeError, match="the turtle stopped: No way up"):
        outcome.result()
    assert "No way up" in shown(turtle)
    turtle.fuel = 1
    with hosting(job, name="job") as (_, outcome):
        turtle.run("turtlegp")
    assert outcome.result().result == "up"


def test_ctrl_t_pauses_and_a_rerun_goes_on():
    turtle = Turtle()
    turtle.at(Moment.BEFORE, 1, turtle.terminate)
    with hosting(job_of(LOOK)) as (line, outcome):
        turtle.run(line)
        assert "Paused. Run 'turtlegp' to go on" in shown(turtle)
        turtle.cut_power()
        turtle.resume()
        assert not outcome.done()
        turtle.run("turtlegp")
    assert outcome.result().sightings == LOOKED


def test_a_turtle_in_the_middle_of_a_job_takes_no_other_until_told_to_forget():
    turtle = Turtle()
    with hosting(job_of("(...).progress(5, 1, 0, 0, 0) error('stuck')")) as (line, _):
        turtle.run(line)
    with hosting(job_of(LOOK)) as (line, outcome):
        turtle.run(line)
        assert "partway through another job" in shown(turtle)
        turtle.run("turtlegp forget")
        assert turtle.disk.paths() == []
        turtle.run(line)
    assert outcome.result().sightings == LOOKED


def test_the_owners_program_of_the_same_name_is_not_overwritten():
    turtle = Turtle()
    turtle.disk.write("turtlegp.lua", "-- mine")
    with Session(Listener(port=0)) as host:
        turtle.run(host.line)
    assert "is some other program" in shown(turtle)
    assert (turtle.disk.paths(), turtle.disk.read("turtlegp.lua")) == (["turtlegp.lua"], "-- mine")


@pytest.mark.parametrize(
    ("settings", "text"),
    [
        (Settings(allow_local=False), "Domain not permitted"),
        (Settings(websockets=False), "No host: Websocket connections are disabled"),
    ],
)
def test_a_turtle_that_cannot_connect_says_why_and_keeps_nothing(settings, text):
    turtle = Turtle(settings)
    with Session(Listener(port=0)) as host:
        turtle.run(host.line)
    assert text in shown(turtle)
    assert turtle.disk.paths() == []
    assert text in (ROOT / "docs" / "players-guide.md").read_text(encoding="utf-8")


@pytest.mark.parametrize("release", ["1.101.3", "1.109.0"])
def test_older_releases_reboot_into_the_job_and_leave_nothing_behind(release):
    # Before 1.102 a move is a copy, and this disk holds the program only once.
    turtle = Turtle(Settings(release=release, disk_bytes=260_000))
    turtle.at(Moment.AFTER, 0, turtle.cut_power)
    assert run_on(turtle, job_of(f"--{'x' * 170_000}{LOOK}")).sightings == LOOKED
    assert turtle.disk.paths() == []


def test_a_release_that_sends_an_origin_is_told_that_it_is_too_old():
    turtle = Turtle(Settings(release="1.100.10", minecraft="1.18.2"))
    with Session(Listener(port=0)) as host:
        turtle.run(host.line)
    assert "needs CC: Tweaked 1.101 or later" in shown(turtle)


def test_the_power_may_fail_at_every_write_to_the_disk():
    job = job_of(LOOK, "(...).see(5, 5, 5, nil) return 'last'")
    run_on(uncut := hurried(Turtle()), job)
    for number in range(uncut.counters.writes):
        turtle = hurried(Turtle())
        turtle.at(Moment.WRITE, number, turtle.cut_power)
        with hosting(job) as (line, outcome):
            turtle.run(line, restart=True, patience=60)
            if "Done." not in shown(turtle) and not turtle.counters.commands:
                # Cut while it was installing itself: the player pastes again.
                turtle.run(line)
        assert outcome.result().sightings == LOOKED | {(5, 5, 5): AIR}, number
        # Only a cut in the very last step leaves the client, which then does nothing.
        leftovers = ["turtlegp.lua"] * (number >= uncut.counters.writes - 1)
        assert set(turtle.disk.paths()) <= {"startup", "startup/0-haste.lua", *leftovers}, number


def test_the_example_in_the_docs(monkeypatch, capsys):
    page = (ROOT / "docs" / "protocol.md").read_text(encoding="utf-8")
    (example,) = re.findall(r"```python\n(.*?)```", page, re.DOTALL)
    monkeypatch.setattr(session, "Listener", lambda: Listener(port=0))
    monkeypatch.setattr(
        session.Watcher, "invite", lambda _, line, resumed: in_background(Turtle().run, line)
    )
    exec(example, {})
    assert re.fullmatch(r"minecraft:grass_block\S* looked\n", capsys.readouterr().out)
