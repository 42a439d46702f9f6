"""Worksites to plan for, and plain referees for the routes."""

from collections import Counter
from dataclasses import replace
from itertools import pairwise, product

import numpy as np

from support.huts import structure_of
from turtlegp import Budget, Target, evolve
from turtlegp.plan.blueprint import Blueprint
from turtlegp.plan.forecast import predict
from turtlegp.route.grid import PENDING, SOLID, taken_by
from turtlegp.route.relaxation import constrained_worksite
from turtlegp.rules.families import partner_side
from turtlegp.rules.orientation import is_plain
from turtlegp.world.commands import Command
from turtlegp.world.geometry import DOWN, EAST, UP, WEST, beside

_COLOURS = ("white", "red", "blue", "green", "black", "gray", "lime", "pink", "cyan", "brown")
WOOLS = [f"{colour}_{kind}" for colour in _COLOURS for kind in ("wool", "concrete")]
FURNITURE = [
    *["stone"] * 8,
    *(
        f"oak_stairs[facing={facing},half={half}]"
        for facing, half in product(("east", "north"), ("top", "bottom"))
    ),
    *(f"oak_slab[type={kind}]" for kind in ("top", "bottom", "double")),
    *(f"oak_log[axis={axis}]" for axis in "xyz"),
    "wall_torch[facing=east]",
    "lantern[hanging=true]",
    "sand",
    *WOOLS[:12],
]


def noise(seed, size=(6, 4, 6), fill=0.6, blocks=("stone",)):
    rng = np.random.default_rng(seed)
    cells = [cell for cell in product(*map(range, size)) if rng.random() < fill] or [(0, 0, 0)]
    return {cell: str(rng.choice(blocks)) for cell in cells}


def target_of(blocks):
    return Target.on_site("test", structure_of(blocks))


def worksite_of(blocks):
    blueprint = Blueprint.of(target_of(blocks))
    return constrained_worksite(blueprint, blueprint.cells > 0, None, scaffolds=False)


def linked_worksite(seed):
    """Random blocks with random precedence and guards, which taking from the top down obeys."""
    worksite, rng = worksite_of(noise(seed, fill=0.7)), np.random.default_rng(seed)
    heights = np.unravel_index(worksite.blocks, worksite.shape)[1]
    blocks = worksite.blocks[np.argsort(heights, kind="stable")].tolist()
    pairs = np.sort([rng.choice(len(blocks), 2, replace=False) for _ in range(25)]).tolist()
    east, south, *_, up, down = worksite.strides
    before = [(blocks[first], blocks[second]) for first, second in pairs]
    before += [(cell, cell + east + up) for cell in blocks[::3] if cell + east + up in blocks]
    avoided = [(cell + shift, cell) for cell in blocks[::5] for shift in (down, down + south)]
    constraints = replace(worksite.constraints, before=before, avoided=avoided)
    return replace(worksite, constraints=constraints)


def taking_order(worksite, legs):
    return taken_by(worksite.grid, np.concatenate(legs))[0].tolist()


def left_by(worksite, legs):
    """The cells that some legs leave, after checking that a turtle could fly and load them."""
    grid = worksite.grid
    solid = set(np.flatnonzero(worksite.start & SOLID).tolist())
    for number, leg in enumerate(legs):
        poses = [divmod(step >> 3, 4) for step in leg.tolist()]
        assert poses[0] == (grid.home, WEST if number else EAST)
        assert poses[-1] == (grid.home, WEST)
        for (cell, heading), (to, facing) in pairwise(poses):
            turns = cell == to and (facing - heading) % 2
            strides = abs(grid.strides[heading]), grid.strides[UP]
            assert turns or (facing == heading and abs(to - cell) in strides)
        cargo, slots = Counter(), 0
        for step, (cell, heading) in zip(leg.tolist(), poses, strict=True):
            assert cell not in solid
            for side, direction in enumerate((heading, UP, DOWN)):
                if step >> side & 1:
                    block = cell + grid.strides[direction]
                    rule = grid.rules[grid.rule[block]]
                    solid.remove(block)
                    cargo[grid.item[block]] += int(rule["items"])
                    slots += int(rule["extra_slots"])
        slots += sum(-(-count // grid.stack_sizes[item]) for item, count in cargo.items())
        assert slots <= grid.slots
    return {cell for cell in solid if worksite.start[cell] & PENDING}


def crew_plan(blocks, turtles, evaluations=1, **options):
    budget = Budget(evaluations=evaluations, workers=1)
    return evolve(target_of(blocks), method="route", budget=budget, turtles=turtles, **options)


def random_order(crew, seed):
    """The turtle and the number of each command, in some order that obeys the waits."""
    rng, done = np.random.default_rng(seed), [0] * len(crew)
    waits = [list(reversed(member.waits)) for member in crew]

    def can_go(turtle):
        own = waits[turtle]
        while own and own[-1][0] == done[turtle] and done[own[-1][1]] >= own[-1][2]:
            own.pop()
        return done[turtle] < crew[turtle].commands and not (own and own[-1][0] == done[turtle])

    while ready := [turtle for turtle in range(len(crew)) if can_go(turtle)]:
        turtle = ready[rng.integers(len(ready))]
        for _ in range(rng.choice([1, 5, 1000])):
            if can_go(turtle):
                yield turtle, done[turtle]
                done[turtle] += 1
    assert done == [member.commands for member in crew], "deadlock"


def run_at_random(plan, seed):
    """What a crew builds at a random pace, after checking that no turtle is in another's way."""
    traces = plan.traces
    homes = [plan.target.index((0, 0, number)) for number in range(len(traces))]
    cells, filled, records = list(homes), set(map(tuple, np.argwhere(plan.start).tolist())), []
    for turtle, number in random_order(plan.crew, seed):
        records.append(traces[turtle][number])
        command, ok, item, x, y, z, heading = records[-1].tolist()
        direction = (heading, UP, DOWN)[command % 3]
        faced = beside((x, y, z), direction)
        if command <= Command.DOWN:
            assert ok
            assert (x, y, z) not in (*cells, *filled)
            cells[turtle] = x, y, z
        elif Command.PLACE <= command <= Command.PLACE_DOWN:
            assert faced not in cells
            is_support = plan.items[item].name == "minecraft:cobblestone"
            if not (is_plain(plan.expected[faced]) or is_support or faced in filled):
                beyond = beside(faced, direction)
                assert beyond not in cells
                assert direction >= UP or beyond in filled or beside(faced, DOWN) not in cells
                if (side := partner_side(plan.expected[faced])) is not None:
                    filled.add(beside(faced, side))
            filled.add(faced)
        elif Command.DIG <= command <= Command.DIG_DOWN:
            filled.remove(faced)
    assert cells == homes
    trace = np.array(records, traces[0].dtype)
    return predict(trace, plan.items, Blueprint.of(plan.target), plan.existing).expected
