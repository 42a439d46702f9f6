"""A user's own corrections to the guesses about the blocks of mods.

The file has a section for each block or pattern. It is read as an INI file, so that quotes, which
TOML would need, may be there or not.
"""

import configparser
import difflib
import re
from collections.abc import Iterable, Mapping
from pathlib import Path

from turtlegp.errors import SchematicError
from turtlegp.files import read_bytes
from turtlegp.rules.tables import VANILLA, table
from turtlegp.world.blocks import full_name
from turtlegp.world.rule_options import ModRule

MAX_BYTES = 1_000_000

_QUOTES = "\"'\u2018\u2019\u201c\u201d\u201e"
_PATTERN = re.compile(r"[a-z0-9_.-]+:[a-z0-9_./*-]+")
_ITEM = re.compile(r"[a-z0-9_.-]+:[a-z0-9_./-]+")
_STACKS = ("1", "2", "4", "8", "16", "32", "64")
_EXAMPLE = 'write ["create:belt"], and under it a line such as item = "create:belt_connector"'


def read_rules(path: Path) -> tuple[ModRule, ...]:
    """Read a rules file.

    Raises:
        SchematicError: If it is unreadable, or says something that has no meaning.
    """
    data = read_bytes(path, limit=MAX_BYTES, error=SchematicError)
    return parse_rules(_decoded(data), str(path))


def parse_rules(text: str, source: str) -> tuple[ModRule, ...]:
    """Read the text of a rules file, which messages call `source`."""
    parser = configparser.ConfigParser(
        delimiters="=", inline_comment_prefixes="#", interpolation=None, default_section=""
    )
    try:
        # Without their indents, as an indented line would continue the one above.
        parser.read_file(line.strip() for line in text.splitlines())
        rules = tuple(_rule(_bare(name), parser[name]) for name in parser.sections())
    except configparser.Error as error:
        raise SchematicError(f"{source}, {_syntax_fault(error)}") from None
    except SchematicError as error:
        raise SchematicError(f"{source}: {error}") from None
    if not rules:
        raise SchematicError(f"{source} has no rule; {_EXAMPLE}")
    return rules


def _decoded(data: bytes) -> str:
    """Names are ASCII, so an unknown code page can only affect comments and curly quotes."""
    if data.startswith((b"\xff\xfe", b"\xfe\xff")):
        return data.decode("utf-16", "replace")
    if b"\0" in data[:2]:
        return data.decode("utf-16-le" if data[0] else "utf-16-be", "replace")
    try:
        return data.decode("utf-8-sig").rstrip("\x1a\0")
    except UnicodeDecodeError:
        return data.decode("cp1252", "replace")


def _syntax_fault(error: configparser.Error) -> str:
    if isinstance(error, configparser.DuplicateSectionError | configparser.DuplicateOptionError):
        return f"line {error.lineno}: this was said before; keep one of the two"
    number = getattr(error, "lineno", None) or getattr(error, "errors", [(1,)])[0][0]
    return f"line {number}: this is neither a [block] nor a key = value under one; {_EXAMPLE}"


def _bare(text: str) -> str:
    return text.strip().strip(_QUOTES).strip().lower()


def _one_of(choices: Iterable[str], word: str, what: str) -> str:
    if word in (choices := list(choices)):
        return word
    close = difflib.get_close_matches(word, choices, n=1)
    advice = f"did you mean {close[0]}?" if close else f"write one of {', '.join(choices)}"
    raise SchematicError(f"{word[:80]!r} is not {what}; {advice}")


def _rule(blocks: str, fields: Mapping[str, str]) -> ModRule:
    if not _PATTERN.fullmatch(blocks) or blocks.startswith(VANILLA):
        raise SchematicError(f"[{blocks[:80]}] is not a mod's block; {_EXAMPLE}")
    conventions = table("mods")["conventions"]
    choices = {"stack": _STACKS, **conventions}
    values = {}
    for written, value in fields.items():
        key = _one_of(["item", *choices], _bare(written), f"a key for [{blocks}]")
        if key in choices:
            values[key] = _one_of(choices[key], _bare(value), f"a {key} for [{blocks}]")
        elif _ITEM.fullmatch(item := full_name(_bare(value))):
            values[key] = item
        else:
            raise SchematicError(f"{value[:80]!r} is not an item for [{blocks}]; {_EXAMPLE}")
    stack = int(values["stack"]) if "stack" in values else None
    return ModRule(blocks, values.get("item"), stack, values.get("facing"), values.get("axis"))


def rules_text(rules: Iterable[ModRule]) -> list[str]:
    """The lines of a file that has these rules."""
    lines = []
    for rule in rules:
        fields = {key: value for key, value in vars(rule).items() if value and key != "blocks"}
        lines.append(f'["{rule.blocks}"]')
        lines += (f"{k} = {v}" if k == "stack" else f'{k} = "{v}"' for k, v in fields.items())
    return lines
