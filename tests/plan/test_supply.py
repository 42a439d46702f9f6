from collections import Counter

from support.building import program_plan
from support.huts import plan_of
from turtlegp.plan.supply import COAL, FILL_SLOTS, chest_fills, schedule_loads, slots_for
from turtlegp.program import tree
from turtlegp.world.commands import Command, Item
from turtlegp.world.finish import SHOVEL, Finish


def test_a_program_without_stops_is_reloaded_when_the_slots_are_used_up():
    row = tree.repeated(
        40, tree.Then((tree.Turtle(Command.FORWARD), tree.Turtle(Command.PLACE_UP)))
    )
    plan = program_plan(row, (42, 2, 2), items=[Item("mod:bulky", stack_size=1)])
    assert [load.items for load in plan.loads] == [{0: 16}, {0: 16}, {0: 8}]


def test_chest_fills_fit_a_double_chest_and_add_up_to_the_materials():
    plan = plan_of({(n % 12, 0, n // 12): f"mod:block_{n}" for n in range(120)})
    fills = [Counter(fill.items) for fill in chest_fills(plan)]
    total = sum(fills, Counter())
    assert len(fills) == 3
    assert all(slots_for(fill) <= FILL_SLOTS for fill in fills)
    assert 80 * total.pop(COAL) >= plan.cost.moves
    assert total == plan.materials


def test_a_finish_is_loaded_with_its_block_and_its_tool_takes_a_slot():
    row = tree.repeated(9, tree.Then((tree.Turtle(Command.FORWARD), tree.Turtle(Command.PLACE_UP))))
    items = [Item("mod:candle", stack_size=1), Item("mod:flame", stack_size=1)]
    trace = program_plan(row, (11, 2, 2), items=items).trace
    finish = Finish("mod:candle", repeats=2, use="mod:flame", tool=SHOVEL)
    loads = schedule_loads(trace, items, finishes={(x, 1, 0): finish for x in range(1, 10)})
    assert [load.items for load in loads] == [{0: 9, 1: 3}] * 3
