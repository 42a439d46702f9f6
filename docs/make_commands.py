"""Write docs/commands.md from the command line's own help: `python docs/make_commands.py`."""

import inspect
import re
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import click

from turtlegp.cli import main
from turtlegp.cli.sections import options_by_heading

PAGE = Path(__file__).with_name("commands.md")
INTRODUCTION = """\
# Commands

<!-- Made by docs/make_commands.py from the commands' help. Change the help, and run that. -->

This page lists every command and flag. `turtlegp COMMAND --help` prints the same text.

| Exit code | Meaning |
| --- | --- |
| 0 | The command did its work |
| 1 | An error, which is explained in one line |
| 2 | The command was typed wrongly |
| 3 | The plan or the build differs from the schematic |

Results go to standard output, and notices and progress go to standard error. For completion in
bash, add `eval "$(_TURTLEGP_COMPLETE=bash_source turtlegp)"` to `~/.bashrc`. In zsh, use
`zsh_source`.
"""


class Section(NamedTuple):
    """A heading of a command's help, and a table's row for each of its flags."""

    heading: str
    rows: tuple[str, ...]


def _markdown(text: str) -> str:
    """Mark flags as code, and keep help from being read as HTML or as a table's columns."""
    text = re.sub(r"(?<![\w`-])--[a-z][\w-]*(?![^`]*`[^`]*$)", r"`\g<0>`", " ".join(text.split()))
    return text.replace("|", r"\|").replace("<", "&lt;")


def _description(command: click.Command) -> Iterator[str]:
    for paragraph in inspect.cleandoc(command.help or "").split("\n\n"):
        if paragraph.startswith("\b"):
            examples = (line.strip() for line in paragraph.splitlines()[2:])
            yield "\n".join(["```sh", *examples, "```"])
        else:
            yield _markdown(paragraph)


def _row(option: click.Option) -> str:
    """From the option's own facts, as click's wording of them changes between its releases."""
    facts = option.type.to_info_dict()
    value = option.metavar or "|".join(map(str, facts.get("choices", ())))
    if not value and not option.is_flag:
        is_number = isinstance(option.type, click.types.IntParamType | click.types.FloatParamType)
        value = "N" if is_number else option.type.name.upper()
    usage = " ".join(filter(None, [", ".join(option.opts), value])).replace("|", r"\|")
    default = f" [default: {option.default}]" if option.show_default else ""
    return f"| `{usage}` | {_markdown((option.help or '') + default)} |"


def _sections(context: click.Context) -> list[Section]:
    """A command's own options come first."""
    return [
        Section(heading, tuple(_row(option) for option in options if "--help" not in option.opts))
        for heading, options in options_by_heading(context).items()
    ]


def _table(section: Section, title: str) -> str:
    return "\n".join([f"| {title} | What it does |", "| --- | --- |", *section.rows])


def _link(heading: str) -> str:
    anchor = re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-")
    return f"[{heading}](#{anchor})"


def _command(context: click.Context, shared: list[Section]) -> Iterator[str]:
    """The paragraphs on one command."""
    name, command = str(context.info_name), context.command
    arguments = [each for each in command.params if isinstance(each, click.Argument)]
    yield f"## {name}"
    yield f"`{' '.join(['turtlegp', name, *(each.make_metavar(context) for each in arguments)])}`"
    yield from _description(command)
    sections = _sections(context)
    yield from (_table(each, each.heading) for each in sections if each.rows and each not in shared)
    if links := [f"- {_link(each.heading)}" for each in sections if each in shared]:
        yield "It also takes these shared flags:"
        yield "\n".join(links)


def reference() -> str:
    """The text of the page. A section of flags that several commands have stands once."""
    contexts = []
    for name in main.list_commands(click.Context(main)):
        command = main.get_command(click.Context(main), name)
        assert command is not None
        contexts.append(click.Context(command, info_name=name))
    uses = Counter(section for context in contexts for section in _sections(context)[1:])
    shared = [section for section, count in uses.items() if count > 1]
    contents = ", ".join(_link(str(context.info_name)) for context in contexts)
    paragraphs = [INTRODUCTION.rstrip(), f"The commands are {contents}."]
    for context in contexts:
        paragraphs += _command(context, shared)
    paragraphs.append("## Shared flags")
    for section in shared:
        paragraphs += f"### {section.heading}", _table(section, "Flag")
    return "\n\n".join(paragraphs) + "\n"


if __name__ == "__main__":
    PAGE.write_text(reference(), "utf-8", newline="\n")
