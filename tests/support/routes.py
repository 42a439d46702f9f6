"""Worksites to plan for, and a plain referee for the routes."""

from collections import Counter
from itertools import pairwise, product

import numpy as np

from support.huts import structure_of
from turtlegp import Target
from turtlegp.plan.blueprint import Blueprint
from turtlegp.route.constraints import constrained_worksite
from turtlegp.route.grid import PENDING, SOLID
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


def left_by(worksite, legs):
    """The cells that some legs leave, after checking that a turtle could fly and load them."""
    site = worksite.site
    solid = set(np.flatnonzero(worksite.start & SOLID).tolist())
    for number, leg in enumerate(legs):
        poses = [divmod(step >> 3, 4) for step in leg.tolist()]
        assert poses[0] == (site.home, WEST if number else EAST)
        assert poses[-1] == (site.home, WEST)
        for (cell, heading), (to, facing) in pairwise(poses):
            turns = cell == to and (facing - heading) % 2
            strides = abs(site.strides[heading]), site.strides[UP]
            assert turns or (facing == heading and abs(to - cell) in strides)
        cargo = Counter()
        for step, (cell, heading) in zip(leg.tolist(), poses, strict=True):
            assert cell not in solid
            for side, direction in enumerate((heading, UP, DOWN)):
                if step >> side & 1:
                    solid.remove(cell + site.strides[direction])
                    cargo[site.item[cell + site.strides[direction]]] += 1
        assert sum(-(-count // site.stack_sizes[item]) for item, count in cargo.items()) <= 16
    return {cell for cell in solid if worksite.start[cell] & PENDING}
