"""One line for a row of turtles: finding the row, the board, and a host that restarts."""

import pytest

from support.caller import Recorder, in_background
from support.huts import hut_blocks, plan_of
from support.players import hosting, hurried, shown
from turtlegp import Budget
from turtlegp.bridge import Cancelled, Job, Listener, Session
from turtlegp.bridge.emulator import Crew, Moment, stocked_crew
from turtlegp.bridge.protocol import NO_TURTLE
from turtlegp.bridge.row import RowError, Surroundings, find_row
from turtlegp.bridge.workflows import Access, build, is_being_built, repair
from turtlegp.bridge.workspace import Workspace
from turtlegp.errors import BridgeError
from turtlegp.rules.comparison import differences

# Each member rises once the one before it has, and a reboot repeats nothing.
RELAY = """
local host = ...
local k, flag = host.member, host.folder .. "/risen"
host.progress(0, 0, 0, k, 0)
while k > 0 and host.board[k - 1] ~= "up" and not fs.exists(flag) do
    host.listen()
    sleep(0.05)
end
if not fs.exists(flag) then turtle.up() fs.makeDir(flag) end
host.see(os.getComputerID(), 0, k, nil)
host.confirm()
host.progress(1, 0, 1, k, 0)
host.post("up")
"""


def relay(members, lua=RELAY):
    return Job("test", "Testing", (lua,), members, "relay", confirms=True, members=members)


def fuelled(ids):
    crew = Crew(len(ids), ids=ids)
    for turtle in crew.turtles:
        turtle.fuel = 10
    return crew


def row_of(*numbers, modem="on"):
    padded = [NO_TURTLE, *numbers, NO_TURTLE]
    return {n: Surroundings(padded[i], padded[i + 2], modem) for i, n in enumerate(numbers)}


def test_the_row_is_found_from_the_neighbours():
    assert find_row(dict(sorted(row_of(7, 0, 9, 3).items())), 4) == [7, 0, 9, 3]


@pytest.mark.parametrize(
    ("turtles", "words"),
    [
        (row_of(1, 2), "2 of 3 turtles have joined"),
        (row_of(1, 2) | row_of(3), "2 groups: turtles 1, 2; turtle 3"),
        (row_of(1, 2, 3) | {3: Surroundings(NO_TURTLE, 2, "on")}, "all facing the same way"),
        (row_of(1, 2, 3, 4), "has 4 turtles, and the plan is for 3"),
        (row_of(1, 2, 3) | {1: Surroundings(-1, 2, "on")}, "to the left of turtle 1"),
        (row_of(1, 2, 3) | {2: Surroundings(1, 3, "")}, "no wired modem behind turtle 2"),
        (row_of(1, 2, 3, modem="off"), "behind turtles 1, 2, 3 is off"),
    ],
)
def test_a_wrong_row_is_explained(turtles, words):
    with pytest.raises(RowError, match=words):
        find_row(turtles, 3)


def test_members_know_their_places_and_wait_for_each_other():
    crew, risen, watcher = fuelled([5, 0, 9, 2]), [], Recorder()
    crew.on_action(lambda action: risen.append(action.turtle))
    with Session(Listener(port=0), watcher=watcher) as session:
        running = in_background(crew.run, session.line)
        outcome = session.run(relay(4))
    assert [ending.kind for ending in running.result(30)] == ["finished"] * 4
    assert set(outcome.sightings) == {(5, 0, 0), (0, 0, 1), (9, 0, 2), (2, 0, 3)}
    assert risen == [0, 1, 2, 3]
    last = watcher.statuses[-1]
    assert [(each.computer, each.pose[2]) for each in last.turtles] == [
        (5, 0),
        (0, 1),
        (9, 2),
        (2, 3),
    ]
    assert (last.done, [turtle.disk.paths() for turtle in crew.turtles]) == (4, [[]] * 4)


def test_both_screens_say_what_is_wrong_and_the_job_starts_once_it_is_right():
    crew, watcher = fuelled([1, 2, 3]), Recorder()
    crew.turtles[2].displace((0, 0, 2, 2))
    with Session(Listener(port=0), watcher=watcher) as session:
        outcome = in_background(session.run, relay(3))
        crew.run(session.line, patience=3)
        assert "no wired modem behind turtle 3" in shown(crew.turtles[0])
        assert "no wired modem behind turtle 3" in session.status.waiting_for
        crew.turtles[2].displace((0, 0, 2, 0))
        in_background(crew.resume)
        assert len(outcome.result(30).sightings) == 3


def test_a_restarted_host_knows_the_row_and_gets_the_posts_again():
    crew, watcher = fuelled([3, 1, 2]), Recorder()
    lua = 'if (...).member == 1 then while not fs.exists("go") do sleep(1) end end' + RELAY
    watcher.cancelled = lambda: watcher.statuses[-1].done == 1
    for turtle in crew.turtles:
        hurried(turtle)
    with pytest.raises(Cancelled), Session(Listener(port=0), name="crew", watcher=watcher) as first:
        running = in_background(crew.run, first.line, patience=1e6)
        first.run(relay(3, lua))
    crew.stop()
    running.result(30)
    crew.turtles[1].disk.write("go", "")
    with hosting(relay(3, lua), name="crew") as (line, outcome):
        crew.resume()
    assert (line, len(outcome.result().sightings)) == (first.line, 3)
    assert crew.counters.moves == 3


def test_the_member_that_stops_is_named():
    crew = fuelled([4, 8])
    with hosting(relay(2, "if (...).member == 1 then error('No way', 0) end")) as (line, outcome):
        crew.run(line, patience=2)
    with pytest.raises(BridgeError, match=r"turtle 8 \(number 2 from the left\) stopped: No way"):
        outcome.result()


def test_repair_finishes_what_a_crew_with_a_lost_turtle_began(tmp_path):
    plan, workspace = plan_of(hut_blocks(), turtles=3), Workspace.of(tmp_path, emulated=False)
    crew, watcher = stocked_crew(plan), Recorder()
    first, lost, third = crew.turtles
    lost.at(Moment.AFTER, 25, lost.destroy)
    watcher.cancelled = lambda: bool(watcher.lines) and running.done()

    def paste(line, resumed):
        nonlocal running
        running = in_background(crew.run, line, patience=20)
        watcher.lines.append(line)

    running, watcher.invite = None, paste
    with pytest.raises(Cancelled):
        build(plan, workspace, Access(listener=Listener(port=0), watcher=watcher))
    assert is_being_built(plan)

    third.cut_power()
    first.terminate()
    first.resume()
    first.run("turtlegp forget")
    first.put_home()
    access, quick = Access(emulator=crew), Budget(evaluations=1, workers=1)
    found = repair(plan, workspace, access, budget=quick).verification
    if found.faults:
        assert third.pose[:3] in [fault.position for fault in found.faults]
        third.destroy()
        found = repair(plan, workspace, access, budget=quick).verification
    assert not differences(plan.target.area, crew.structure(plan.expected.size))
    assert not (found.differs or is_being_built(plan))
