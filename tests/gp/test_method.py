import signal
from dataclasses import replace

import numpy as np
import pytest

from support.pieces import ITEMS, builds, line, noise, on_site, simulate
from turtlegp import gp
from turtlegp.errors import TurtleGPError
from turtlegp.gp.grid import UNREACHED, Residual
from turtlegp.program import tree
from turtlegp.search import Budget
from turtlegp.world.commands import Footprint, Item
from turtlegp.world.site import Target

CUBOID = Target.thesis("thesis:5").area.cells
HASTY = gp.Settings(patience=0)
ENDLESS = gp.Settings(patience=10**15)


def search(cells, *, items=ITEMS, settings=None, on_progress=None, **limits):
    budget = Budget(**{"evaluations": 10**7, "workers": 1, **limits})
    return gp.search(cells, items, budget, settings=settings, on_progress=on_progress)


def without_one_node(node):
    """The tree with each statement in turn left out."""
    if isinstance(node, tree.Repeat):
        yield from (replace(node, body=body) for body in without_one_node(node.body))
    elif isinstance(node, tree.Then):
        for index, step in enumerate(node.steps):
            for other in (tree.Null(), *without_one_node(step)):
                yield tree.Then((*node.steps[:index], other, *node.steps[index + 1 :]))


@pytest.mark.parametrize("case", range(1, 6))
def test_the_thesis_cases_are_solved_small_and_without_dead_code(case):
    cells = Target.thesis(f"thesis:{case}").area.cells
    solution = search(cells)
    assert builds(solution.program, cells)
    assert tree.size(solution.program) <= 24
    assert solution.evaluations < 5_000_000
    assert not any(builds(smaller, cells) for smaller in without_one_node(solution.program))


@pytest.mark.parametrize("seed", range(12))
def test_irregular_shapes_are_solved_with_a_way_home(seed):
    cells = noise(seed, side=5, density=0.3 + seed / 16)
    run = simulate(search(cells, settings=HASTY, seed=seed).program, cells)
    assert np.array_equal(run.cells, cells)
    built = Residual.start(-cells.astype(np.int16), ITEMS)
    distances = built.distances([built.home]).reshape([side + 2 for side in cells.shape])
    assert distances[tuple(run.trace[-1][axis] + 1 for axis in "xyz")] != UNREACHED


def test_a_block_inside_a_sealed_box_is_not_forgotten():
    box = np.ones((7, 7, 7))
    box[1:-1, 1:-1, 1:-1], box[3, 3, 3] = 0, 2
    assert builds(search(on_site(box), settings=HASTY).program, on_site(box))


def test_doors_beds_and_slabs_are_placed_whole_and_once():
    items = [Item(f"test:{footprint.name}", footprint=footprint) for footprint in Footprint]
    blocks = np.ones((5, 3, 4))
    blocks[0, :2, 1], blocks[2:4, 0, 2], blocks[:, 2] = 2, 3, 4
    cells = on_site(blocks)
    run = simulate(search(cells, items=items, settings=HASTY).program, cells, items)
    assert np.array_equal(run.cells, cells)
    places = run.trace["ok"] & (run.trace["command"] >= 6)
    assert places.sum() == blocks.size - 2


def test_what_cannot_be_placed_is_left_out():
    items = [ITEMS[0], Item("minecraft:oak_door", footprint=Footprint.TALL)]
    solution = search(line(1, 1, 2), items=items, evaluations=2_500_000)
    assert builds(solution.program, line(1, 1, 0), items)
    assert solution.history[-1].dice == 0.8


@pytest.mark.parametrize("evaluations", [1, 7, 4001, 300_000])
def test_the_result_depends_on_seed_and_evaluations_but_not_on_workers(evaluations):
    one, three = (search(noise(0), evaluations=evaluations, workers=count) for count in (1, 3))
    assert one == three
    assert one.evaluations == evaluations


def test_seeds_differ():
    assert len({search(CUBOID, settings=HASTY, seed=seed).program for seed in (0, 1, -1)}) == 3


def test_progress_tells_the_truth_about_an_unfinished_program():
    cells, seen = noise(1), []
    solution = search(cells, evaluations=20_000, on_progress=seen.append)
    built = simulate(solution.program, cells).cells
    placed, wanted = np.count_nonzero(built), np.count_nonzero(cells)
    assert 0 < placed < wanted
    assert np.array_equal(built[built > 0], cells[built > 0])
    assert seen[-1].dice == solution.history[-1].dice == 2 * placed / (placed + wanted)
    assert [step.evaluations for step in seen] == list(range(4000, 20_001, 4000))


def test_restarts_find_smaller_programs():
    solution = search(noise(2), evaluations=1_000_000)
    sizes = [step.size for step in solution.history if step.dice == 1]
    assert sizes == sorted(set(sizes), reverse=True)
    assert tree.size(solution.program) <= sizes[-1] < 0.9 * sizes[0]


def test_seconds_end_a_search_that_would_go_on():
    solution = search(CUBOID, settings=ENDLESS, evaluations=None, seconds=0.2)
    assert 0 < solution.evaluations < 50_000_000


def test_ctrl_c_keeps_the_best_so_far(default_interrupts):
    def press(progress):
        if progress.dice == 1:
            signal.raise_signal(signal.SIGINT)

    solution = search(CUBOID, settings=ENDLESS, on_progress=press, workers=2)
    assert solution.interrupted
    assert builds(solution.program, CUBOID)


@pytest.mark.parametrize("plain", [False, True])
@pytest.mark.parametrize("ingredient", list(filter(gp.Settings().uses, gp.INGREDIENTS)))
def test_no_ingredient_is_needed_to_keep_wrong_blocks_out(ingredient, plain):
    cells = noise(3, side=3, density=0.9)
    settings = gp.Settings(without=(ingredient,), islands=2, plain=plain)
    run = simulate(search(cells, settings=settings, evaluations=30_000).program, cells)
    assert run.cells.any() or ingredient == "shaping"
    assert np.array_equal(run.cells[run.cells > 0], cells[run.cells > 0])
    assert not plain or run.trace["ok"].all()


def test_a_retired_ingredient_is_accepted_and_changes_nothing():
    retired = gp.Settings(without="tolerance,pruning,shrinking,migration")
    assert search(CUBOID, settings=retired, evaluations=9000) == search(CUBOID, evaluations=9000)


@pytest.mark.parametrize(
    "is_block",
    [lambda x, y, z: np.maximum(abs(x - 4), abs(z - 4)) <= 4 - y, lambda x, y, z: x + y + z < 6],
    ids=["pyramid", "tetrahedron"],
)
def test_a_tapering_solid_takes_one_loop_of_shrinking_layers(is_block):
    blocks = is_block(*np.indices((9, 9, 9)))
    cells = on_site(blocks[tuple(slice(axis.max() + 1) for axis in blocks.nonzero())])
    solution = search(cells, settings=gp.Settings(plain=True, patience=800_000))
    run = simulate(solution.program, cells)
    assert np.array_equal(run.cells, cells)
    assert run.trace["ok"].all()
    assert tree.size(solution.program) <= 30


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        (np.zeros((3, 3, 3), np.uint16), "no block"),
        (on_site(np.ones((22, 22, 22))), "10,648 blocks .* use --method route"),
        (np.pad(line(1), 32), "use --method route"),
        (line(4), "numbers from 0 to 3"),
    ],
)
def test_an_unfit_target_is_refused(cells, message):
    with pytest.raises(TurtleGPError, match=message):
        search(cells)
