from xml.etree import ElementTree

import pytest

from turtlegp.sweep.plots import Dot, dot_plot


def drawn(dots):
    svg = ElementTree.fromstring(dot_plot("Title", dots, [dot.row for dot in dots]))
    labels = {text.text: float(text.get("x")) for text in svg.iterfind(".//{*}text")}
    return labels, [float(circle.get("cx")) for circle in svg.iterfind("{*}g/{*}circle")]


def test_a_dot_stands_at_its_value_on_the_axis():
    labels, dots = drawn([Dot("", "a", "", 0.2, 0.05), Dot("", "b", "", 0.6, 0.0)])
    assert dots == [labels["0.2"], labels["0.6"]]


@pytest.mark.parametrize("value", [0, 1])
def test_equal_values_have_an_axis_that_stays_in_range(value):
    labels, dots = drawn([Dot("", "a", "", value, 0.0)])
    assert dots == [labels[str(value)]]
    assert not any(label and label.startswith(("-", "1.")) for label in labels)


def test_names_stay_text():
    name = '</text><script a="&">\x1b'
    labels, _ = drawn([Dot(name, name, name, 0.5, 0.1)])
    assert '</text><script a="&">\\x1b' in labels
