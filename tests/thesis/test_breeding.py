import numpy as np
import pytest

from support.genomes import genes_of, random_genes, stream
from turtlegp.thesis import Settings
from turtlegp.thesis.breeding import Variation, breed

SMALL, LARGE = genes_of(1), random_genes(0, levels=8)


def children_of(pairs, crossed, **settings):
    how = Variation.of(Settings(**{"subtree_mutation": 0, "node_mutation": 0} | settings), 1)
    forest = np.concatenate((SMALL, LARGE))
    genes, bounds = breed(stream(0), forest, np.array(pairs, np.intp), np.array(crossed), how)
    return [child.tolist() for child in np.split(genes, bounds[1:-1])]


def test_children_that_are_not_varied_are_copies_however_much_room_they_need():
    children = children_of([(1, 0)] * 20 + [(0, 1)], [False] * 21)
    assert children == [LARGE.tolist()] * 20 + [SMALL.tolist()]


def test_only_the_chosen_pairs_are_crossed():
    children = children_of([(0, 1)] * 2, [False, True], crossover="one-point")
    assert children == [SMALL.tolist(), LARGE.tolist()]


def test_asexual_breeding_ignores_the_second_parent():
    assert children_of([(0, 1)], [True], crossover="none") == [SMALL.tolist()]


@pytest.mark.parametrize("mutation", ["subtree_mutation", "node_mutation"])
def test_each_mutation_has_its_own_rate(mutation):
    children = children_of([(0, 0)] * 1000, [False] * 1000, **{mutation: 0.3})
    assert 1000 - children.count(SMALL.tolist()) == pytest.approx(300, rel=0.15)
