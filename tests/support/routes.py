"""Worksites to plan for, and a plain referee for the routes."""

from collections import Counter
from dataclasses import replace
from itertools import pairwise, product

import numpy as np

from support.huts import structure_of
from turtlegp import Target
from turtlegp.plan.blueprint import Blueprint
from turtlegp.route.constraints import constrained_worksite
from turtlegp.route.grid import PENDING, SOLID, taken_by
from turtlegp.world.geometry import DOWN, EAST, UP, WEST

_COLOURS = ("white", "red", "blue", "green", "black", "gray", "lime", "pink", "cyan", "brown")
WOOLS = [f"{colour}_{kind}" for colour in _COLOURS for kind in ("wool", "concrete")]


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
