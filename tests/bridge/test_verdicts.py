"""Every fault that the emulator knows, mixed at random, and each verdict held against its world."""

import runpy
from collections import Counter

from support.huts import WALL, hut_plan
from support.shared import ROOT
from turtlegp.bridge.emulator import Turtle
from turtlegp.plan.verification import compare

BENCHMARK = runpy.run_path(str(ROOT / "benchmarks" / "verdicts.py"))


def test_no_verdict_is_false(tmp_path, monkeypatch):
    endings = Counter()
    for seed in range(10):
        (folder := tmp_path / str(seed)).mkdir()
        monkeypatch.setenv("TURTLEGP_HOME", str(folder))
        counts, falsehoods = BENCHMARK["trial"](hut_plan(), seed, folder)
        assert falsehoods == []
        endings += counts
    # A turtle that built from a wrong pose may wait for ever at its own stray block.
    assert not [ending for ending in endings if "never moved" in ending]
    assert sum(count for ending, count in endings.items() if "true" in ending) >= 21


def test_the_check_itself_finds_false_verdicts():
    plan, turtle = hut_plan(), Turtle()
    turtle.set_blocks(plan.expected)
    verdict = compare(plan, at_placement=dict(plan.expected.blocks()))
    assert not list(BENCHMARK["false_claims"](plan, verdict, turtle))
    turtle.set_block(WALL, "air")
    turtle.set_block((0, 2, 0), "stone")
    assert len(list(BENCHMARK["false_claims"](plan, verdict, turtle))) == 2
