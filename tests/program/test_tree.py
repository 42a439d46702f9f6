import pytest

from support.programs import do, number
from turtlegp.errors import ProgramError
from turtlegp.program import tree


def test_walk_goes_left_to_right_and_enters_a_subroutine_once():
    shared = tree.Subroutine(do("up"))
    root = tree.If(number(1), shared, shared)
    assert list(tree.walk(root)) == [
        (root, 1),
        (number(1), 2),
        (shared, 2),
        (do("up"), 3),
        (shared, 2),
    ]


def test_a_loop_with_its_count_or_an_action_is_one_node():
    assert tree.size(tree.repeated(8, do("forward", "place_up"))) == 3
    assert tree.size(tree.Repeat(do("detect"), do("forward"))) == 3


@pytest.mark.parametrize("times", [-1, tree.MAX_REPEAT + 1])
def test_a_count_that_fits_no_byte_is_refused(times):
    with pytest.raises(ProgramError, match=str(times)):
        tree.repeated(times, do("up"))
