import json

import pytest

from support.emulated import call, ready, short
from turtlegp.bridge.emulator import Moment
from turtlegp.bridge.emulator.player import supply

PAVE = "turtle.up() for _ = 1, 40 do turtle.forward() turtle.placeDown() end"


def test_a_rollback_takes_back_all_but_the_disk():
    turtle = ready(("stone", 5))
    turtle.chest.add("coal", 3)
    saved = turtle.snapshot()
    turtle.at(Moment.AFTER, 5, lambda: turtle.roll_back(saved))
    ending = turtle.run_lua("""
        turtle.place() turtle.turnLeft() turtle.turnLeft() turtle.suck()
        fs.makeDir("kept") turtle.select(3) turtle.up() fs.makeDir("never")
    """)
    assert ending.kind == "power_cut"
    assert (turtle.pose, turtle.fuel, turtle.selected) == ((0, 0, 0, 0), 1000, 0)
    assert (short(turtle.inventory.counts()), short(turtle.supplies())) == (
        {"stone": 5},
        {"coal": 3},
    )
    assert (turtle.blocks(), turtle.disk.paths()) == ({}, ["kept", "program.lua"])
    assert call(turtle, "turtle.up(), turtle.down()") == (True, True)


def test_chunks_may_come_from_different_saves():
    turtle = ready(("stone", 40), home=(0, 64, 0))
    early = turtle.snapshot()
    turtle.evaluate(PAVE)
    late = turtle.snapshot()
    outcomes = set()
    for seed in range(16):
        turtle.roll_back(late, early, seed=seed)
        assert turtle.pose == (40, 1, 0, 0)
        outcomes.add(len(turtle.blocks()))
    assert outcomes == {9, 9 + 15, 9 + 16, 40}


def test_a_rollback_hands_the_player_back_what_he_brought_since():
    turtle = ready(chest_slots=27)
    supply(turtle, {"minecraft:stone": 5}, {"minecraft:dirt": 7})
    saved = turtle.snapshot()
    for _ in range(2):
        turtle.evaluate("sleep(1)")
        assert short(turtle.supplies()) == {"stone": 5, "dirt": 7}
        turtle.roll_back(saved)
        assert short(turtle.supplies()) == {"stone": 5}


def test_a_displaced_turtle_runs_on():
    turtle = ready()
    turtle.at(Moment.AFTER, 0, lambda: turtle.displace((5, 2, 5, 1)))
    turtle.evaluate("turtle.forward() turtle.forward()")
    assert (turtle.pose, turtle.blocks()) == ((5, 2, 6, 1), {})


@pytest.mark.parametrize(("items", "held", "stored"), [("turtle", 1, 0), ("chest", 0, 1)])
def test_a_turtle_that_is_put_home_keeps_its_fuel(items, held, stored):
    turtle = ready("stone")
    turtle.evaluate("turtle.up() turtle.turnLeft() turtle.transferTo(9) turtle.select(2)")
    turtle.put_home(items)
    assert (turtle.pose, turtle.fuel, turtle.selected) == ((0, 0, 0, 0), 999, 0)
    assert call(turtle, "turtle.getItemCount(1)") == (held,)
    assert len(turtle.supplies()) == stored


def test_keys_reach_a_waiting_program():
    turtle = ready()
    lua = "local _, key = os.pullEvent('key') return key == keys.d, os.pullEvent('char'), read()"
    assert turtle.run(f"lua {lua}").kind == "waiting"
    turtle.press("d", "o", "x", "backspace", "k", "enter")
    assert turtle.resume().values == (True, "char", "ok")


def test_the_trace_has_each_success_and_nothing_else(tmp_path):
    turtle = ready("stone", facing="north")
    with turtle.tracing(tmp_path / "trace.jsonl"):
        turtle.evaluate(
            "turtle.back() turtle.turnRight() turtle.forward()"
            " turtle.placeUp() turtle.detectUp() turtle.digUp()"
        )
    lines = (tmp_path / "trace.jsonl").read_text().splitlines()
    common = {"turtle": 0, "at": [0, 0, 1], "heading": 1}
    assert list(map(json.loads, lines)) == [
        common | {"tick": 2, "call": "turnRight", "at": [0, 0, 0]},
        common | {"tick": 10, "call": "forward"},
        common | {"tick": 18, "call": "placeUp", "item": "minecraft:stone"},
        common | {"tick": 27, "call": "digUp", "item": "minecraft:diamond_pickaxe"},
    ]
