"""The conditions that block rules and the land can put on a route."""

from dataclasses import replace

import numpy as np
import pytest

from support.routes import left_by, linked_worksite, taking_order
from turtlegp import Budget
from turtlegp.route.commands import CommandWriter
from turtlegp.route.feasibility import check_feasibility
from turtlegp.route.search import RouteSearch
from turtlegp.route.worksite import Rule, plain_worksite
from turtlegp.world.commands import Command
from turtlegp.world.geometry import ABOVE, AHEAD, BELOW, OFFSETS


def box(size=(6, 4, 6), **options):
    to_take = np.zeros(size, bool)
    to_take[1:-1, :-1, 1:-1] = True
    return plain_worksite(to_take, np.zeros_like(to_take), **options)


def constrained(worksite, **changes):
    return replace(worksite, constraints=replace(worksite.constraints, **changes))


def searched(worksite, seed=0):
    legs = RouteSearch(Budget(evaluations=700, seed=seed, workers=1)).run(worksite).legs.steps
    assert not left_by(worksite, legs)
    return legs


def flown(worksite, legs):
    """Each command of the build, with the cell that it enters or fills."""
    writer, cell, heading = CommandWriter(), worksite.grid.home, 0
    writer.turn_round()
    writer.build(worksite, legs, on_empty_site=True)
    for command in writer.symbols:
        ahead, up = worksite.strides[heading], worksite.strides[OFFSETS.index((0, 1, 0))]
        if command <= Command.DOWN:
            cell += (ahead, -ahead, up, -up)[command]
            yield command, cell
        elif command <= Command.TURN_RIGHT:
            heading = (heading + (1 if command == Command.TURN_RIGHT else -1)) % 4
        else:
            yield command, cell + {AHEAD: ahead, ABOVE: up, BELOW: -up}[command - Command.PLACE]


@pytest.mark.parametrize("seed", range(6))
def test_the_commands_keep_any_order_and_stay_out_of_guarded_cells(seed):
    worksite = linked_worksite(seed)
    placed, entered = {}, {}
    for number, (command, cell) in enumerate(flown(worksite, searched(worksite, seed))):
        (placed if command >= Command.PLACE else entered)[cell] = number
    assert all(placed[first] < placed[second] for first, second in worksite.constraints.before)
    assert all(
        entered.get(cell, -1) < placed[guard] for cell, guard in worksite.constraints.avoided
    )


def test_a_cycle_of_precedence_has_a_culprit():
    worksite = box()
    one, two, three = worksite.blocks[[0, 20, 40]].tolist()
    found = check_feasibility(
        constrained(worksite, before=[(one, two), (two, three), (three, one)])
    )
    assert len(found.culprits) == 1
    assert found.culprits[0] in (one, two, three)
    assert sorted(found.order[worksite.blocks]) == list(range(len(worksite.blocks)))


def test_a_block_that_guards_all_its_neighbours_cannot_be_reached():
    worksite = box((3, 2, 3))
    (block,) = worksite.blocks.tolist()
    avoided = [(block + stride, block) for stride in worksite.strides]
    assert check_feasibility(constrained(worksite, avoided=avoided)).unreachable == [block]


@pytest.mark.parametrize(
    ("rule", "legs"), [(Rule(items=8, repeats=7), 3), (Rule(extra_slots=1), 48)]
)
def test_a_leg_has_room_for_what_finishes_use(rule, legs):
    worksite = box(slots=2)
    worksite = constrained(worksite, rules=[Rule(), rule], rule=worksite.constraints.rule + 1)
    route = searched(worksite)
    assert len(route) >= legs
    assert sum(command >= Command.PLACE for command, _ in flown(worksite, route)) == 48


def test_a_pit_is_built_from_a_home_on_its_rim():
    to_take, land = np.zeros((2, 7, 5, 7), bool)
    land[:, :3] = True
    land[2:-1, :, 2:-1], to_take[2:-1, :2, 2:-1] = False, True
    worksite = plain_worksite(to_take, land, home=(0, 3, 0))
    legs = searched(worksite)
    assert len(taking_order(worksite, legs)) == 32
    assert not {cell for _, cell in flown(worksite, legs)} & set(
        map(worksite.cell, zip(*np.nonzero(land), strict=True))
    )
