import numpy as np
import pytest

from support.pieces import genome, spelled
from turtlegp.gp.extrusion import MOST_NEW_GENES, displacement
from turtlegp.gp.genome import ALL_ACTIONS, END, check_genes
from turtlegp.gp.variation import Operator, mutate


def children(operator, text, draws):
    rng, parent = np.array([1], np.uint64), genome(text)
    for _ in range(draws):
        genes = np.resize(parent, len(parent) + MOST_NEW_GENES)
        length = mutate(rng, np.uint8(operator), ALL_ACTIONS, genes, len(parent), genes.copy())
        assert length <= len(genes)
        check_genes(genes[:length])
        yield genes[:length]


def pose_after(genes):
    return displacement(genes, 0, len(genes), genes.copy())


@pytest.mark.parametrize(
    ("text", "pose"),
    [
        ("9( F d ) R B U", (9, 1, -1, 1)),
        ("4( 3( F ) L )", (0, 0, 0, 0)),
        ("n=2 3( n( D ) n-1 )", (0, -3, 0, 0)),
    ],
)
def test_the_displacement_follows_loops_turns_and_the_register(text, pose):
    assert pose_after(genome(text)) == pose


def test_each_round_of_an_extrusion_starts_near_the_last_and_faces_the_same_way():
    text = "7( R 2( F U ) L F ) L"
    whole = [c for c in children(Operator.EXTRUDE, text, 1200) if spelled(c[1:]).startswith(text)]
    poses = {pose_after(child[1:-1]) for child in whole if child[-1] == END and child[0] > END}
    assert {(1, 0, 0, 0), (0, -1, 0, 0), (0, 0, 3, 0), (1, 1, -1, 0)} <= poses
    assert all(heading == 0 and abs(x) + abs(y) + abs(z) <= 6 for x, y, z, heading in poses)


def test_tapering_turns_a_row_into_a_triangle():
    made = set(map(spelled, children(Operator.TAPER, "9( F d )", 5000)))
    assert "n=9 5( n( F d ) n( B ) F U n-2 )" in made


def test_tapering_again_turns_a_triangle_into_a_tetrahedron():
    triangle = "n=4 4( n( F d ) n( B ) U n-1 )"
    made = set(map(spelled, children(Operator.TAPER, triangle, 5000)))
    assert any(
        child.startswith("n=4 4( n( n( F d ) n( B ) U n-1 ) restore ") and child.endswith(" n-1 )")
        for child in made
    )
