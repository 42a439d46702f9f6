"""The Jinja templates that Lua is made from."""

from functools import cache
from pathlib import Path

import jinja2

_LINE = 96


def render(template: str, **values: object) -> str:
    """Fill in one of the files in `templates/`."""
    return _environment().get_template(template).render(values)


def bracketed(text: str) -> str:
    """A Lua long string, in brackets that do not occur in it."""
    level = "="
    while f"]{level}]" in text:
        level += "="
    return f"[{level}[{text}]{level}]"


def long_string(text: str) -> str:
    """A Lua long string of printable ASCII, broken into lines."""
    lines = (text[start : start + _LINE] + "\n" for start in range(0, len(text), _LINE))
    return bracketed("\n" + "".join(lines))


@cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).with_name("templates")),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["long_string"] = long_string
    environment.filters["kind"] = lambda value: type(value).__name__
    return environment
