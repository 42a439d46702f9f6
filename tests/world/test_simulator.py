import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from support.interpreter import PlainTurtle
from turtlegp.world.commands import Command, Footprint, Item
from turtlegp.world.simulator import HELD, ITEM_MASK, World, perform


def holding(footprint, size=(3, 3, 3)):
    return World.empty(size, [Item("minecraft:any", footprint=footprint)] * 2)


def answers(world, *names):
    return [perform(world, int(Command[name.upper()])) for name in names]


def filled(world):
    return set(map(tuple, np.argwhere(world.cells).tolist()))


@given(st.tuples(*[st.integers(1, 4)] * 3), st.lists(st.sampled_from(Command), min_size=30))
def test_it_agrees_with_a_plain_turtle_in_any_work_area(size, commands):
    world, plain = World.empty(size), PlainTurtle(size)
    assert [perform(world, int(each)) for each in commands] == list(map(plain.do, commands))
    assert (filled(world), tuple(world.turtle[:3])) == (set(plain.blocks), plain.at)


def test_the_turtle_starts_facing_x_with_z_to_its_right():
    world = holding(Footprint.SINGLE)
    answers(world, "place", "turn_right", "place", "place_up")
    assert filled(world) == {(1, 0, 0), (0, 0, 1), (0, 1, 0)}


def test_the_walls_are_solid_and_cannot_be_dug():
    world = holding(Footprint.SINGLE, (1, 1, 1))
    assert all(answers(world, "detect", "detect_up", "detect_down", "inspect"))
    assert not any(answers(world, "forward", "back", "up", "down", "place", "dig", "dig_down"))


def test_a_door_needs_the_cell_above_too():
    world = holding(Footprint.TALL)
    assert answers(world, "place", "up", "place_down", "place_up") == [True, True, False, False]
    assert filled(world) == {(1, 0, 0), (1, 1, 0)}


def test_a_bed_needs_the_next_cell_along_the_heading():
    world = holding(Footprint.LONG, (3, 1, 2))
    assert answers(world, "place", "turn_right", "place") == [True, True, False]
    assert filled(world) == {(1, 0, 0), (2, 0, 0)}


def test_a_slab_takes_a_second_of_its_own_kind_and_no_third():
    world = holding(Footprint.HALF)
    assert answers(world, "place_up", "place", "place", "place") == [True, True, True, False]
    world.turtle[HELD] = 1
    assert answers(world, "place_up") == [False]
    assert (world.cells & ITEM_MASK).max() == 1
