import pytest

from support.interpreter import SIZE
from support.programs import do, number
from turtlegp.errors import ProgramError
from turtlegp.program import linear, tree, vm
from turtlegp.program.operations import BinaryOp, Register
from turtlegp.program.translate import STACK_START, translate
from turtlegp.world.site import Target


def run(root, size=SIZE):
    return vm.run(translate(root), size)


def test_nested_loops_build_the_thesis_cuboid():
    row = tree.repeated(8, do("place_down", "forward"))
    rows = tree.Then((row, tree.repeated(8, do("back")), do("turn_right", "forward", "turn_left")))
    layer = tree.Then((tree.repeated(2, rows), do("turn_left", "forward", "forward", "turn_right")))
    approach = do(*["up"] * 7, *["forward"] * 4, "turn_right", "forward", "forward", "turn_left")
    root = tree.Then((approach, tree.repeated(2, tree.Then((layer, do("up"))))))
    assert (run(root, (16, 16, 16)).cells == Target.thesis("thesis:5").area.cells).all()


@pytest.mark.parametrize(("count", "times"), [(0, 0), (3, 3), (-1, 255), (-128, 128)])
def test_a_negative_count_wraps_round(count, times):
    assert len(run(tree.Repeat(number(count), do("turn_left"))).trace) == times


@pytest.mark.parametrize(
    ("node", "value"),
    [
        (tree.Null(), 0),
        (tree.Then((number(1), number(2))), 2),
        (tree.If(number(-1), number(3), number(4)), 3),
        (tree.If(number(0), number(3), number(4)), 4),
        (tree.While(do("up"), number(7)), 7),
        (tree.While(number(0), number(7)), 0),
        (tree.repeated(2, number(7)), 7),
        (tree.repeated(0, number(7)), 0),
        (tree.Compare(number(1), number(2)), -1),
        (tree.Store(Register(0), number(5)), 5),
        (do("up", "turn_left"), 1),
        (tree.Subroutine(number(5)), 0),
    ],
)
def test_the_value_of_each_node(node, value):
    assert run(tree.Print(node)).printed == [value]


def test_storing_where_the_stack_would_be_spoils_no_loop():
    stores = [tree.Store(Register(STACK_START + index), number(0)) for index in range(3)]
    root = tree.repeated(2, tree.repeated(3, tree.Then((*stores, do("turn_left")))))
    assert len(run(root).trace) == 6


def test_a_subroutine_is_emitted_once_and_spares_its_callers_counters():
    inner = tree.Subroutine(tree.repeated(3, do("turn_left")))
    root = tree.Then((inner, tree.repeated(2, tree.Subroutine(tree.repeated(4, inner)))))
    assert sum(isinstance(step, linear.Turtle) for step in translate(root)) == 1
    assert len(run(root).trace) == 27


@pytest.mark.parametrize(
    "wrap",
    [tree.Print, tree.Subroutine, lambda node: tree.Binary(BinaryOp.ADD, number(1), node)],
)
def test_the_limit_on_depth(wrap):
    root = do("up")
    for _ in range(tree.MAX_DEPTH - 1):
        root = wrap(root)
    assert len(run(root).trace) == 1
    with pytest.raises(ProgramError, match="more than 200 levels"):
        translate(wrap(root))


def test_a_tree_that_names_every_register_leaves_no_stack():
    stores = tuple(tree.Store(Register(index), number(1)) for index in range(256))
    with pytest.raises(ProgramError, match="too many registers"):
        translate(tree.Then(stores))
