from itertools import product

import pytest

from support.huts import hut_plan, structure_of
from turtlegp.report.entrance import find_entrances
from turtlegp.world.geometry import EAST, WEST
from turtlegp.world.rotation import rotated
from turtlegp.world.site import Target


def house(facing, doors=((0, 2), (3, 1))):
    """Two rooms with a door between them, and a door in the west wall."""
    cells = product(range(7), range(2), range(5))
    blocks = {(x, y, z): "stone" for x, y, z in cells if x % 3 == 0 or z % 4 == 0}
    for (x, z), (y, half) in product(doors, enumerate(["lower", "upper"])):
        blocks[x, y, z] = f"oak_door[facing={facing},half={half}]"
    return structure_of(blocks)


@pytest.mark.parametrize("facing", ["east", "west"])
@pytest.mark.parametrize("turns", range(4))
def test_the_outer_door_is_the_entrance_however_it_is_hung(facing, turns):
    (entrance,) = find_entrances(Target.on_site("house", rotated(house(facing), turns)))
    assert (entrance.side, entrance.steps) == ((WEST + turns) % 4, 0)


def test_a_building_may_have_no_door():
    assert find_entrances(hut_plan().target) == []


def test_a_back_door_is_named_too():
    entrances = find_entrances(Target.on_site("house", house("east", [(0, 2), (6, 2)])))
    assert [entrance.side for entrance in entrances] == [EAST, WEST]
