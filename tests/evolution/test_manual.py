import inspect
import re
from dataclasses import fields

from support.shared import ROOT
from turtlegp.evolution import Scheme, crossover, mutation, replacement, scaling, selection

PAGE = (ROOT / "docs" / "toolbox.md").read_text("utf-8")


def test_the_examples_run_one_after_another(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    names = {}
    for example in re.findall(r"```python\n(.*?)```", PAGE, re.DOTALL):
        exec(example, names)
    assert capsys.readouterr().out.count(" = ") == 2


def test_every_operator_and_setting_is_listed():
    operators = [
        name
        for module in (crossover, mutation, replacement, scaling, selection)
        for name in module.__all__
        if inspect.isfunction(getattr(module, name))
    ]
    for name in [*operators, *(field.name for field in fields(Scheme))]:
        assert f"`{name}`" in PAGE
