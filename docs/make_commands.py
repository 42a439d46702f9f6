"""Write docs/commands.md from the command line's own help: `python docs/make_commands.py`."""

import inspect
import re
from collections.abc import Iterator
from pathlib import Path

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
        value = (
            "N" if isinstance(option.type, click.types.IntParamType) else option.type.name.upper()
        )
    usage = " ".join(filter(None, [", ".join(option.opts), value])).replace("|", r"\|")
    default = f" [default: {option.default}]" if option.show_default else ""
    return f"| `{usage}` | {_markdown((option.help or '') + default)} |"


def _command(name: str, first_seen: dict[tuple[str, ...], str]) -> Iterator[str]:
    """The paragraphs on one command. Flags that it shares with an earlier one get a link."""
    command = main.get_command(click.Context(main), name)
    assert command is not None
    context = click.Context(command, info_name=name)
    arguments = [each for each in command.params if isinstance(each, click.Argument)]
    yield f"## {name}"
    yield f"`{' '.join(['turtlegp', name, *(each.make_metavar(context) for each in arguments)])}`"
    yield from _description(command)
    shared: dict[str, list[str]] = {}
    for number, (heading, options) in enumerate(options_by_heading(context).items()):
        rows = tuple(_row(option) for option in options if "--help" not in option.opts)
        owner = first_seen.setdefault(rows, name) if number else name
        if owner != name:
            shared.setdefault(owner, []).append(f'"{heading}"')
        elif rows:
            yield "\n".join([f"| {heading} | |", "| --- | --- |", *rows])
    for owner, headings in shared.items():
        yield f"It also takes the flags that [{owner}](#{owner}) lists under {', '.join(headings)}."


def reference() -> str:
    """The text of the page."""
    names = main.list_commands(click.Context(main))
    contents = ", ".join(f"[{name}](#{name})" for name in names)
    first_seen: dict[tuple[str, ...], str] = {}
    paragraphs = [paragraph for name in names for paragraph in _command(name, first_seen)]
    return "\n\n".join([INTRODUCTION.rstrip(), f"The commands are {contents}.", *paragraphs]) + "\n"


if __name__ == "__main__":
    PAGE.write_text(reference(), "utf-8", newline="\n")
