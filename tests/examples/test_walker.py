import json
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest

from support.problems import rng
from turtlegp.evolution.trees import Node
from walker import language
from walker.breeding import walking
from walker.cli import main
from walker.gait import fitness, has_fallen, keeps_travelling, walk
from walker.language import GRAMMAR, REAL, interpret

VERTICES = rng().normal(size=(3, 4))
# Each form of the language, with its meaning in Python.
MEANINGS = {
    "({} + {})": lambda a, b: a + b,
    "({} - {})": lambda a, b: a - b,
    "({} * {})": lambda a, b: a * b,
    "({} / {})": lambda a, b: a / b if b else 1,
    "{} < {}": lambda a, b: a < b,
    "{} > {}": lambda a, b: a > b,
    "closeTo({}, {})": lambda a, b: abs(a - b) < language.CLOSE,
    "getX({})": lambda vertex: VERTICES[vertex, 0],
    "getY({})": lambda vertex: VERTICES[vertex, 1],
    "getX_velocity({})": lambda vertex: VERTICES[vertex, 2],
    "getY_velocity({})": lambda vertex: VERTICES[vertex, 3],
    "(if {} then {} else {})": lambda test, yes, no: yes if test else no,
    "false": lambda: False,
    "true": lambda: True,
    "0": lambda: 0,
    "1": lambda: 1,
    "2": lambda: 2,
}


def meaning(nodes):
    node = next(nodes)
    primitive = GRAMMAR.primitives[node.primitive]
    arguments = [meaning(nodes) for _ in primitive.takes]
    return node.value if primitive.constant else MEANINGS[primitive.form](*arguments)


def constants(*values):
    return tuple((Node(language.CONSTANT, value),) for value in values)


def track(*distances, height=1.0):
    return np.array([[[distance, height]] * 3 for distance in distances])


def test_programs_mean_what_they_say():
    random, used = rng(), set()
    for _ in range(300):
        programs = [GRAMMAR.grow(REAL, random, depth=5) for _ in range(3)]
        nodes = np.array(sum(programs, ()))
        stack = np.empty(len(nodes))
        interpret(nodes, VERTICES, stack)
        assert stack[2::-1] == pytest.approx([meaning(iter(program)) for program in programs])
        used.update(nodes[:, 0])
    assert len(used) == len(GRAMMAR.primitives)


def test_each_program_drives_its_own_vertex():
    statue, left, right = (walk(constants(0, *feet), 5) for feet in ((0, 0), (1, 0), (0, 1)))
    assert statue[-1] == pytest.approx(statue[0])
    assert left[-1, 0, 0] > 0 > right[-1, 0, 0]
    assert (fitness(left), fitness(right)) == (left[-1, 0, 0], 0)
    spread = walk(constants(1, 1, 0), 5)
    assert np.ptp(spread[-1, :, 0]) > np.ptp(left[-1, :, 0])


def test_a_fall_ends_the_walk_and_scores_nothing():
    fall = walk(constants(1, 1, 1), 1000)
    assert has_fallen(fall)
    assert len(fall) < 1000
    assert fitness(track(0, 9, height=0.1)) == 0


@pytest.mark.parametrize(
    ("trial", "travels"),
    [
        (track(0, 10, 20, 27, 40, 50), True),
        (track(0, 10, 20, 30, 40, 44), False),
        (track(0, 1, 2, 3, 4, 5), False),
        (track(0, 10, 20, 30, 40, 50, height=0.1), False),
    ],
    ids=["steady", "tiring", "creeping", "fallen"],
)
def test_what_counts_as_travelling(trial, travels):
    assert keeps_travelling(trial, 1) == travels


def test_variation_stays_within_one_vertex():
    random, problem, changed = rng(), walking(), set()
    first, second = constants(0.1, 0.2, 0.3), constants(0.4, 0.5, 0.6)
    children = {problem.crossover(first, second, random) for _ in range(30)}
    assert children == {
        constants(0.4, 0.2, 0.3),
        constants(0.1, 0.5, 0.3),
        constants(0.1, 0.2, 0.6),
    }
    for _ in range(30):
        mutant = problem.mutate(first, random)
        changed.add(tuple(at for at in range(3) if mutant[at] != first[at]))
    assert changed == {(0,), (1,), (2,)}


def test_a_gait_evolves_lasts_and_is_animated(invoke):
    summary = json.loads(invoke(main, "--json -o run").stdout)
    assert summary["keeps_travelling"]
    assert summary["trial_distance"] > 4 * summary["best"] > 4 * summary["first"]
    body = ElementTree.parse("run/gait.svg").find(".//{*}circle/{*}animate[@attributeName='cx']")
    assert body.get("dur") == "100.00s"
    assert float(body.get("values").split(";")[-1]) / 100 == pytest.approx(
        summary["trial_distance"], abs=0.1
    )
    *_, last = Path("run/fitness.csv").read_text(encoding="utf-8").splitlines()
    assert last == f"250,25000,{summary['best']:.4f},{summary['mean']:.4f}"


def test_the_best_of_all_earlier_runs_starts_the_next(invoke):
    options = "--json --frames 200 --selection weak-tournament --evaluations"
    earlier = [json.loads(invoke(main, f"{options} {n}").stdout)["best"] for n in (2, 500)]
    files = "--load out/walker-1/population.zip --load out/walker-2/population.zip"
    assert json.loads(invoke(main, f"{options} 2 {files}").stdout)["first"] == earlier[1]
    assert earlier[1] > earlier[0]


def test_the_summary_ends_with_what_to_do_next(invoke):
    lines = invoke(main, "--evaluations 10 --frames 20 -o run").stdout.splitlines()
    assert lines[0].startswith("body: ")
    assert lines[-1] == f"Next: open {Path('run/gait.svg')} in a browser."
