import numpy as np

from support.huts import STONE, structure_of
from turtlegp import Structure, Target
from turtlegp.cli.site_diagram import site_diagram


def test_ahead_is_up_the_page_and_right_is_right():
    corner = structure_of(dict.fromkeys([(0, 0, 0), (1, 1, 0), (1, 0, 2)], "stone"))
    lines = site_diagram(Target.on_site("corner", corner).area)
    assert [line[4:13].rstrip() for line in lines[1:-1]] == [
        ". . . . .",
        ". # . # .",
        ". # . . .",
        "T . . . .",
        "C",
    ]
    assert "4 blocks ahead, 5 to the right and 3 up" in lines[-1]


def test_a_large_site_is_scaled_to_fit_the_terminal():
    slab = Structure.of([STONE], np.zeros((300, 1, 500), int))
    lines = site_diagram(Target.on_site("slab", slab).area)
    assert "26 x 26 blocks to a mark" in lines[0]
    assert len(lines) <= 15
    assert max(map(len, lines)) <= 100
