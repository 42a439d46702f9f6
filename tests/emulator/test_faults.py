import threading

import pytest

from support.emulated import call, ready
from turtlegp.bridge.emulator import Crew, Moment, Settings
from turtlegp.errors import BridgeError

CLIMB = "for n = 1, 3 do turtle.up() local f = fs.open('log', 'a') f.write(n .. n) f.close() end"


@pytest.mark.parametrize(
    ("moment", "number", "height", "log"),
    [(Moment.BEFORE, 1, 1, "11"), (Moment.AFTER, 1, 2, "11"), (Moment.WRITE, 2, 2, "112")],
)
def test_a_power_cut_strikes_at_its_instant(moment, number, height, log):
    turtle = ready()
    turtle.at(moment, number, turtle.cut_power)
    assert turtle.run_lua(CLIMB).kind == "power_cut"
    assert (turtle.pose[1], turtle.disk.read("log")) == (height, log)


def test_a_turtle_that_is_off_does_not_move_while_its_crew_works():
    crew = Crew(2, Settings(unlimited_fuel=True))
    first = crew.turtles[0]
    for turtle in crew.turtles:
        turtle.disk.write("climb.lua", "fs.makeDir('a') turtle.up()")
    first.at(Moment.WRITE, 0, lambda: first.cut_power(20))
    crew.run("climb", patience=2)
    assert [turtle.pose[1] for turtle in crew.turtles] == [0, 1]


def test_no_pcall_or_coroutine_outlives_the_power():
    turtle = ready()
    turtle.at(Moment.WRITE, 0, turtle.cut_power)
    turtle.run_lua("""
        local function act(name) return function() pcall(fs.makeDir, name) turtle.up() end end
        parallel.waitForAll(act("a"), act("b"), turtle.up)
    """)
    assert turtle.resume().kind == "finished"
    assert (turtle.disk.paths(), turtle.counters.moves) == (["program.lua"], 0)


def test_a_restart_runs_the_startup_file_again():
    turtle = ready()
    turtle.disk.write("startup.lua", "while turtle.getFuelLevel() > 995 do turtle.up() end")
    for number in (1, 3):
        turtle.at(Moment.AFTER, number, turtle.cut_power)
    assert turtle.resume(restart=True).kind == "finished"
    assert (turtle.pose[1], turtle.counters.boots) == (5, 3)


def test_ctrl_t_throws_but_the_queued_command_runs():
    turtle = ready()
    turtle.at(Moment.BEFORE, 1, turtle.terminate)
    assert turtle.run_lua(CLIMB).error == "Terminated"
    assert (turtle.pose[1], turtle.disk.read("log")) == (2, "11")


def test_an_obstruction_passes_and_cannot_be_seen():
    turtle = ready("stone")
    turtle.obstruct(2)
    tries = "(turtle.up()), turtle.detectUp(), (turtle.placeUp()), turtle.up()"
    assert call(turtle, tries) == (False, False, False, True)


def test_a_pause_takes_real_time_and_no_ticks():
    turtle = ready()
    turtle.at(Moment.BEFORE, 0, lambda: turtle.pause(0.1))
    (waited,) = turtle.evaluate("local t = os.epoch('utc') turtle.up() return os.epoch('utc') - t")
    assert (waited >= 90, turtle.clock) == (True, 1)


def test_a_waiting_program_can_be_helped_and_resumed():
    turtle = ready()
    assert turtle.run_lua("while not turtle.place() do sleep(2) end").kind == "waiting"
    with pytest.raises(BridgeError, match="running a program"):
        turtle.run("program")
    turtle.inventory.add("stone")
    assert (turtle.resume().kind, turtle.counters.places) == ("finished", 1)


@pytest.mark.parametrize("body", ["turtle.up() turtle.down()", "pcall(error)"])
def test_another_thread_can_stop_it(body):
    turtle = ready(unlimited_fuel=True)
    threading.Timer(0.1, turtle.stop).start()
    assert turtle.run_lua(f"while true do {body} end", restart=True).kind == "stopped"
    assert call(turtle, "1") == (1,)


def test_an_error_in_a_fault_reaches_the_caller():
    turtle = ready()
    turtle.at(Moment.WRITE, 0, lambda: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        turtle.run_lua("pcall(fs.makeDir, 'a')")
