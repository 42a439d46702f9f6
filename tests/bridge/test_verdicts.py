"""Every fault that the emulator knows, mixed at random, and each verdict held against its world."""

import runpy

import pytest

from support.huts import WALL, hut_plan
from support.shared import ROOT
from turtlegp.bridge.emulator import Turtle
from turtlegp.plan.verification import compare

BENCHMARK = runpy.run_path(str(ROOT / "benchmarks" / "verdicts.py"))


@pytest.mark.parametrize("seed", range(10))
def test_no_verdict_is_false(seed, tmp_path):
    endings, falsehoods = BENCHMARK["trial"](hut_plan(), seed, tmp_path)
    assert falsehoods == []
    assert [ending.partition(",")[0] for ending in endings] == [
        f"{job}: true" for job in ("build", "verify", "repair")
    ]


def test_the_check_itself_finds_false_verdicts():
    plan, turtle = hut_plan(), Turtle()
    turtle.set_blocks(plan.expected)
    verdict = compare(plan, at_placement=dict(plan.expected.blocks()))
    assert not list(BENCHMARK["false_claims"](plan, verdict, turtle))
    turtle.set_block(WALL, "air")
    turtle.set_block((0, 2, 0), "stone")
    assert len(list(BENCHMARK["false_claims"](plan, verdict, turtle))) == 2
