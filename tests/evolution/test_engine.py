import signal
import subprocess
import sys
import threading
from types import SimpleNamespace

import pytest

from support.problems import ONE_MAX
from turtlegp.evolution import Budget, Evolution, Outcome, engine, run


class Scripted:
    """Reports the given fitnesses in turn, and keeps the steps it was handed."""

    step_size = 10

    def __init__(self, fitnesses, during=lambda step: None):
        self.fitnesses, self.during, self.steps = fitnesses, during, []

    def step(self, step):
        self.during(step)
        self.steps.append(step)
        done = len(self.steps) == len(self.fitnesses)
        return Outcome(step.allowance, self.best(), {"step": len(self.steps)}, done)

    def best(self):
        return max(self.fitnesses[: len(self.steps)])


def test_spends_exactly_the_evaluations():
    strategy = Scripted(range(100))
    assert run(strategy, Budget(evaluations=25)).evaluations == 25
    assert [(step.allowance, step.spent) for step in strategy.steps] == [
        (10, 0),
        (10, 0.4),
        (5, 0.8),
    ]


@pytest.mark.parametrize(
    ("budget", "goal", "evaluations"),
    [
        (Budget(seconds=0), None, 10),
        (Budget(seconds=0, evaluations=500), None, 10),
        (Budget(seconds=1000, evaluations=500), None, 500),
        (Budget(evaluations=500), 3, 40),
        (Budget(evaluations=10**9), None, 20_000),
        (Budget(), None, 10_000),
    ],
)
def test_stops_at_the_first_limit(budget, goal, evaluations):
    assert run(Scripted(range(2000)), budget, goal=goal).evaluations == evaluations


def test_the_clock_ends_an_endless_search():
    result = run(Evolution(ONE_MAX), Budget(seconds=0.05))
    assert result.evaluations >= 100


def test_every_step_is_reported_and_improvements_are_kept():
    seen = []
    result = run(Scripted([1, 1, 3, 2, 4]), Budget(), on_step=seen.append)
    assert [record.fitness for record in seen] == [1, 1, 3, 3, 4]
    assert result.history == (seen[0], seen[2], seen[4])
    assert seen[2].details == {"step": 3}
    assert (result.best, result.fitness, result.interrupted) == (4, 4, False)


def test_the_seed_decides_and_the_workers_do_not():
    def history(seed, workers):
        return run(Evolution(ONE_MAX), Budget(evaluations=777, seed=seed, workers=workers)).history

    assert history(1, 1) == history(1, 2) == history(1, 7)
    assert history(1, 1) != history(2, 1) != history(-2, 1)


def test_map_runs_on_several_threads_and_keeps_order():
    meeting, answers = threading.Barrier(3, timeout=30), []

    def meet(item):
        meeting.wait()
        return -item

    run(Scripted([0], lambda step: answers.extend(step.map(meet, [1, 2, 3]))), Budget(workers=3))
    assert answers == [-1, -2, -3]


def press_ctrl_c(times, *, at):
    def during(step):
        for _ in range(times if step.spent == at else 0):
            signal.raise_signal(signal.SIGINT)

    return during


def test_ctrl_c_finishes_the_step_and_keeps_the_best(default_interrupts):
    result = run(Scripted(range(100), press_ctrl_c(1, at=0.2)), Budget(evaluations=100))
    assert (result.best, result.evaluations, result.interrupted) == (2, 30, True)
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler


def test_a_second_ctrl_c_does_not_wait(default_interrupts):
    with pytest.raises(KeyboardInterrupt):
        run(Scripted(range(100), press_ctrl_c(2, at=0.2)), Budget(evaluations=100))
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler


def test_runs_outside_the_main_thread():
    results = []
    thread = threading.Thread(target=lambda: results.append(run(Scripted([5]), Budget())))
    thread.start()
    thread.join()
    assert results[0].best == 5


def test_does_not_import_numba():
    code = "import sys, turtlegp.evolution; sys.exit('numba' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], timeout=120).returncode == 0


def test_no_step_is_begun_that_would_end_late(monkeypatch):
    now = [0.0]
    monkeypatch.setattr(engine, "time", SimpleNamespace(monotonic=lambda: now[0]))

    def four_seconds(_step):
        now[0] += 4

    run(Scripted(range(100), four_seconds), Budget(seconds=11))
    assert now == [8]
