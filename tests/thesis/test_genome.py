import numpy as np
import pytest

from support.genomes import genes_of, random_genes
from turtlegp.program import tree
from turtlegp.thesis.genome import Kind, depth_of, distances, read_genome, to_tree, tree_starts
from turtlegp.world.commands import Command


def test_genes_are_a_tree_in_prefix_order():
    genes = genes_of(Kind.REPEAT, 8, Kind.THEN, Command.PLACE_UP, Command.FORWARD)
    body = tree.Then((tree.Turtle(Command.PLACE_UP), tree.Turtle(Command.FORWARD)))
    assert to_tree(genes) == tree.repeated(8, body)


def test_depth_and_extent_agree_with_the_tree():
    trees = [random_genes(seed) for seed in range(50)]
    walks = [list(tree.walk(to_tree(genes))) for genes in trees]
    assert [depth_of(genes) for genes in trees] == [max(d for _, d in walk) for walk in walks]
    assert np.diff(tree_starts(np.concatenate(trees))).tolist() == list(map(len, walks))


def test_distance_is_the_share_of_positions_that_differ():
    trees = genes_of(Kind.IF, 1, 2, 3), genes_of(Kind.IF, 1, 2, 4), genes_of(7)
    assert distances(np.concatenate(trees)).tolist() == [[0, 0.25, 1], [0.25, 0, 1], [1, 1, 0]]


@pytest.mark.parametrize(
    "data",
    [
        [],
        [[0]],
        [-1],
        [len(Kind) << 16],
        genes_of(Kind.THEN, 1),
        genes_of(1, 2),
        genes_of(1, Kind.THEN, 2),
        genes_of(Command.INSPECT),
        genes_of((Kind.SELECT, 2)),
        genes_of((Kind.REGISTER, 256)),
    ],
)
def test_what_is_not_one_tree_is_refused(data):
    with pytest.raises(ValueError):
        read_genome(data, item_count=2)
