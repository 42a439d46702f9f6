"""Running build.lua on the emulator, and judging what it leaves."""

from functools import cache

from support.huts import plan_of, structure_of
from turtlegp import Target
from turtlegp.bridge.emulator import Moment, Settings, Turtle, stocked_turtle
from turtlegp.codegen import emit
from turtlegp.plan.make import make_plan
from turtlegp.rules.comparison import differences
from turtlegp.search import Solution
from turtlegp.world.commands import Item

COAL = "minecraft:coal"
STONE = "minecraft:stone"
COLOURS = "white orange magenta yellow lime pink gray cyan purple blue brown green red black"
HOME = (0, 0, 0, 0)


@cache
def sampler_plan():
    """18 materials, so two loads, with a double slab, stairs, a log and a torch."""
    cells = [(x, y, z) for y in range(2) for x in range(3) for z in range(3)]
    others = [
        "oak_slab[type=double]",
        "oak_stairs[facing=south,half=bottom]",
        "oak_log[axis=x]",
        "torch",
    ]
    blocks = [f"{colour}_wool" for colour in COLOURS.split()] + others
    return plan_of(dict(zip(cells, blocks, strict=True)))


def program_plan(program, size, items=(STONE,), **options):
    """The plan of a program written by hand, for a work area of this size."""
    area = structure_of({(0, 0, 0): "stone"}).region((1 - size[0], 0, 1 - size[2]), size)
    items = [item if isinstance(item, Item) else Item(item) for item in items]
    return make_plan(
        Target("hand", area), Solution(program, 0), method="gp", items=items, **options
    )


def site(plan, lua=None, **settings):
    """A stocked turtle with the plan on its disk as `build`."""
    turtle = stocked_turtle(plan, Settings(**settings))
    turtle.disk.write("build.lua", lua or emit(plan))
    return turtle


def bare_site(plan):
    """An empty turtle with no chest."""
    turtle = Turtle(Settings(chest_slots=0))
    turtle.disk.write("build.lua", emit(plan))
    return turtle


def steps_of(turtle, line="build"):
    """Run a line, and return every instant at which a fault could have struck."""
    steps = []
    turtle.on_step = steps.append
    turtle.run(line)
    return [step for step in steps if step.moment != Moment.IDLE]


def after_places(turtle, count, action):
    """Run an action once, just after so many blocks have been placed."""

    def watch(step):
        if step.moment == Moment.AFTER and turtle.counters.places == count:
            turtle.on_step = None
            action()

    turtle.on_step = watch


def shown(turtle):
    """The words on the screen now."""
    return " ".join(" ".join(turtle.screen.lines()).split())


def assert_built(turtle, plan, ending, files=("build.lua",)):
    """The build is as planned, the turtle is home, and it has left nothing else behind."""
    assert ending.kind == "finished", (ending, shown(turtle))
    assert not differences(plan.expected, turtle.structure(plan.expected.size)), shown(turtle)
    assert turtle.pose == HOME
    assert not turtle.litter
    assert not turtle.touched_ground
    assert turtle.disk.paths() == sorted(files)
