from dataclasses import replace

from support.huts import hut_plan
from turtlegp.app.checklist import checklist
from turtlegp.bridge.job import Status, TurtleStatus
from turtlegp.plan.model import Load

STONE = "minecraft:stone"


def stone(ticked=0, done=0, stock=None, waiting_for=""):
    """The line for stone in a build of two loads of 100."""
    item = [item.name for item in hut_plan().items].index(STONE)
    plan = replace(hut_plan(), loads=(Load(0, {item: 100}, 9), Load(50, {item: 100}, 9)))
    status = Status(
        done=done, turtles=(TurtleStatus(done=done, waiting_for=waiting_for),), stock=stock
    )
    return checklist(plan, {STONE: ticked}, status)[0]


def test_what_is_short_is_counted_against_the_loads_that_are_still_to_come():
    assert (stone().held, stone().short) == (None, 0)
    assert (stone(stock={}).held, stone(stock={}).short) == (0, 200)
    assert [stone(done=done, stock={STONE: 70}).short for done in (0, 49, 51)] == [130, 30, 0]
    assert stone(done=51, stock={STONE: 70}, waiting_for="stone").short == 30


def test_a_tick_lapses_when_more_is_needed():
    assert [stone(ticked).is_ticked for ticked in (199, 200)] == [False, True]
