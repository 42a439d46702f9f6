import math

import numpy as np
import pytest

from sun_tree.breeding import sunlight
from sun_tree.display import as_text
from sun_tree.garden import FOOT, HEIGHT, POSITIONS, RADIUS, STRIDES, Garden, Obstacle, Sun
from sun_tree.growth import Nursery, Tree
from sun_tree.light import Light
from support.problems import rng

NOON, EAST = Sun(0, 90), Sun(90, 45)
FLOOR = [(x, 0, z) for x in range(-5, 6) for z in range(-5, 6)]
GARDENS = {
    "open": Garden(),
    "bare stem": Garden(branches=0, leaves=10),
    "crowded": Garden(branches=200, leaves=2000),
    "walled": Garden(obstacles=(Obstacle((1, 0, -9), (2, 20, 9)), Obstacle((0, 7, 0), (0, 7, 0)))),
    "under a lid": Garden(obstacles=(Obstacle((-9, 1, -9), (9, 1, 9)),)),
}


def cells(positions):
    return np.array([FOOT + np.dot(position, STRIDES) for position in positions], np.intp)


def tree_of(leaves, wood=()):
    return Tree(cells(wood), np.array([0, len(wood)]), cells(leaves))


def caught(leaves, wood=(), suns=(NOON,), obstacles=()):
    return round(Light(Garden(suns, obstacles)).caught_by(tree_of(leaves, wood)), 9)


def touches(cell, others):
    return (np.abs(POSITIONS[others] - POSITIONS[cell]).sum(axis=1) == 1).any()


@pytest.mark.parametrize("garden", GARDENS.values(), ids=GARDENS)
def test_parts_are_attached_and_never_overlap(garden):
    nursery, random = Nursery(garden), rng()
    shape = nursery.genome_shape
    for genome in [np.zeros(shape), np.ones(shape), *random.random((6, *shape))]:
        tree = nursery.grow(genome)
        everything = np.concatenate((tree.wood, tree.leaves))
        assert len(set(everything)) == len(everything)
        assert not garden.solid()[everything].any()
        assert (POSITIONS[everything] >= (-RADIUS, 0, -RADIUS)).all()
        assert (POSITIONS[everything] <= (RADIUS, HEIGHT - 1, RADIUS)).all()
        stem = POSITIONS[tree.wood[: tree.bounds[1]]].tolist()
        assert stem == [[0, y, 0] for y in range(len(stem))]
        assert all(touches(tree.wood[at], tree.wood[:at]) for at in range(1, len(tree.wood)))
        twigs = tree.wood[tree.bounds[1] :] if tree.branch_count else tree.wood
        assert all(touches(leaf, twigs) for leaf in tree.leaves)


def test_a_branch_grows_on_a_branch():
    level = 15 / 105  # Pitch runs from -15 to 90 degrees.
    genome = [
        [0, 0, 0, 0, 0],  # The shortest stem.
        [0, 1, 0, level, 0.2],  # From its top, three blocks east.
        [1, 1, 0.25, level, 0],  # From that branch's tip, two blocks south.
        [1, 1, 0.4, 0, 0],  # A leaf on top of the second branch's tip.
    ]
    tree = Nursery(Garden(branches=2, leaves=1)).grow(np.array(genome))
    assert tree.bounds.tolist() == [0, 5, 8, 10]
    branches = cells([(1, 4, 0), (2, 4, 0), (3, 4, 0), (3, 4, 1), (3, 4, 2)])
    assert tree.wood[5:].tolist() == branches.tolist()
    assert POSITIONS[tree.leaves].tolist() == [[3, 5, 2]]


def test_a_ray_ends_on_the_first_thing_it_meets():
    assert caught([(0, 3, 0), (1, 3, 0)]) == 2
    assert caught([(0, 3, 0), (0, 5, 0)]) == 1
    assert caught([(0, 3, 0)], wood=[(0, 1, 0)]) == 1
    assert caught([(0, 3, 0)], wood=[(0, 5, 0)]) == 0
    assert caught([(0, 3, 0), (1, 3, 0)], obstacles=(Obstacle((0, 90, 0), (-5, 91, 5)),)) == 1
    assert caught([(0, 3, 0)], obstacles=(Obstacle((-5, 2, -5), (5, 2, 5)),)) == 1


def test_slanting_light_meets_the_cross_section_and_suns_are_averaged():
    slanting = (11 * 11 + 11) * math.sqrt(0.5)  # The top and the eastern edge.
    assert caught(FLOOR, suns=(EAST,)) == pytest.approx(slanting, rel=0.05)
    assert caught(FLOOR, suns=(EAST, NOON)) == pytest.approx((slanting + 121) / 2, rel=0.02)


@pytest.mark.parametrize(("azimuth", "x", "z"), [(0, 0, -9), (90, 9, 0), (180, 0, 9), (270, -9, 0)])
def test_shade_falls_away_from_the_sun(azimuth, x, z):
    cloud = Obstacle((x - 2, 7, z - 2), (x + 2, 11, z + 2))
    assert caught([(0, 0, 0)], suns=(Sun(azimuth, 45),), obstacles=(cloud,)) == 0
    assert caught([(0, 0, 0)], suns=(Sun(azimuth + 180, 45),), obstacles=(cloud,)) > 1


def test_crossover_keeps_each_part_whole():
    problem = sunlight(Garden())
    first = problem.create(rng())
    from_first = problem.crossover(first, 1 - first, rng()) == first
    assert set(from_first.mean(axis=1)) == {0, 1}


def test_the_picture_has_east_to_the_right_and_the_ground_below():
    garden = Garden(obstacles=(Obstacle((-7, 0, -7), (-7, 0, -7)),))
    lines = as_text(tree_of([(1, 0, 0)], wood=[(0, 0, 0)]), garden).splitlines()
    assert lines[HEIGHT] == "[]. . . . . . ##**. . . . . ."
    assert lines[1].endswith("[]" + ". " * 13 + ".")
    assert lines[1 + RADIUS].endswith("##**. . . . . .")
