from collections import Counter

import numpy as np
import pytest

from support.genomes import genes_of, random_genes, stream
from turtlegp.program import tree
from turtlegp.thesis.genome import MAX_NODES, NodeKind, arity, depth_of, read_genome, to_tree
from turtlegp.thesis.variation import generate, mutate_nodes, mutate_subtree, weighted_node


def leaf_depths(genes):
    return {depth for node, depth in tree.walk(to_tree(genes)) if not tree.children(node)}


def test_full_trees_end_on_one_level_and_grown_ones_anywhere_above():
    rng = stream(0)
    assert set().union(*(leaf_depths(generate(rng, 3, 0.0, 1)) for _ in range(50))) == {4}
    assert set().union(*(leaf_depths(generate(rng, 3, 0.3, 1)) for _ in range(50))) == {1, 2, 3, 4}


def test_nodes_are_drawn_as_in_the_thesis():
    rng = stream(0)
    trees = [generate(rng, 1, 0.0, 1) for _ in range(4000)]
    functions = Counter(NodeKind(genes[0] >> 16) for genes in trees)
    leaves = Counter(NodeKind(genes[1] >> 16) for genes in trees)
    assert list(functions.values()) == pytest.approx([500] * 8, rel=0.15)
    expected = {NodeKind.CONSTANT: 1000, NodeKind.REGISTER: 1000, NodeKind.TURTLE: 2000}
    assert leaves == pytest.approx(expected, rel=0.1)
    assert len({genes[1] for genes in trees if genes[1] >> 16 == NodeKind.TURTLE}) == 15


def test_several_materials_bring_in_select():
    genes = np.concatenate([random_genes(seed, item_count=3) for seed in range(30)])
    assert set(genes[genes >> 16 == NodeKind.SELECT] & 0xFFFF) == {0, 1, 2}


def test_a_function_is_cut_nine_times_as_often_as_a_leaf():
    rng, genes = stream(0), genes_of(NodeKind.THEN, 1, 2)
    cuts = Counter(weighted_node(rng, genes, 0, 9) for _ in range(5500))
    assert cuts == pytest.approx({0: 4500, 1: 500, 2: 500}, rel=0.15)


def test_node_mutation_keeps_the_shape_and_hits_at_its_rate():
    genes = generate(stream(0), 10, 0.0, 1)
    mutant = mutate_nodes(stream(1), genes, 0.5, 1)
    assert list(map(arity, mutant)) == list(map(arity, genes))
    leaves = genes >> 16 < NodeKind.UNARY
    assert (mutant != genes)[leaves].mean() == pytest.approx(0.5, abs=0.1)
    assert (mutate_nodes(stream(1), genes, 0.0, 1) == genes).all()


def test_subtree_mutation_adds_at_most_a_level():
    growth = set()
    for seed in range(200):
        genes = random_genes(seed)
        mutant = read_genome(mutate_subtree(stream(seed + 1000), genes, 9, 0.1, 1), 1)
        growth.add(depth_of(mutant) - depth_of(genes))
    assert max(growth) == 1


def test_a_tree_stops_growing_at_the_limit_and_is_still_whole():
    assert MAX_NODES - 5 < len(read_genome(generate(stream(0), 40, 0.0, 1), 1)) <= MAX_NODES
