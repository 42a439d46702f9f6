import json

import pytest

from support.problems import rng
from turtlegp.errors import TurtleGPError
from turtlegp.evolution.trees import Grammar, Node, Primitive

# Written as Python, so that Python can evaluator the trees. `test` has no leaf of its own.
PRIMITIVES = [
    Primitive("{:.0f}", "int", constant=lambda random: random.integers(10)),
    Primitive("({} - {})", "int", ("int", "int")),
    Primitive("len({})", "int", ("text",)),
    Primitive("'x'", "text"),
    Primitive("('<' + {} if {} else '')", "text", ("text", "test")),
    Primitive("({} > 2)", "test", ("int",)),
]
GRAMMAR = Grammar(PRIMITIVES, max_size=25)
NUMBER, MINUS, LENGTH, TEXT = (Node(number) for number in range(4))


def depth(tree):
    depths = []
    for node in reversed(tree):
        below = [depths.pop() for _ in PRIMITIVES[node.primitive].takes]
        depths.append(1 + max(below, default=0))
    return depths[0]


def test_render_keeps_the_order_of_arguments():
    assert GRAMMAR.render((MINUS, Node(0, 7), LENGTH, TEXT)) == "(7 - len('x'))"


def test_growth_reaches_its_depth_and_no_further():
    random = rng()
    assert {depth(GRAMMAR.grow("int", random, depth=4)) for _ in range(200)} == {1, 2, 3, 4}
    assert depth(GRAMMAR.grow("test", random, depth=1)) == 2


def test_variation_keeps_types_and_size():
    random, sizes = rng(), set()
    trees = [GRAMMAR.grow("int", random, depth=8) for _ in range(20)]
    for _ in range(50):
        for at, tree in enumerate(trees):
            child = GRAMMAR.mutate(GRAMMAR.crossover(tree, trees[at - 1], random), random, depth=4)
            assert type(eval(GRAMMAR.render(child))) is int
            assert GRAMMAR.decode(json.loads(json.dumps(child)), "int") == child
            sizes.add(len(child))
            trees[at] = child
    assert (min(sizes), max(sizes)) == (1, 25)


def test_crossover_grafts_any_subtree_of_an_allowed_type():
    random, first, second = rng(), (LENGTH, TEXT), (MINUS, Node(0, 1), Node(0, 2))
    children = {GRAMMAR.render(GRAMMAR.crossover(first, second, random)) for _ in range(50)}
    assert children == {"(1 - 2)", "1", "2"}
    assert GRAMMAR.crossover(first, second, random, types={"text"}) == first


@pytest.mark.parametrize(
    "nodes",
    [
        [],
        [TEXT],
        [MINUS, NUMBER],
        [NUMBER, NUMBER],
        [LENGTH, NUMBER],
        [Node(-1)],
        [MINUS] * 13 + [NUMBER] * 14,
    ],
)
def test_decode_refuses_what_is_not_a_tree_of_the_type(nodes):
    with pytest.raises(ValueError, match=r"wrong type|unfinished or too large"):
        GRAMMAR.decode(nodes, "int")


def test_impossible_grammars_are_explained():
    with pytest.raises(TurtleGPError, match="no tree of type 'int' can end"):
        Grammar(PRIMITIVES[1:2])
    with pytest.raises(TurtleGPError, match="no primitive returns 'real'"):
        GRAMMAR.grow("real", rng())
    with pytest.raises(TurtleGPError, match="raise max_size"):
        Grammar(PRIMITIVES, max_size=1).grow("test", rng())
