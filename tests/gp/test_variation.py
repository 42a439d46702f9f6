import re

import numpy as np
import pytest

from support.pieces import genome, spelled
from turtlegp.gp.genome import ALL_ACTIONS, END, check_genes
from turtlegp.gp.settings import Settings
from turtlegp.gp.variation import Operator, cross, mutate, operator_wheel

DONOR = genome("F 3( U 2( p L ) B ) u 64( d )")
ROOM = 48


def varied(rng, operator, parent, donor=DONOR):
    memory = np.full(ROOM + 8, 255, np.uint8)
    genes = memory[:ROOM]
    genes[: len(parent)] = parent
    if operator in (Operator.CROSS_NEIGHBOUR, Operator.CROSS_ARCHIVE):
        length = cross(rng, genes, len(parent), donor, len(donor))
    else:
        length = mutate(rng, np.uint8(operator), ALL_ACTIONS, genes, len(parent), genes.copy())
    assert length <= ROOM
    assert (memory[ROOM:] == 255).all()
    return genes[:length]


def children(operator, parent, donor="u", draws=2000):
    rng, parent, donor = np.array([1], np.uint64), genome(parent), genome(donor)
    return {spelled(varied(rng, operator, parent, donor)) for _ in range(draws)}


@pytest.mark.parametrize(
    ("operator", "parent", "changed"),
    [
        (Operator.DELETE, "F 2( U ) p", {"2( U ) p", "p", "", "F p", "F", "F 2( ) p", "F 2( U )"}),
        (Operator.UNWRAP, "2( F 3( p ) )", {"F 3( p )", "2( F p )"}),
        (Operator.SWAP, "F 2( 3( p ) )", {"2( F 3( p ) )", "F 2( p 3( ) )", "F 2( 3( ) p )"}),
        (Operator.MOVE, "F U p", {"U F p", "U p F", "p F U", "F p U"}),
        (Operator.DUPLICATE, "F p", {"F F p", "F p F", "p F p", "F p p", "F p F p", "F F p p"}),
        (Operator.ALTER, "F", set("BUDLRpud")),
        (Operator.FOLLOW, "n=5 4( F ) n( B )", {"n=5 n-1( F ) n( B )", "n=5 4( F ) 5( B )"}),
        (Operator.ALTER, "n-1", {"n-4", "n-3", "n-2", "n+1", "n+2", "n+3", "n+4"}),
        (Operator.CROSS_NEIGHBOUR, "2( F )", {"u 2( F )", "2( u F )", "2( F u )", "2( F ) u"}),
    ],
)
def test_an_operator_makes_exactly_these_children(operator, parent, changed):
    assert children(operator, parent) - {parent} == changed


@pytest.mark.parametrize(
    ("operator", "parent", "pattern"),
    [
        (Operator.INSERT, "p", r"(\w ){0,3}p( \w){0,3}"),
        (Operator.INSERT_LOOP, "", r"\d+\( (\w ){1,4}\)"),
        (Operator.BEND, "p", r"p ([FB] ){0,2}[LR] ([FB] ){0,2}p"),
        (Operator.WRAP, "p", r"\d+\( p (\w ){0,2}\)"),
    ],
)
def test_an_operator_adds_genes_of_this_form(operator, parent, pattern):
    made = children(operator, parent, draws=300)
    assert len(made) > 20
    assert all(re.fullmatch(pattern, child) and child != parent for child in made)


def test_repeats_are_rolled_into_a_loop():
    assert {"3( u F ) L", "u 2( F u ) F L"} <= children(Operator.ROLL, "u F u F u F L")


def test_any_series_of_operators_leaves_a_genome_that_fits_its_room():
    rng, genes, lengths = np.array([2], np.uint64), genome(""), set()
    for operator in np.random.default_rng(0).choice(list(Operator), 5000):
        genes = varied(rng, operator, genes)
        check_genes(genes)
        lengths.add(len(genes))
    assert max(lengths) > ROOM - 4


def test_without_loops_no_operator_makes_one():
    rng, genes = np.array([3], np.uint64), genome("")
    wheel = operator_wheel(Settings(without=("loops", "crossover")).parameters().operators)
    for operator in np.random.default_rng(0).choice(wheel, 500):
        genes = varied(rng, operator, genes)
        assert (genes < END).all()
