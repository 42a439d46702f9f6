from dataclasses import dataclass, replace

import pytest

from support.huts import structure_of
from turtlegp import Budget, Plan, Structure, Target, emit, evolve
from turtlegp.bridge.emulator import Settings, Turtle, stocked_turtle
from turtlegp.ground.site import on_land
from turtlegp.rules.comparison import differences
from turtlegp.world.rule_options import RuleOptions


@dataclass
class Build:
    plan: Plan
    turtle: Turtle
    built: Structure

    @property
    def differing(self):
        target = self.plan.target
        return {
            at for at in differences(target.area, self.built) if target.covers(target.position(at))
        }

    @property
    def wrong(self):
        """What stands in each cell that is not as drawn, by its place in the drawing."""
        return {(x - 1, y, z - 1): self.built[x, y, z] for x, y, z in self.differing}


def _plan(blocks, *, minecraft=None, texts=None, sink=0, options=None, **planning):
    target = Target.on_site("case", replace(structure_of(blocks), texts=texts or {}))
    target = on_land(
        replace(target, minecraft=minecraft, rules=options or RuleOptions()), sink=sink
    )
    return evolve(target, method="route", budget=Budget(evaluations=1, workers=1), **planning)


def _build(blocks, *, facing="east", **choices):
    plan = _plan(blocks, **choices)
    target = plan.target
    turtle = stocked_turtle(plan, Settings(facing=facing, data_pack=target.rules.data_pack))
    ending = turtle.run_lua(emit(plan))
    built = turtle.structure(target.area.size, target.origin)
    result = Build(plan, turtle, built)
    surprises = {
        at: (str(plan.expected[at]), str(built[at]))
        for at in differences(plan.expected, built).keys() & result.differing
    }
    assert (ending.kind, surprises) == ("finished", {}), turtle.screen.text[-400:]
    assert result.differing <= {target.index(each.position) for each in plan.shortfalls}
    return result


@pytest.fixture
def plan():
    """Plan some blocks."""
    return _plan


@pytest.fixture
def build():
    """Plan some blocks, run that on the emulator, and insist that every fault was foreseen."""
    return _build
