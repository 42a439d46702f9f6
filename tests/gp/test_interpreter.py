import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from support.pieces import ITEMS, genome, line_residual, noise, simulate, spelled
from turtlegp.gp.genome import USED, prune
from turtlegp.gp.grid import AIR, Residual
from turtlegp.gp.interpreter import RunMemory, RunRules, execute, run_once, truncate, undo
from turtlegp.gp.partial import decode
from turtlegp.program import tree
from turtlegp.world.commands import Footprint, Item

ODD_ITEMS = tuple(Item(f"test:{footprint.name}", footprint=footprint) for footprint in Footprint)

COUNTS = st.sampled_from([1, 2, 3, 4, "n", "n-1", "n-2", "n+1"])
CHANGES = st.sampled_from(["", "", "n-1", "n+1", "n+2", "n=2", "restore"])
TEXTS = st.recursive(
    st.text("FBUDLRpud", min_size=1, max_size=8).map(" ".join),
    lambda parts: st.builds("{} {}( {} {} ) {}".format, parts, COUNTS, parts, CHANGES, parts),
    max_leaves=10,
)


def pruned(residual, genes, plain=False):
    memory, end = run_once(residual, genes, plain)
    genes = genes.copy()
    length, nodes = prune(genes, len(genes), memory.effects, USED)
    return genes[:length], nodes, end


@pytest.mark.parametrize("items", [ITEMS, ODD_ITEMS[1:]], ids=["plain", "doors, beds, slabs"])
@given(text=TEXTS, seed=st.integers(0, 1000), plain=st.booleans())
def test_a_clean_genome_does_what_its_tree_does_in_the_simulator(items, text, seed, plain):
    cells = noise(seed, density=0.9)
    cells[:, 1] = cells[:, 0]  # So that doors fit.
    residual = Residual.start(cells, items)
    genes, nodes, end = pruned(residual, genome(f"n=2 F R F L {text}"), plain)
    assume(end.clean)
    memory, _ = run_once(residual, genes)
    program = decode(residual, genes)
    assert nodes == tree.size(program) - sum(type(n) is tree.Select for n, _ in tree.walk(program))
    run = simulate(program, cells, items)
    assert not plain or run.trace["ok"].all()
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
        assert (
            execute(genes, len(genes), residual, RunMemory.on(residual, 9), RunRules(5)).clean
            == clean
        )


def test_rounds_that_change_nothing_are_counted_as_if_run():
    _, end = run_once(line_residual(1), genome("u 50( B D )"))
    assert (end.steps, end.skipped, end.clean) == (2 + 50 * 3, 49 * 3, True)


def test_undo_restores_the_grid():
    residual = line_residual(1, 1)
    memory, end = run_once(residual, genome("u F u"))
    assert not np.array_equal(memory.grid, residual.grid)
    undo(residual, memory, end.filled)
    assert np.array_equal(memory.grid, residual.grid)


def test_without_the_veto_a_place_that_starts_wrong_ends_the_run():
    residual, genes = line_residual(1), genome("p u")
    end = execute(genes, len(genes), residual, RunMemory.on(residual, 2), RunRules(veto=False))
    assert (end.filled, end.clean) == (0, False)


@pytest.mark.parametrize("text", ["u 3( F )", "2( u )"], ids=["a wall", "a filled cell"])
def test_a_plain_run_ends_at_a_command_that_is_refused(text):
    ends = [run_once(line_residual(1), genome(text), plain)[1] for plain in (False, True)]
    assert [end.clean for end in ends] == [True, False]


def test_a_plain_run_drops_a_move_that_starts_refused():
    genes, _, end = pruned(line_residual(1, 1), genome("2( B u F )"), plain=True)
    assert (genes.tolist(), end.filled, end.clean) == (genome("2( u F )").tolist(), 2, True)


@pytest.mark.parametrize(
    ("text", "filled", "clean"),
    [
        ("n=0 4( n( u F ) n+1 )", 6, True),
        ("n=1 3( n( u F ) n-1 )", 1, False),
        ("n=0 3( n+1 ) n( u F )", 3, True),
        ("n+1( u )", 0, False),
        ("n=2 2( n( n( u F ) n-1 ) restore n-1 )", 4, True),
    ],
    ids=["growing", "below zero", "only the register changes", "never set", "restored"],
)
def test_a_loop_follows_the_register(text, filled, clean):
    _, end = run_once(line_residual(*[1] * 8), genome(text))
    assert (end.filled, end.clean) == (filled, clean)


@pytest.mark.parametrize(
    ("text", "truncated"),
    [
        ("9( u F )", "5( u F )"),
        ("4( 2( u F ) )", "2( 2( u F ) )"),
        ("4( 7( u F ) )", "4( 5( u F ) )"),
        ("n=6 n+1( u F )", "n=6 n-1( u F )"),
        ("n=30 n( u F )", "n=30 n( u F )"),
        ("5( u F )", "5( u F )"),
    ],
)
def test_the_loop_that_overran_is_truncated_to_its_good_rounds(text, truncated):
    genes = genome(text)
    memory, end = run_once(line_residual(*[1] * 5, 0, 0), genes)
    assert truncate(genes, memory, end) == (text != truncated)
    assert spelled(genes) == truncated
