import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from support.pieces import ITEMS, genome, line_residual, noise, simulate
from turtlegp.gp.genome import USED, prune
from turtlegp.gp.grid import AIR, Residual
from turtlegp.gp.interpreter import RunMemory, execute, run_once, undo
from turtlegp.gp.partial import decode
from turtlegp.world.commands import Footprint, Item

ODD_ITEMS = tuple(Item(f"test:{footprint.name}", footprint=footprint) for footprint in Footprint)

TEXTS = st.recursive(
    st.text("FBUDLRpud", min_size=1, max_size=8).map(" ".join),
    lambda parts: st.builds("{} {}( {} ) {}".format, parts, st.integers(1, 4), parts, parts),
    max_leaves=10,
)


def pruned(residual, genes):
    memory, end = run_once(residual, genes)
    genes = genes.copy()
    length, nodes = prune(genes, len(genes), memory.effects, USED)
    return genes[:length], nodes, end


@pytest.mark.parametrize("items", [ITEMS, ODD_ITEMS[1:]], ids=["plain", "doors, beds, slabs"])
@given(text=TEXTS, seed=st.integers(0, 1000))
def test_a_clean_genome_does_what_its_tree_does_in_the_simulator(items, text, seed):
    cells = noise(seed, density=0.9)
    cells[:, 1] = cells[:, 0]  # So that doors fit.
    residual = Residual.start(cells, items)
    genes, _, end = pruned(residual, genome(f"F R F L {text}"))
    assume(end.clean)
    memory, _ = run_once(residual, genes)
    run = simulate(decode(residual, genes), cells, items)
    walled = [side + 2 for side in cells.shape]
    filled = memory.grid.reshape(walled)[1:-1, 1:-1, 1:-1] < AIR
    assert np.array_equal(run.cells, cells * filled)
    last = run.trace[-1]
    assert np.unravel_index(end.position, walled) == (last["x"] + 1, last["y"] + 1, last["z"] + 1)
    assert (end.heading, end.filled) == (last["heading"], filled.sum())


def test_a_place_that_starts_wrong_is_dropped():
    genes, nodes, end = pruned(line_residual(1, 1), genome("2( p u F )"))
    assert (genes.tolist(), nodes, end.filled) == (genome("2( u F )").tolist(), 3, 2)
    assert end.clean


@pytest.mark.parametrize("materials", [(1, 1), (1, 1, 2)], ids=["air", "another material"])
def test_a_place_that_goes_wrong_later_ends_the_run(materials):
    _, end = run_once(line_residual(*materials), genome("3( u F )"))
    assert (end.filled, end.clean) == (2, False)


def test_actions_that_never_succeed_are_dropped_with_their_loops():
    genes, nodes, _ = pruned(line_residual(1), genome("B 3( 2( D d ) ) u"))
    assert (genes.tolist(), nodes) == (genome("u").tolist(), 1)


def test_a_run_is_cut_off_only_when_it_stops_placing():
    residual = line_residual(*[1] * 20)
    for text, clean in ("20( u F )", True), ("u 20( L )", False):
        genes = genome(text)
        assert execute(genes, len(genes), residual, RunMemory.on(residual, 9), 5).clean == clean


def test_rounds_that_change_nothing_are_counted_as_if_run():
    _, end = run_once(line_residual(1), genome("u 50( B D )"))
    assert (end.steps, end.clean) == (2 + 50 * 3, True)


def test_undo_restores_the_grid():
    residual = line_residual(1, 1)
    memory, end = run_once(residual, genome("u F u"))
    assert not np.array_equal(memory.grid, residual.grid)
    undo(residual, memory, end.filled)
    assert np.array_equal(memory.grid, residual.grid)
