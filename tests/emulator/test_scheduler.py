import pytest

from support.emulated import call, ready


@pytest.mark.parametrize(
    ("lua", "ticks"),
    [
        ("turtle.up() turtle.turnLeft() turtle.place()", 24),
        ("turtle.select(1) turtle.detect() turtle.inspect() turtle.up()", 11),
        ("turtle.up() turtle.getItemCount() turtle.getItemDetail() turtle.up()", 16),
        ("turtle.turnLeft() sleep(0.35) turtle.turnLeft()", 16),
        ("turtle.turnLeft() sleep(0.4) turtle.turnLeft()", 17),
        ("turtle.turnLeft() for _ = 1, 7 do turtle.getItemDetail(1, true) end turtle.up()", 16),
        ("sleep(100) turtle.up() sleep(100)", 8),
    ],
)
def test_commands_cost_ticks_and_short_waits_hide_in_animations(lua, ticks):
    turtle = ready("stone")
    turtle.evaluate(lua)
    assert turtle.counters.ticks == ticks


def test_a_call_returns_at_the_start_of_its_animation():
    lua = "turtle.up() local first = os.clock() turtle.up() return first, os.clock() - first"
    assert ready().evaluate(lua) == pytest.approx((0.05, 0.4))


def test_a_turtle_call_loses_other_events():
    turtle = ready()
    assert (
        turtle.run_lua("os.queueEvent('news') turtle.up() os.pullEvent('news')").kind == "waiting"
    )


def test_another_coroutine_still_gets_them():
    lua = """
        os.queueEvent("news")
        return parallel.waitForAny(function() turtle.up() end, function() os.pullEvent("news") end)
    """
    assert ready().evaluate(lua) == (2,)


def test_the_queue_holds_256_events():
    lua = """
        for number = 1, 300 do os.queueEvent("count", number) end
        os.startTimer(1)
        local last
        for event, number in function() return os.pullEvent() end do
            if event == "timer" then return last end
            last = number
        end
    """
    assert ready().evaluate(lua) == (256,)


def test_too_many_commands_at_once_are_refused():
    lua = """
        local calls, refusal = {}, nil
        for index = 1, 18 do
            calls[index] = function() refusal = select(2, turtle.up()) or refusal end
        end
        parallel.waitForAll(table.unpack(calls))
        return refusal
    """
    turtle = ready()
    assert turtle.evaluate(lua) == ("Too many ongoing turtle commands",)
    assert turtle.counters.moves == 17


def test_a_change_of_items_is_an_event():
    assert call(ready("stone"), "turtle.place(), os.pullEvent()") == (True, "turtle_inventory")


def test_a_program_that_never_yields_is_ended():
    turtle = ready(yield_seconds=0.05)
    assert (
        "Too long without yielding"
        in turtle.run_lua("while true do turtle.getFuelLevel() end").error
    )


def test_catching_that_stops_the_computer():
    turtle = ready(yield_seconds=0.05)
    ending = turtle.run_lua(
        "while true do pcall(coroutine.wrap(function() repeat until false end)) end"
    )
    assert (ending.kind, ending.error) == ("stopped", "Too long without yielding")


def test_pulling_ones_own_event_is_a_yield_that_takes_no_tick():
    turtle = ready(yield_seconds=0.05)
    lua = "for _ = 1, 100 do for _ = 1, 300000 do end os.queueEvent('x') os.pullEvent('x') end"
    assert (turtle.run_lua(lua).kind, turtle.clock) == ("finished", 0)
