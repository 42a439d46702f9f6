import re
import typing

from support.shared import ROOT
from turtlegp.program import linear, tree
from turtlegp.program.operations import BinaryOp, UnaryOp

PAGE = (ROOT / "docs" / "codegen.md").read_text("utf-8")


def test_the_example_prints_the_lua_that_is_shown(capsys):
    python, lua = re.findall(r"```(?:python|lua)\n(.*?)```", PAGE, re.DOTALL)
    exec(python, {})
    assert capsys.readouterr().out == lua


def test_every_instruction_node_and_operator_is_described():
    kinds = typing.get_args(linear.Instruction | linear.Condition | tree.Node)
    names = [f"`{kind.__name__}(" for kind in kinds] + [
        f"`{op.name}`" for op in (*UnaryOp, *BinaryOp)
    ]
    assert [name for name in names if name not in PAGE] == []
