from hypothesis import given
from hypothesis import strategies as st

from turtlegp.program import tree
from turtlegp.program.folding import fold
from turtlegp.world.commands import Command

LEAVES = [tree.Turtle(command) for command in Command]


def unfolded(node):
    match node:
        case tree.Turtle(command):
            return [command]
        case tree.Repeat(tree.Val(count), body):
            return unfolded(body) * (count.value % 256)
    return [symbol for child in tree.children(node) for symbol in unfolded(child)]


phrases = st.lists(st.integers(0, 5), min_size=1, max_size=9)


@given(st.lists(st.tuples(phrases, st.sampled_from([1, 2, 5, 300])), max_size=6), st.integers(1, 4))
def test_folding_keeps_the_commands(runs, times):
    symbols = [symbol for phrase, count in runs for symbol in phrase * count] * times
    assert unfolded(fold(symbols, LEAVES)) == symbols


def test_rows_of_a_floor_become_nested_loops():
    row = [Command.BACK, Command.PLACE] * 12
    assert tree.size(fold([*row, Command.UP, Command.TURN_LEFT] * 9, LEAVES)) <= 10


def test_a_scattered_phrase_becomes_a_subroutine():
    phrase = [0, 6, 2, 7, 4, 8, 1, 3, 5]
    symbols = [symbol for gap in range(9, 15) for symbol in [*phrase, gap]]
    assert any(isinstance(node, tree.Subroutine) for node, _ in tree.walk(fold(symbols, LEAVES)))
