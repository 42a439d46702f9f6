from dataclasses import replace

import numpy as np
import pytest

from turtlegp import thesis
from turtlegp.errors import TurtleGPError
from turtlegp.evolution import Budget, Checkpoint
from turtlegp.program import tree, vm
from turtlegp.program.translate import translate
from turtlegp.thesis.genome import depth_of
from turtlegp.thesis.problem import BuildProblem
from turtlegp.thesis.settings import CHOICES
from turtlegp.world.commands import Command, Item
from turtlegp.world.site import Target

STONE = [Item("minecraft:stone")]


def cells_of(case):
    return Target.thesis(f"thesis:{case}").area.cells


def search(case=3, evaluations=1000, seed=0, workers=1, checkpoint=None, **settings):
    budget = Budget(evaluations=evaluations, seed=seed, workers=workers)
    chosen = thesis.Settings(**settings)
    return thesis.search(cells_of(case), STONE, budget, settings=chosen, checkpoint=checkpoint)


def test_by_default_a_run_is_the_thesis_and_finds_its_one_node_program():
    seen = []
    solution = thesis.search(cells_of(1), STONE, on_progress=seen.append)
    assert solution.program == tree.Turtle(Command.PLACE_UP)
    assert solution.evaluations == 50_000
    assert (len(seen), seen[499].spent, seen[-1].dice) == (1000, 0.5, 1)


def test_the_first_generation_is_ramped_half_and_half():
    problem = BuildProblem(cells_of(1), STONE, thesis.Settings(leaf_chance=1)).problem()
    first = problem.populate(50, np.random.default_rng(0))
    depths = [depth_of(np.array(problem.encode(genes), np.int32)) for genes in first]
    assert sorted(depths) == [1] * 25 + sorted([3, 4, 5, 6, 7] * 5)


@pytest.mark.parametrize(
    ("role", "name"), [(role, name) for role, names in CHOICES.items() for name in names]
)
def test_every_operator_gives_a_program_that_builds_what_is_claimed(role, name):
    needs = {"selection": "roulette"} if role == "scaling" else {}
    solution = search(evaluations=730, **needs, **{role: name})
    run, wanted = vm.run(translate(solution.program), (16, 16, 16)), cells_of(3)
    assert run.halted
    assert solution.evaluations == 730
    dice = 2 * (run.cells & wanted).sum() / (run.cells.sum() + wanted.sum())
    assert solution.history[-1].dice == pytest.approx(dice)


def test_the_result_depends_on_the_seed_and_not_on_the_workers():
    one, three = (search(evaluations=4500, workers=count, population=1000) for count in (1, 3))
    assert one == three
    assert one != search(evaluations=4500, seed=1, population=1000)


def test_generations_are_a_limit_too():
    assert search(evaluations=None, generations=3, population=20).evaluations == 60


@pytest.mark.parametrize("settings", [{}, {"niching": "speciation"}, {"strategy": "annealing"}])
def test_a_resumed_run_ends_as_an_unbroken_one(tmp_path, settings):
    checkpoint = Checkpoint(tmp_path / "run")
    search(evaluations=130, checkpoint=checkpoint, **settings)
    resumed = search(evaluations=2000, checkpoint=replace(checkpoint, resume=True), **settings)
    assert resumed == search(evaluations=2000, **settings)


@pytest.mark.parametrize("change", [{"case": 4}, {"node_mutation": 0.2}])
def test_another_run_is_not_resumed(tmp_path, change):
    search(evaluations=100, checkpoint=Checkpoint(tmp_path / "run"))
    with pytest.raises(TurtleGPError, match="resume with the same options"):
        search(checkpoint=Checkpoint(tmp_path / "run", resume=True), **change)


def test_a_run_can_start_from_the_best_of_an_earlier_one(tmp_path):
    earlier = search(evaluations=5000, checkpoint=Checkpoint(tmp_path / "run"))
    assert search(evaluations=1, seed=5, start_from=(tmp_path / "run",)).program == earlier.program


def test_ctrl_c_keeps_the_best_so_far():
    def press(progress):
        if progress.evaluations == 500:
            raise KeyboardInterrupt

    stopped = thesis.search(cells_of(3), STONE, on_progress=press)
    assert stopped == replace(search(evaluations=500), interrupted=True)


def test_when_every_program_fails_the_result_does_nothing():
    assert search(evaluations=50, step_budget=2, leaf_chance=0).program == tree.Null()


def test_a_large_target_is_sent_to_the_route():
    with pytest.raises(TurtleGPError, match="--method route"):
        thesis.search(np.ones((65, 64, 64), np.uint16), STONE)
