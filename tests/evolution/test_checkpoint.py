from dataclasses import replace

import numpy as np
import pytest

from support.problems import HIGH, HILL, LOW, ONE_MAX
from turtlegp.errors import TurtleGPError
from turtlegp.evolution import (
    Annealing,
    Budget,
    Checkpoint,
    Evolution,
    HillClimbing,
    Recipe,
    SteepestAscent,
    restore_arrays,
    run,
)

STRATEGIES = {
    "generational": lambda: Evolution(ONE_MAX, Recipe(population=20).scheme()),
    "culling": lambda: Evolution(ONE_MAX, Recipe(replacement="rank-culling").scheme()),
    "species": lambda: Evolution(
        ONE_MAX,
        Recipe(
            population=12,
            selection="roulette",
            scaling="boltzmann",
            niching="speciation",
            niche_radius=0.2,
        ).scheme(),
    ),
    "climbing": lambda: HillClimbing(ONE_MAX, patience=70),
    "annealing": lambda: Annealing(ONE_MAX, half_life=100),
    "ascent": lambda: SteepestAscent(HILL, LOW, HIGH, momentum=0.5, resolution=1e-3),
}
BUDGET = Budget(evaluations=613, seed=5, workers=1)


@pytest.fixture
def path(tmp_path):
    return tmp_path / "run é.checkpoint"


def stop_at_step(number, error):
    def on_step(record):
        if record.steps == number:
            raise error

    return on_step


def assert_resumes_as_if_never_stopped(make, path):
    whole, rest = [], []
    expected = run(make(), BUDGET, on_step=whole.append)
    resumed = run(make(), BUDGET, on_step=rest.append, checkpoint=Checkpoint(path, resume=True))
    assert rest == whole[-len(rest) :]
    assert replace(resumed, best=None) == replace(expected, best=None)
    assert np.array_equal(resumed.best, expected.best)
    return len(whole) - len(rest)


@pytest.mark.parametrize("make", STRATEGIES.values(), ids=STRATEGIES)
class TestResume:
    def test_after_ctrl_c(self, make, path):
        on_step = stop_at_step(7, KeyboardInterrupt)
        assert run(make(), BUDGET, on_step=on_step, checkpoint=Checkpoint(path)).interrupted
        assert assert_resumes_as_if_never_stopped(make, path) == 7

    def test_after_a_crash(self, make, path):
        checkpoint = Checkpoint(path, seconds=0)
        with pytest.raises(MemoryError):
            run(make(), BUDGET, on_step=stop_at_step(4, MemoryError), checkpoint=checkpoint)
        assert assert_resumes_as_if_never_stopped(make, path) == 4

    @pytest.mark.parametrize("evaluations", [3, 200, 317])
    def test_with_a_larger_budget(self, make, path, evaluations):
        run(make(), replace(BUDGET, evaluations=evaluations), checkpoint=Checkpoint(path))
        assert_resumes_as_if_never_stopped(make, path)


def test_resuming_a_finished_run_only_reports_it(path):
    budget, steps = Budget(evaluations=200), []
    first = run(HillClimbing(ONE_MAX), budget, checkpoint=Checkpoint(path))
    again = run(
        HillClimbing(ONE_MAX),
        budget,
        on_step=steps.append,
        checkpoint=Checkpoint(path, resume=True),
    )
    assert (again.history, again.evaluations, steps) == (first.history, 200, [])


def test_a_checkpoint_is_replaced_only_by_force(path):
    path.write_bytes(b"precious")
    with pytest.raises(TurtleGPError, match="exists; continue it"):
        run(Evolution(ONE_MAX), BUDGET, checkpoint=Checkpoint(path))
    assert path.read_bytes() == b"precious"
    run(Evolution(ONE_MAX), BUDGET, checkpoint=Checkpoint(path, force=True))
    assert path.read_bytes() != b"precious"


@pytest.mark.parametrize(
    ("strategy", "seed", "identity", "message"),
    [
        ("generational", 6, {"box": (1, 2)}, "whose seed was 5, not 6"),
        ("generational", 5, {"box": (1, 3)}, r"whose box was \[1, 2\], not \[1, 3\]"),
        ("generational", 5, {}, "whose box was"),
        ("culling", 5, {"box": (1, 2)}, "not a checkpoint of this search"),
        ("climbing", 5, {"box": (1, 2)}, "not a checkpoint of this search"),
    ],
)
def test_another_run_is_not_resumed(path, strategy, seed, identity, message):
    run(STRATEGIES["generational"](), BUDGET, checkpoint=Checkpoint(path, identity={"box": (1, 2)}))
    checkpoint = Checkpoint(path, resume=True, identity=identity)
    with pytest.raises(TurtleGPError, match=message):
        run(STRATEGIES[strategy](), replace(BUDGET, seed=seed), checkpoint=checkpoint)


def test_a_missing_checkpoint_is_not_resumed(path):
    with pytest.raises(TurtleGPError, match="does not exist"):
        run(Evolution(ONE_MAX), BUDGET, checkpoint=Checkpoint(path, resume=True))


def test_arrays_are_restored_in_place_and_only_if_they_fit():
    live = np.zeros(3, np.int32)
    restore_arrays({"a": np.arange(3, dtype=np.int32)}, {"a": live})
    assert live.tolist() == [0, 1, 2]
    for unfit in (np.ones(1, np.int32), np.ones(3), [1, 1, 1]):
        with pytest.raises(ValueError, match="another shape or type"):
            restore_arrays({"a": unfit}, {"a": live})
