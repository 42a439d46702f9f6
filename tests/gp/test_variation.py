import numpy as np
import pytest

from support.pieces import genome
from turtlegp.gp.genome import END, check_genes
from turtlegp.gp.settings import Settings
from turtlegp.gp.variation import Edit, cross, edit_urn, mutate

PARENT = genome("F 3( U 2( p L ) B ) u 64( d )")
ROOM = 24


def edited(rng, edit, parent):
    memory = np.full(ROOM + 8, 255, np.uint8)
    genes = memory[:ROOM]
    genes[: len(parent)] = parent
    if edit in (Edit.GRAFT, Edit.BORROW):
        length = cross(rng, genes, len(parent), PARENT, len(PARENT))
    else:
        length = mutate(rng, np.uint8(edit), genes, len(parent), genes.copy())
    assert length <= ROOM
    assert (memory[ROOM:] == 255).all()
    return genes[:length]


@pytest.mark.parametrize("edit", Edit)
def test_each_edit_gives_many_children(edit):
    rng = np.array([1], np.uint64)
    assert len({edited(rng, edit, PARENT).tobytes() for _ in range(100)}) > 3


def test_any_series_of_edits_leaves_a_genome_that_fits_its_room():
    rng, genes, lengths = np.array([2], np.uint64), genome(""), set()
    for edit in np.random.default_rng(0).choice(list(Edit), 5000):
        genes = edited(rng, edit, genes)
        check_genes(genes)
        lengths.add(len(genes))
    assert ROOM in lengths


def test_without_loops_no_edit_makes_one():
    rng, genes = np.array([3], np.uint64), genome("")
    urn = edit_urn(Settings(without=("loops", "crossover")))
    for edit in np.random.default_rng(0).choice(urn, 500):
        genes = edited(rng, edit, genes)
        assert (genes < END).all()
