import numpy as np
import pytest

from support.pieces import ITEMS, genome, line_scene, on_site
from turtlegp.gp.draft import Draft
from turtlegp.gp.genome import NO_GENES
from turtlegp.gp.growing import growth_goal
from turtlegp.gp.island import Breeding, Task, evolve
from turtlegp.gp.scene import UNREACHED, Scene
from turtlegp.gp.settings import Settings
from turtlegp.gp.window import Window


def champion(scene, goal, founder, evaluations, seed=0):
    task = Task(scene, goal, Breeding.of(Settings(), goal, NO_GENES), founder, 4)
    return list(evolve(task, evaluations, seed))[-1].genes


def piece(scene, seed=0, evaluations=3000, without=()):
    goal = growth_goal(scene, Settings(without=without), 0, np.random.default_rng(0))
    return Draft.of(scene, champion(scene, goal, NO_GENES, evaluations, seed))


def test_a_loop_is_found_for_a_row():
    pieces = [piece(line_scene(*[1] * 12), seed) for seed in range(8)]
    assert min(row.faults for row in pieces) == (0, 3)


def test_shaping_leads_to_a_distant_block():
    cells = np.zeros((16, 16, 16), np.uint16)
    cells[11, 9, 7] = 1
    scene = Scene.start(cells, ITEMS)

    def found(without):
        return sum(piece(scene, seed, 3000, without).is_exact for seed in range(20))

    assert found(()) >= found(("shaping",)) + 5


@pytest.mark.parametrize(("without", "always_open"), [((), True), (("openness",), False)])
def test_openness_keeps_the_missing_blocks_within_reach(without, always_open):
    def stays_open(seed):
        scene = Scene.start(on_site(np.ones((4, 4, 4))), ITEMS)
        for _ in range(12):
            scene = piece(scene, seed, 500, without).scene
        reach = scene.distances([scene.home]) != UNREACHED
        return reach[scene.position] and reach[scene.grid > 0].all()

    assert all(map(stays_open, range(20))) == always_open


def test_a_window_shrinks_without_disturbing_what_follows():
    scene = line_scene(*[2] * 8, 3)
    window = Window.at(scene, genome("u F " * 8 + "u"), 2, 14)
    shorter = champion(window.scene, window.goal, window.genes, 5000)
    assert window.nodes_saved(shorter) == 11
    assert window.replaced(shorter).tolist() == genome("u F 7( u F ) u").tolist()
