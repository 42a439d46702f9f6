"""The plain interpreter, the compiled VM and the emitted Lua must act alike."""

import random
import re
import typing

from hypothesis import assume, given, settings
from hypothesis import strategies as st

from support.interpreter import ITEMS, SIZE, interpret
from support.lua_programs import VERSIONS, run_lua
from support.programs import actions_of, blocks_of, do, random_linear, random_tree
from turtlegp.bridge.emulator import stocked_turtle
from turtlegp.codegen import emit
from turtlegp.codegen.program import render_program
from turtlegp.errors import ProgramError
from turtlegp.plan.make import make_plan
from turtlegp.program import linear, tree, vm
from turtlegp.program.translate import translate
from turtlegp.search import Solution
from turtlegp.world.blocks import Block
from turtlegp.world.site import Target
from turtlegp.world.structure import Structure

seeds = st.integers(0, 2**32)


def agree(first, second):
    """Whether one list is the start of the other, as for two runs that were cut short."""
    shorter = min(len(first), len(second))
    return first[:shorter] == second[:shorter]


def assert_lua_acts_like(run, source):
    for version in VERSIONS:
        turtle, ended = run_lua(source, version, calls=2 * run.steps + 1 if run.halted else 1_000)
        if run.halted:
            assert ended
            assert (turtle.actions, turtle.printed) == (actions_of(run), run.printed)
            assert turtle.blocks == blocks_of(run)
        else:
            assert agree(turtle.actions, actions_of(run))
            assert agree(turtle.printed, run.printed)


def assert_renders_faithfully(program):
    source = render_program(program)
    try:
        run = vm.run(program, SIZE, ITEMS, step_budget=3_000)
    except ProgramError:
        assert "nests more than" in source
    else:
        if run.halted or "nests more than" not in source:
            assert_lua_acts_like(run, source)


def test_random_programs_use_every_kind_of_node_and_instruction_and_mostly_end():
    trees = [random_tree(random.Random(seed)) for seed in range(40)]
    kinds = {type(node) for root in trees for node, _ in tree.walk(root)}
    assert kinds == set(typing.get_args(tree.Node))
    assert sum(interpret(root)[1] for root in trees) > 20
    kinds = {type(step) for seed in range(40) for step in random_linear(random.Random(seed))}
    assert kinds == set(typing.get_args(linear.Instruction))


@settings(max_examples=300)
@given(seeds, st.integers(2, 6))
def test_a_tree_acts_alike_in_the_interpreter_the_vm_and_lua(seed, depth):
    root = random_tree(random.Random(seed), depth)
    expected, ended = interpret(root)
    program = translate(root)
    run = vm.run(program, SIZE, ITEMS, step_budget=30_000 if ended else 3_000)
    if ended:
        assert run.halted
        assert (actions_of(run), run.printed) == (expected.actions, expected.printed)
        assert blocks_of(run) == expected.blocks
    else:
        assert agree(actions_of(run), expected.actions)
    source = render_program(program)
    assert "states" not in source
    assert_lua_acts_like(run, source)


@settings(max_examples=300)
@given(seeds, st.integers(0, 20), st.integers(0, 4))
def test_any_jumps_act_alike_in_the_vm_and_lua(seed, length, labels):
    program = random_linear(random.Random(seed), length, labels)
    assert_renders_faithfully(program)


@settings(max_examples=200)
@given(seeds)
def test_jumps_that_almost_nest_act_alike_in_the_vm_and_lua(seed):
    rng = random.Random(seed)
    program = translate(random_tree(rng, 4)) + random_linear(rng, 2, 0)
    program.insert(rng.randrange(len(program)), program.pop(rng.randrange(len(program))))
    assert_renders_faithfully(program)


@settings(max_examples=60)
@given(seeds)
def test_a_tree_acts_alike_as_a_whole_build_lua_on_the_emulator(seed):
    rng = random.Random(seed)
    # Random trees seldom place much, so each runs between steps that give it a world to meet.
    steps = do("place_up", "forward"), random_tree(rng, 4), do("place", "up"), random_tree(rng, 4)
    root = tree.repeated(2, tree.Then(steps))
    expected, ended = interpret(root, steps=1_500)
    assume(ended)
    target = Target("anything", Structure.from_blocks({(2, 2, 2): Block(ITEMS[0].name)}, SIZE))
    plan = make_plan(target, Solution(root, 1), method="gp", items=ITEMS)
    turtle = stocked_turtle(plan)

    ending = turtle.run_lua(emit(plan))

    assert ending.kind == "finished", turtle.screen.text
    built = {at: block.name for at, block in turtle.blocks().items()}
    assert built == {at: ITEMS[item].name for at, item in expected.blocks.items()}
    done = [command.name for command, ok, _ in expected.actions if ok]
    assert turtle.counters.places == sum(name.startswith("PLACE") for name in done)
    assert turtle.counters.digs == sum(name.startswith("DIG") for name in done)
    assert (turtle.counters.moves, turtle.counters.turns) == (plan.cost.moves, plan.cost.turns)
    assert re.findall(r"^-?\d+$", turtle.screen.text, re.M) == list(map(str, expected.printed))
    assert not turtle.touched_ground
