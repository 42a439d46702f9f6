from dataclasses import replace

import numpy as np
import pytest

from support.huts import STONE, hut_plan, plan_of
from turtlegp import Structure, Target
from turtlegp.cli.site_diagram import site_diagram
from turtlegp.ground.description import chunk_span
from turtlegp.plan.model import Member


def slab_plan(ahead, right):
    slab = Structure.of([STONE], np.zeros((ahead, 1, right), int))
    return replace(hut_plan(), target=Target.on_site("slab", slab))


def test_ahead_is_up_the_page_and_right_is_right():
    lines = site_diagram(plan_of(dict.fromkeys([(0, 0, 0), (1, 1, 0), (1, 0, 2)], "stone")))
    assert [line[4:13].rstrip() for line in lines[1:6]] == [
        ". . . . .",
        ". # . # .",
        ". # . . .",
        "T . . . .",
        "C",
    ]
    assert "4 blocks ahead, 5 to the right and 3 up" in lines[6]
    assert "/forceload" in " ".join(lines)


def test_a_crew_has_a_row_of_turtles_modems_and_containers():
    plan = hut_plan()
    member = Member(program=plan.program, loads=(), commands=0)
    lines = site_diagram(replace(plan, crew=(member,) * 3))
    assert [line[4:13].rstrip() for line in lines[5:8]] == ["T T T . .", "M M M", "C C C"]


def test_a_large_site_is_scaled_to_fit_the_terminal():
    lines = site_diagram(slab_plan(300, 500))
    assert "26 x 26 blocks to a mark" in lines[0]
    assert len(lines) <= 19
    assert max(map(len, lines)) <= 100


@pytest.mark.parametrize("blocks", [1, 13, 14, 15, 16, 30, 31, 32])
def test_the_span_is_that_of_the_worst_place_in_a_chunk(blocks):
    def most(extent):
        return max(len({(start + step) // 16 for step in range(extent)}) for start in range(16))

    assert chunk_span(slab_plan(blocks, blocks)) == (most(blocks + 3), most(blocks + 2))
