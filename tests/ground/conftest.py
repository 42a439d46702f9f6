"""Small builds on land that each test shapes for itself."""

from itertools import product

import pytest

from support.building import shown, site
from support.huts import plan_of
from turtlegp import Block
from turtlegp.ground.site import box_of
from turtlegp.rules.comparison import differences
from turtlegp.world.geometry import contains


class Land:
    """An emulated turtle with a plan's build.lua, on flat ground until cells are filled."""

    def __init__(self, plan, **settings):
        self.plan, self.target, self.turtle = plan, plan.target, site(plan, **settings)

    def fill(self, block, xs, ys, zs):
        for position in product(xs, ys, zs):
            self.turtle.paste(position, Block.parse(block))

    def build(self, **options):
        """Run the build, and keep what it changed."""
        before = self.turtle.snapshot()
        self.ending = self.turtle.run("build", restart=True, **options)
        self.changes = self.turtle.changes_since(before)
        return self

    def name_at(self, *position):
        return self.turtle.block(position).name.removeprefix("minecraft:")

    @property
    def screen(self):
        return shown(self.turtle)

    def assert_exact(self):
        """The box is as planned, and no cell that the plan leaves alone has changed."""
        target = self.target
        assert (self.ending.kind, self.turtle.pose) == ("finished", (0, 0, 0, 0)), self.screen
        built = self.turtle.structure(target.area.size, target.origin)
        judged = box_of(target.area) & ~target.left_alone()
        assert not [at for at in differences(self.plan.expected, built) if judged[at]]
        assert not [at for at in self.changes if not self.may_change(*at)]

    def may_change(self, x, y, z):
        """Plants and sand in the work area come down with what held them."""
        target = self.target
        if y < -target.depth:
            return target.foundation and target.covers((x, -target.depth, z))
        has_lost_support = target.covers((x, y - 1, z)) or (x, y - 1, z) in self.changes
        is_inside = contains(target.area.size, target.index((x, y, z)))
        return target.covers((x, y, z)) or (is_inside and has_lost_support)


@pytest.fixture
def land():
    """Makes the `Land` of some blocks, planned with --clear and further options."""

    def make(blocks, settings=None, **options):
        return Land(plan_of(blocks, **{"clear": True, **options}), **settings or {})

    return make


@pytest.fixture
def shed():
    """A floor, four posts and a step, with air between and above."""
    floor = dict.fromkeys(product(range(4), [0], range(4)), "oak_planks")
    posts = dict.fromkeys(product([0, 3], range(1, 4), [0, 3]), "oak_log[axis=y]")
    return floor | posts | {(3, 1, 1): "oak_stairs[facing=west,half=bottom]", (0, 4, 0): "bricks"}
