import pytest

from support.pieces import genome, line_residual, spelled
from turtlegp.gp.interpreter import RunRules
from turtlegp.gp.trimming import Window, trim


@pytest.mark.parametrize(
    ("materials", "before", "after"),
    [
        ((1, 1), "u F u F L", "u F u"),
        ((1, 1), "u L R F B F u", "u F u"),
        ((1, 1), "u 4( L ) 1( F ) u", "u F u"),
        ((1, 0, 0, 1), "u 3( F ) 5( u )", "u 3( F ) u"),
        ((1, 1, 1), "3( u F )", "3( u F )"),
        ((1, 0, 0, 0, 1), "u 9( F ) B u", "u 5( F ) B u"),
        ((1,), "F L", ""),
    ],
)
def test_what_the_build_can_do_without_is_cut(materials, before, after):
    trimmed = trim(line_residual(*materials), genome(before), RunRules())
    assert trimmed.tolist() == genome(after).tolist()


def test_a_program_longer_than_a_window_is_trimmed_throughout():
    trimmed = trim(line_residual(*[1] * 150), genome("u L R F " * 150), RunRules())
    assert trimmed.tolist() == genome("u F " * 150)[:-1].tolist()


def test_a_window_never_parts_a_loop_from_the_value_that_it_follows():
    residual, program = line_residual(1, 1, 1, 1), genome("u F n=1 n+1 n( u F ) u")
    windows = [Window.at(residual, program, at, 1) for at in range(len(program))]
    assert {spelled(window.genes) for window in windows} == {"u", "F", "n=1 n+1 n( u F )"}


def test_nor_from_a_value_that_is_restored():
    program = genome("n=2 u F 2( n=1 restore ) n( u F )")
    windows = [Window.at(line_residual(1, 1, 1), program, at, 1) for at in range(len(program))]
    assert {spelled(window.genes) for window in windows} == {spelled(program)}
