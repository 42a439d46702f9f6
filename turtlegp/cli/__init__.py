"""The command line. Each command's module is imported only when it runs, to start quickly."""

import difflib
import importlib
from pathlib import PurePath
from typing import Any

import click

from turtlegp.cli.shell import command_line
from turtlegp.errors import TurtleGPError
from turtlegp.text import printable

# Each is `command` in the module of the same name.
_COMMANDS = {
    "app": "Open a page that takes you from a schematic to a verified build.",
    "inspect": "Show a schematic's size, shopping list and unbuildable blocks.",
    "view": "Look at a schematic or a plan in 3D.",
    "convert": "Write a schematic as .schem or .nbt.",
    "evolve": "Find a program for a schematic and write it as Lua.",
    "outline": "Have the turtle fly round the edge of a build's footprint.",
    "build": "Send a program to a turtle, follow it and verify the result.",
    "verify": "Have the turtle survey a finished build.",
    "repair": "Put right what differs from the plan.",
    "remove": "Take a build down, and put its blocks back into the chest.",
    "scan": "Read a structure in the world into a .schem.",
    "data-pack": "Write the data pack that lets turtles open trapdoors.",
    "emulate": "Run an emulated turtle as its own process.",
    "sweep": "Run a grid of search parameters.",
}

# What people try for a command, where its spelling would not lead there.
_SYNONYMS = {
    "plan": "evolve",
    "check": "verify",
    "fix": "repair",
    "run": "build",
    "undo": "remove",
    "list": "inspect",
    "info": "inspect",
    "show": "view",
    "help": "--help",
    "version": "--version",
}


def _remedy_for_unknown(word: str) -> str:
    near = difflib.get_close_matches(word.lower(), [*_COMMANDS, *_SYNONYMS], n=1, cutoff=0.7)
    if PurePath(word).suffix:
        return f"To build it, run: {command_line('build', word)}"
    if near:
        return f"Did you mean '{_SYNONYMS.get(near[0], near[0])}'?"
    return f"The commands are {', '.join(_COMMANDS)}."


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _COMMANDS:
            return None
        module = importlib.import_module(f"{__name__}.{cmd_name.replace('-', '_')}")
        command: click.Command = module.command
        return command

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        word = args[0]
        if word not in _COMMANDS and not word.startswith("-") and not ctx.resilient_parsing:
            ctx.fail(printable(f"No such command '{word}'. {_remedy_for_unknown(word)}"))
        return super().resolve_command(ctx, args)

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Commands"):
            formatter.write_dl(list(_COMMANDS.items()))

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except TurtleGPError as error:
            raise click.ClickException(printable(str(error))) from None
        except OSError as error:
            if error.filename is None:
                raise  # Such as a closed pipe, which click deals with.
            text = f"cannot use {error.filename}: {error.strerror}; check the name and the folder"
            raise click.ClickException(printable(text)) from None


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="turtlegp")
def main() -> None:
    """Build Minecraft schematics with a CC: Tweaked turtle.

    \b
    Examples:
      turtlegp app
      turtlegp inspect house.schem
      turtlegp build house.schem --emulator
      turtlegp build house.schem
    """
