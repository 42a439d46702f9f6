"""A linear program as one Lua function, in the form that suits it."""

from turtlegp.codegen import packing
from turtlegp.codegen.bundle import bundle
from turtlegp.codegen.simplify import simplify
from turtlegp.codegen.spelling import Spelling, command_name
from turtlegp.codegen.statements import negated
from turtlegp.codegen.states import split_into_states
from turtlegp.codegen.structure import recover
from turtlegp.codegen.templating import render
from turtlegp.errors import ProgramError
from turtlegp.program import linear
from turtlegp.program.vm import DEFAULT_STEP_BUDGET

# Up to this many actions a program stays readable, even where packing would be shorter.
_MOST_READABLE_ACTIONS = 3_000
# Outside these lengths the shorter form is plain without making both.
_NEVER_PACKED, _ALWAYS_PACKED = 100, 5_000
# A program that runs longer than this, for its size, is already packed by its own loops.
_STEPS_PER_INSTRUCTION = 200


def render_program(
    program: linear.Program, *, packed: bool | None = None, for_runtime: bool = False
) -> str:
    """Write a program as a Lua expression in ASCII, whose value is a function of `t`.

    `t` has the 18 commands under the turtle API's names, `select(item)` with items counted from 0,
    `print(number)`, and `breathe()`, which is called wherever a loop might give no command.

    Args:
        program: Any linear program.
        packed: Whether to pack it. By default, long programs are packed if they can be.
        for_runtime: Give a packed program as just its table, as the runtime has the decoder.

    Raises:
        ProgramError: If its labels are wrong, or it must be packed and cannot be.
    """
    if packed:
        actions = packing.fixed_actions(program, DEFAULT_STEP_BUDGET)
        if actions is None:
            raise ProgramError("only a program that ends, and never asks or prints, can be packed")
        return _packed(actions, for_runtime)
    if packed is False or len(program) < _NEVER_PACKED:
        return _readable(program)
    actions = packing.fixed_actions(
        program, min(_STEPS_PER_INSTRUCTION * len(program), DEFAULT_STEP_BUDGET)
    )
    if actions is None or len(actions) <= _MOST_READABLE_ACTIONS:
        return _readable(program)
    if len(program) > _ALWAYS_PACKED:
        return _packed(actions, for_runtime)
    return min(_readable(program), _packed(actions, for_runtime), key=len)


def _readable(program: linear.Program) -> str:
    if (routines := recover(program)) is None:
        return _state_machine(program)
    routines = simplify(routines)
    return render(
        "structured.lua.j2",
        routines=routines,
        lua=Spelling(routines),
        command_name=command_name,
        negated=negated,
    )


def _state_machine(program: linear.Program) -> str:
    states = split_into_states(program)
    statements = tuple(statement for state in states for statement in state.body)
    return render(
        "states.lua.j2",
        states=states,
        lua=Spelling({None: statements}, [state.test for state in states if state.test]),
        command_name=command_name,
        max_calls=linear.MAX_CALL_DEPTH,
    )


def _packed(actions: packing.Tokens, for_runtime: bool) -> str:
    return render(
        "packed.lua.j2",
        packed=packing.pack(actions),
        unpacker="" if for_runtime else bundle("runtime.packed"),
        highest_item=max(int(actions.max(initial=0)) - packing.SELECT, 0),
    )
