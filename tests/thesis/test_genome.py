import numpy as np
import pytest

from support.genomes import genes_of, random_genes
from turtlegp.program import tree
from turtlegp.thesis.genome import NodeKind, depth_of, distances, read_genome, to_tree, tree_starts
from turtlegp.world.commands import Command


def test_genes_are_a_tree_in_prefix_order():
    genes = genes_of(NodeKind.REPEAT, 8, NodeKind.THEN, Command.PLACE_UP, Command.FORWARD)
    body = tree.Then((tree.Turtle(Command.PLACE_UP), tree.Turtle(Command.FORWARD)))
    assert to_tree(genes) == tree.repeated(8, body)


def test_depth_and_extent_agree_with_the_tree():
    trees = [random_genes(seed) for seed in range(50)]
    walks = [list(tree.walk(to_tree(genes))) for genes in trees]
    assert [depth_of(genes) for genes in trees] == [max(d for _, d in walk) for walk in walks]
    assert np.diff(tree_starts(np.concatenate(trees))).tolist() == list(map(len, walks))


def test_distance_is_the_share_of_positions_that_differ():
    trees = genes_of(NodeKind.IF, 1, 2, 3), genes_of(NodeKind.IF, 1, 2, 4), genes_of(7)
    assert distances(np.concatenate(trees)).tolist() == [[0, 0.25, 1], [0.25, 0, 1], [1, 1, 0]]


@pytest.mark.parametrize(
    "data",
    [
        [],
        [[0]],
        [-1],
        [len(NodeKind) << 16],
        genes_of(NodeKind.THEN, 1),
        genes_of(1, 2),
        genes_of(1, NodeKind.THEN, 2),
        genes_of(Command.INSPECT),
        genes_of((NodeKind.SELECT, 2)),
        genes_of((NodeKind.REGISTER, 256)),
    ],
)
def test_what_is_not_one_tree_is_refused(data):
    with pytest.raises(ValueError):
        read_genome(data, item_count=2)
