import pytest

from support.pieces import builds, genome, line, line_residual
from turtlegp.gp.partial import decode
from turtlegp.program import tree


def select_depths(program):
    return [depth for node, depth in tree.walk(program) if isinstance(node, tree.Select)]


@pytest.mark.parametrize(
    ("materials", "text", "depths"),
    [
        ((1, 1), "2( u F )", []),
        ((2, 2), "2( u F )", [2]),
        ((1, 2, 1, 2), "2( u F u F )", [4, 4]),
        ((1, 2, 1, 1, 2, 1), "2( u F u F u F )", [4, 4]),
        ((2, 2, 2, 3), "u F 2( u F ) u", [2, 2]),
        ((2, 2, 2), "n=1 2( n( u F ) n+1 )", [2]),
        ((2, 3, 3), "n=1 2( n( u F u F ) n-1 ) u", [6, 6, 2]),
        ((2,) * 10, "n=3 3( n( n( u F ) n-1 ) restore n-1 )", [2]),
    ],
)
def test_selects_are_as_few_and_as_far_out_as_can_be(materials, text, depths):
    program = decode(line_residual(*materials), genome(text))
    assert builds(program, line(*materials))
    assert select_depths(program) == depths
