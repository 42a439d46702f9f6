"""Small buildings with quick, repeatable plans."""

from functools import cache
from itertools import product

from turtlegp import Block, Budget, Structure, Target, evolve

STONE = Block("minecraft:stone")
# In the turtle's coordinates.
SEALED = (2, 1, 2)
WALL = (1, 1, 2)
STAIRS = (2, 3, 2)


def structure_of(blocks):
    return Structure.from_blocks({at: Block.parse(text) for at, text in blocks.items()})


def plan_of(blocks, **options):
    target = Target.on_site("hut", structure_of(blocks))
    return evolve(target, method="route", budget=Budget(evaluations=1, workers=1), **options)


def hut_blocks():
    """A cube of stone round a plank, with a step on top."""
    cube = dict.fromkeys(product(range(3), repeat=3), "stone")
    return cube | {(1, 1, 1): "oak_planks", (1, 3, 1): "oak_stairs[facing=north,half=bottom]"}


@cache
def hut_plan():
    return plan_of(hut_blocks())


@cache
def doorway_plan():
    """A door, a bed, and water, which is predicted to be left out."""
    door = "oak_door[facing=east,hinge=left,open=false,half={}]"
    bed = "red_bed[facing=south,part={}]"
    return plan_of(
        {
            (0, 0, 0): door.format("lower"),
            (0, 1, 0): door.format("upper"),
            (2, 0, 0): bed.format("foot"),
            (2, 0, 1): bed.format("head"),
            (4, 0, 0): "water[level=0]",
            (4, 0, 1): "stone",
        }
    )
