"""Genomes of the thesis's method, written by hand or drawn at random."""

import numpy as np

from turtlegp.thesis.genome import LOWEST_CONSTANT, NodeKind
from turtlegp.thesis.variation import generate
from turtlegp.world.commands import Command


def stream(seed):
    return np.random.default_rng(seed).bit_generator.random_raw(1)


def genes_of(*nodes):
    """From prefix order: a command, a kind, a kind with its argument, or a constant."""
    return np.array([kind << 16 | argument for kind, argument in map(_node, nodes)], np.int32)


def random_genes(seed, levels=5, item_count=1):
    return generate(stream(seed), levels, 0.1, item_count)


def _node(node):
    if isinstance(node, Command):
        return NodeKind.TURTLE, node
    if isinstance(node, NodeKind):
        return node, 0
    return node if isinstance(node, tuple) else (NodeKind.CONSTANT, node - LOWEST_CONSTANT)
