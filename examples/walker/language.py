"""The walker's language of reals, booleans and vertex indices, and its interpreter."""

import numpy as np
from numba import njit
from numpy.typing import NDArray

from turtlegp.evolution.trees import Grammar, Primitive

Floats = NDArray[np.float64]

REAL, BOOL, INDEX = "real", "bool", "index"
CLOSE = 0.1

ADD, SUBTRACT, MULTIPLY, DIVIDE, LESS, GREATER, CLOSE_TO = range(7)
GET_X, GET_Y, GET_VX, GET_VY, IF, CONSTANT, FALSE, TRUE, VERTEX_0 = range(7, 16)

# In the order of the numbers above.
GRAMMAR = Grammar(
    [
        Primitive("({} + {})", REAL, (REAL, REAL)),
        Primitive("({} - {})", REAL, (REAL, REAL)),
        Primitive("({} * {})", REAL, (REAL, REAL)),
        Primitive("({} / {})", REAL, (REAL, REAL)),
        Primitive("{} < {}", BOOL, (REAL, REAL)),
        Primitive("{} > {}", BOOL, (REAL, REAL)),
        Primitive("closeTo({}, {})", BOOL, (REAL, REAL)),
        Primitive("getX({})", REAL, (INDEX,)),
        Primitive("getY({})", REAL, (INDEX,)),
        Primitive("getX_velocity({})", REAL, (INDEX,)),
        Primitive("getY_velocity({})", REAL, (INDEX,)),
        Primitive("(if {} then {} else {})", REAL, (BOOL, REAL, REAL)),
        Primitive("{:.3f}", REAL, constant=lambda rng: round(rng.uniform(-1, 1), 3)),
        Primitive("false", BOOL),
        Primitive("true", BOOL),
        *(Primitive(str(vertex), INDEX) for vertex in range(3)),
    ],
    max_size=60,
)


@njit
def interpret(nodes: Floats, vertices: Floats, stack: Floats) -> None:
    """Run programs that are laid end to end. The last one's value ends up in `stack[0]`.

    Each row of `nodes` is a primitive and a value; each of `vertices` is x, y, vx and vy. Reading
    prefix order backwards puts a node's arguments on the stack before it, the first on top.
    """
    top = -1
    for at in range(len(nodes) - 1, -1, -1):
        primitive = int(nodes[at, 0])
        if primitive <= CLOSE_TO:
            top -= 1
            stack[top] = _binary(primitive, stack[top + 1], stack[top])
        elif primitive <= GET_VY:
            stack[top] = vertices[int(stack[top]), primitive - GET_X]
        elif primitive == IF:
            top -= 2
            if stack[top + 2]:
                stack[top] = stack[top + 1]
        else:
            top += 1
            if primitive == CONSTANT:
                stack[top] = nodes[at, 1]
            else:
                stack[top] = primitive - (FALSE if primitive <= TRUE else VERTEX_0)


@njit
def _binary(primitive: int, first: float, second: float) -> float:
    if primitive == ADD:
        return first + second
    if primitive == SUBTRACT:
        return first - second
    if primitive == MULTIPLY:
        return first * second
    if primitive == DIVIDE:
        return first / second if second else 1.0
    if primitive == LESS:
        return 1.0 if first < second else 0.0
    if primitive == GREATER:
        return 1.0 if first > second else 0.0
    return 1.0 if abs(first - second) < CLOSE else 0.0
