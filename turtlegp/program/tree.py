"""Programs as trees. Every node has a value, a signed byte, and children run left to right."""

from collections.abc import Iterator
from dataclasses import dataclass

from turtlegp.errors import ProgramError
from turtlegp.program.operations import BinaryOp, Constant, Register, Source, UnaryOp
from turtlegp.world.commands import Command

MAX_DEPTH = 200
MAX_REPEAT = 255


@dataclass(frozen=True, slots=True)
class Null:
    """Does nothing; its value is 0."""


@dataclass(frozen=True, slots=True)
class Val:
    """A constant, or a register's content."""

    source: Source


@dataclass(frozen=True, slots=True)
class Unary:
    """An operator applied to its child."""

    op: UnaryOp
    child: "Node"


@dataclass(frozen=True, slots=True)
class Binary:
    """An operator applied to its children."""

    op: BinaryOp
    left: "Node"
    right: "Node"


@dataclass(frozen=True, slots=True)
class Then:
    """Any number of steps in order; its value is that of the last, or 0."""

    steps: tuple["Node", ...]


@dataclass(frozen=True, slots=True)
class Print:
    """Prints its child's value and passes it on."""

    child: "Node"


@dataclass(frozen=True, slots=True)
class Store:
    """Keeps its child's value in a register and passes it on."""

    register: Register
    child: "Node"


@dataclass(frozen=True, slots=True)
class If:
    """Runs one of two branches and takes its value."""

    condition: "Node"
    if_not_zero: "Node"
    if_zero: "Node"


@dataclass(frozen=True, slots=True)
class While:
    """Runs its body until the condition is 0; its value is the body's last, or 0."""

    condition: "Node"
    body: "Node"


@dataclass(frozen=True, slots=True)
class Repeat:
    """Runs its body `count` times, where -n means 256 - n; its value is the body's last, or 0."""

    count: "Node"
    body: "Node"


@dataclass(frozen=True, slots=True)
class Compare:
    """-1, 0 or 1 as `left` is below, equal to or above `right`; also sets `COMPARE`."""

    left: "Node"
    right: "Node"


@dataclass(frozen=True, slots=True)
class Turtle:
    """A turtle command; its value is `RESULT` afterwards."""

    command: Command


@dataclass(frozen=True, slots=True)
class Select:
    """Chooses the item to place from now on, by its index in the plan; its value is 0."""

    item: int


@dataclass(frozen=True, slots=True)
class Subroutine:
    """A body that is emitted once, however often this very object occurs; its value is 0."""

    body: "Node"


Node = (
    Null
    | Val
    | Unary
    | Binary
    | Then
    | Print
    | Store
    | If
    | While
    | Repeat
    | Compare
    | Turtle
    | Select
    | Subroutine
)


def repeated(times: int, body: Node) -> Repeat:
    """A loop that runs 0 to `MAX_REPEAT` times."""
    if not 0 <= times <= MAX_REPEAT:
        raise ProgramError(f"a loop runs 0 to {MAX_REPEAT} times, not {times}; nest two loops")
    return Repeat(Val(Constant(times - 256 if times > 127 else times)), body)


def children(node: Node) -> tuple[Node, ...]:
    """A node's children, left to right."""
    match node:
        case Turtle() | Select() | Val() | Null():
            return ()
        case Then(steps):
            return steps
        case Unary(_, child) | Print(child) | Store(_, child) | Subroutine(child):
            return (child,)
        case Binary(_, left, right) | Compare(left, right):
            return left, right
        case While(head, body) | Repeat(head, body):
            return head, body
        case If(condition, if_not_zero, if_zero):
            return condition, if_not_zero, if_zero


def walk(root: Node) -> Iterator[tuple[Node, int]]:
    """Every node with its depth, the root's being 1, entering each subroutine once."""
    entered: set[int] = set()
    pending = [(root, 1)]
    while pending:
        node, depth = pending.pop()
        yield node, depth
        if isinstance(node, Subroutine):
            if id(node) in entered:
                continue
            entered.add(id(node))
        if below := children(node):
            pending.extend((child, depth + 1) for child in reversed(below))


def size(root: Node) -> int:
    """How many nodes a program has. Sequences are free, and a loop includes its fixed count."""
    total = 0
    for node, _ in walk(root):
        includes_count = isinstance(node, Repeat) and isinstance(node.count, Val)
        total += not (isinstance(node, Then) or includes_count)
    return total
