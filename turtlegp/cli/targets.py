"""The flags that change a target. Their names are the keywords of `load_target`."""

from collections.abc import Mapping

import click

from turtlegp.cli.sections import Decorated, section

TARGET_OPTION_NAMES = ("material", "rotate", "mirror", "crop", "replace", "skip", "minecraft")

_OPTIONS = (
    click.option("--material", metavar="BLOCK", help="Build everything of this one block."),
    click.option(
        "--rotate",
        type=click.Choice([0, 90, 180, 270, -90]),
        default=0,
        help="Turn it clockwise, seen from above.",
    ),
    click.option(
        "--mirror",
        type=click.Choice(["x", "z"], case_sensitive=False),
        help="Swap east and west (x), or north and south (z), before turning.",
    ),
    click.option(
        "--crop",
        metavar="X,Y,Z:X,Y,Z",
        help="Keep what lies between two corners, both included, counted from 0.",
    ),
    click.option(
        "--replace", metavar="OLD=NEW", multiple=True, help="Use another block. May be repeated."
    ),
    click.option("--skip", metavar="BLOCK", multiple=True, help="Leave it out. May be repeated."),
    click.option(
        "--minecraft",
        metavar="VERSION",
        help="The version you play, for blocks that were renamed.  [default: 1.21.1]",
    ),
)


def target_options(command: Decorated) -> Decorated:
    """Add the flags to a command."""
    return section("Changing the schematic", *_OPTIONS)(command)


def given_target_options(options: Mapping[str, object]) -> list[str]:
    """The flags among these that the user set."""
    return [f"--{name}" for name in TARGET_OPTION_NAMES if options.get(name)]


def target_flags(options: Mapping[str, object]) -> list[str]:
    """The words that would set the same flags on another command."""
    words = []
    for flag in given_target_options(options):
        given = options[flag.removeprefix("--")]
        for value in given if isinstance(given, tuple) else [given]:
            words += [flag, str(value)]
    return words
