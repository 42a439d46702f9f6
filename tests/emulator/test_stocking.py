from itertools import product

from support.huts import plan_of
from turtlegp.bridge.emulator import stocked_turtle
from turtlegp.codegen import emit
from turtlegp.plan.supply import chest_fills


def test_the_chest_is_refilled_when_the_turtle_waits():
    cells = product(range(8), range(1), range(9))
    plan = plan_of({cell: f"mod:block_{number}" for number, cell in enumerate(cells)})
    first, _ = chest_fills(plan)
    turtle = stocked_turtle(plan)
    assert turtle.chest.counts() == first.items
    assert turtle.run_lua(emit(plan)).kind == "finished"
    assert turtle.structure(plan.expected.size) == plan.expected
