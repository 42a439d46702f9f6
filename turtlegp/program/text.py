"""Trees as text: words in prefix order, so that nesting in a file never means recursion."""

from collections.abc import Callable
from typing import Any

from turtlegp.errors import ProgramError
from turtlegp.program import tree
from turtlegp.program.operations import BinaryOp, Constant, Register, UnaryOp
from turtlegp.world.commands import Command

_COMMAND_WORDS = [command.name.lower() for command in Command]

# For each word that needs no argument: how many children it has, and how to make its node.
_Maker = tuple[int, Callable[..., tree.Node]]
_FIXED: dict[str, _Maker] = {
    "null": (0, tree.Null),
    "print": (1, tree.Print),
    "if": (3, tree.If),
    "while": (2, tree.While),
    "repeat": (2, tree.Repeat),
    "compare": (2, tree.Compare),
}


def to_text(root: tree.Node) -> str:
    """Spell a tree. A subroutine is `define` where it first occurs, and `call:N` afterwards."""
    numbers: dict[int, int] = {}
    words = []
    for node, _ in tree.walk(root):
        if isinstance(node, tree.Turtle):
            words.append(_COMMAND_WORDS[node.command])
        elif not isinstance(node, tree.Subroutine):
            words.append(_word(node))
        elif id(node) in numbers:
            words.append(f"call:{numbers[id(node)]}")
        else:
            words.append(f"define:{numbers.setdefault(id(node), len(numbers))}")
    return " ".join(words)


def _word(node: tree.Node) -> str:
    match node:
        case tree.Select(item):
            return f"select:{item}"
        case tree.Then(steps):
            return f"then:{len(steps)}"
        case tree.Val(Constant(value)):
            return f"constant:{value}"
        case tree.Val(Register(index)):
            return f"register:{index}"
        case tree.Store(register):
            return f"store:{register.index}"
        case tree.Unary(op) | tree.Binary(op):
            return f"{type(node).__name__}:{op.name}".lower()
    return type(node).__name__.lower()


def from_text(text: str) -> tree.Node:
    """Read what `to_text` wrote.

    Raises:
        ProgramError: If a word is unknown, or the words are not exactly one tree.
    """
    leaves: dict[str, tree.Node] = {
        word: tree.Turtle(command) for word, command in zip(_COMMAND_WORDS, Command, strict=True)
    }
    result: list[tree.Node] = []
    # The nodes being read, each with the children that it has so far.
    pending: list[tuple[_Maker, list[Any]]] = []
    for word in text.split():
        if result:
            raise ProgramError("the program goes on after its end")
        if word in leaves:
            (pending[-1][1] if pending else result).append(leaves[word])
        else:
            pending.append((_maker(word, leaves), []))
        if len(pending) > tree.MAX_DEPTH:
            raise ProgramError(f"the program nests more than {tree.MAX_DEPTH} levels deep")
        while pending and len(pending[-1][1]) == pending[-1][0][0]:
            (_, make), children = pending.pop()
            (pending[-1][1] if pending else result).append(make(*children))
    if not result:
        raise ProgramError("the program is cut short")
    return result[0]


def _maker(word: str, leaves: dict[str, tree.Node]) -> _Maker:
    kind, _, argument = word.partition(":")
    try:
        match kind:
            case "then":
                return int(argument), lambda *steps: tree.Then(steps)
            case "define":
                return 1, lambda body: leaves.setdefault(f"call:{argument}", tree.Subroutine(body))
            case "store":
                register = Register(int(argument))
                return 1, lambda child: tree.Store(register, child)
            case "unary":
                unary = UnaryOp[argument.upper()]
                return 1, lambda child: tree.Unary(unary, child)
            case "binary":
                binary = BinaryOp[argument.upper()]
                return 2, lambda left, right: tree.Binary(binary, left, right)
            case "select":
                leaves[word] = tree.Select(int(argument))
            case "constant":
                leaves[word] = tree.Val(Constant(int(argument)))
            case "register":
                leaves[word] = tree.Val(Register(int(argument)))
            case _:
                return _FIXED[word]
    except (KeyError, ValueError):
        raise ProgramError(f"the program has an unknown word, {word[:40]!r}") from None
    return 0, lambda: leaves[word]
