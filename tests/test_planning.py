import pytest

import turtlegp
from support.routes import noise, target_of
from turtlegp import Budget, TurtleGPError, evolve, gp, thesis
from turtlegp.evolution import Checkpoint
from turtlegp.program import tree


def test_auto_takes_the_small_program_or_the_fast_one():
    target, budget = turtlegp.load("thesis:5"), Budget(evaluations=400_000)
    small, fast = (evolve(target, prefer=prefer, budget=budget) for prefer in ("size", "speed"))
    assert (small.dice, fast.dice, small.method, fast.method) == (1, 1, "gp", "route")
    assert tree.size(small.program) <= tree.size(fast.program)
    assert fast.cost.ticks <= small.cost.ticks


def test_auto_is_exact_when_gp_is_not():
    plan = evolve(target_of(noise(0)), prefer="size", budget=Budget(evaluations=20))
    assert (plan.method, plan.dice) == ("route", 1)


def test_auto_keeps_block_states():
    row = {(x, 1, 0): "oak_stairs[facing=north,half=top]" for x in range(9)}
    plan = evolve(target_of(row | {(0, 0, 0): "stone"}), prefer="size", budget=Budget(seconds=0.1))
    assert (plan.method, plan.shortfalls) == ("route", ())


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"method": "fast"}, "none of auto"),
        ({"prefer": "both"}, "none of speed"),
        ({"method": "route", "settings": gp.Settings()}, "not for the method"),
        ({"method": "gp", "settings": thesis.Settings()}, "not for the method"),
        ({"method": "gp", "existing": target_of(noise(0)).area}, "empty site"),
        ({"existing": target_of(noise(0)).area}, "size of the work area"),
        ({"checkpoint": Checkpoint("run")}, "--method"),
    ],
)
def test_arguments_that_do_not_go_together_are_refused(options, cause):
    with pytest.raises(TurtleGPError, match=cause):
        evolve(turtlegp.load("thesis:1"), **options)
