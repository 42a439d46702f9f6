from itertools import product

import pytest

from support.genomes import genes_of, random_genes, stream
from turtlegp.thesis.crossover import graft, one_point, two_point, uniform_mix
from turtlegp.thesis.genome import NodeKind, depth_of, read_genome

THEN, WHILE, STORE = NodeKind.THEN, NodeKind.WHILE, NodeKind.STORE
FIRST = (THEN, 1, STORE, 2)
SECOND = (WHILE, THEN, 3, 4, NodeKind.UNARY, 5)


def grafting(rng, stock, scion):
    return graft(rng, stock, scion, 9)


def all_children(crossover):
    rng = stream(0)
    return {crossover(rng, genes_of(*FIRST), genes_of(*SECOND)).tobytes() for _ in range(5000)}


def trees(*children):
    return {genes_of(*nodes).tobytes() for nodes in children}


ONE_POINT = trees(
    SECOND, (THEN, THEN, 3, 4, STORE, 2), (THEN, 1, NodeKind.UNARY, 5), (THEN, 1, STORE, 5)
)


def test_one_point_takes_a_subtree_from_the_same_place():
    assert all_children(one_point) == ONE_POINT


def test_two_point_takes_what_lies_between_two_cuts():
    assert all_children(two_point) == trees(
        FIRST,
        (WHILE, 1, NodeKind.UNARY, 5),
        (WHILE, THEN, 3, 4, STORE, 2),
        (WHILE, THEN, 3, 4, NodeKind.UNARY, 2),
        (THEN, 1, NodeKind.UNARY, 2),
    )


def test_uniform_takes_each_place_from_either():
    places = product((THEN, WHILE), ([1], [THEN, 3, 4]), (STORE, NodeKind.UNARY), (2, 5))
    assert all_children(uniform_mix) == trees(*((a, *b, c, d) for a, b, c, d in places))


def test_a_graft_comes_from_at_least_as_deep_as_the_cut():
    leaves = [[3], [4], [5]]
    lower = [[THEN, 3, 4], [NodeKind.UNARY, 5], *leaves]
    assert all_children(grafting) == trees(
        SECOND,
        *lower,
        *((THEN, *branch, STORE, 2) for branch in lower),
        *((THEN, 1, *branch) for branch in lower),
        *((THEN, 1, STORE, *branch) for branch in leaves),
    )


@pytest.mark.parametrize("crossover", [grafting, one_point, two_point, uniform_mix])
def test_a_child_is_one_tree_and_no_deeper_than_its_parents(crossover):
    for seed in range(0, 400, 2):
        parents = random_genes(seed), random_genes(seed + 1)
        child = read_genome(crossover(stream(seed + 1000), *parents), 1)
        assert depth_of(child) <= max(map(depth_of, parents))
