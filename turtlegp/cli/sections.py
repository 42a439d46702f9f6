"""Help that lists a command's flags under headings, with the ones for research last."""

import textwrap
from collections.abc import Callable
from typing import Any, TypeVar
from weakref import WeakKeyDictionary

import click

Decorated = TypeVar("Decorated", bound=Callable[..., Any])
Decorator = Callable[[Any], Any]

RESEARCH = "Research"
_GENERAL = "Options"
_headings: WeakKeyDictionary[click.Parameter, str] = WeakKeyDictionary()


def section(heading: str, *options: Decorator) -> Callable[[Decorated], Decorated]:
    """A decorator that adds options, which a `SectionedCommand` lists under one heading."""

    def decorate(function: Decorated) -> Decorated:
        earlier = len(_parameters(function))
        for option in reversed(options):
            function = option(function)
        for parameter in _parameters(function)[earlier:]:
            _headings.setdefault(parameter, heading)
        return function

    return decorate


def _parameters(function: object) -> list[click.Parameter]:
    """Where click's decorators collect the parameters of a command that is not made yet."""
    return getattr(function, "__click_params__", [])


def options_by_heading(context: click.Context) -> dict[str, list[click.Option]]:
    """A command's options, the general ones first and the ones for research last."""
    sections: dict[str, list[click.Option]] = {_GENERAL: []}
    for option in context.command.get_params(context):
        if isinstance(option, click.Option) and not option.hidden:
            sections.setdefault(_headings.get(option, _GENERAL), []).append(option)
    return dict(sorted(sections.items(), key=lambda entry: entry[0].startswith(RESEARCH)))


class SectionedCommand(click.Command):
    """A command whose help has a heading for each `section`.

    Args:
        describes_research: Whether to describe the flags for research, or only to name them.
    """

    def __init__(self, *arguments: Any, describes_research: bool = False, **keywords: Any) -> None:
        super().__init__(*arguments, **keywords)
        self.describes_research = describes_research

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        """Write each section."""
        only_named: list[str] = []
        for heading, options in options_by_heading(ctx).items():
            if heading.startswith(RESEARCH) and not self.describes_research:
                only_named += (option.opts[-1] for option in options)
                continue
            with formatter.section(heading):
                formatter.write_dl(list(filter(None, (o.get_help_record(ctx) for o in options))))
        if only_named:
            with formatter.section(f"{RESEARCH} (`turtlegp evolve --help` describes these)"):
                for row in _rows(only_named, formatter.width - formatter.current_indent):
                    formatter.write(f"{'':{formatter.current_indent}}{row}\n")


def _rows(flags: list[str], width: int) -> list[str]:
    """Click's own wrapping would break a flag at its hyphens."""
    return textwrap.wrap(" ".join(flags), width, break_on_hyphens=False)
