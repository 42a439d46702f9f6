"""The flags that change a target. Their names are the keywords of `load_target`."""

from collections.abc import Mapping

import click

from turtlegp.cli.sections import Decorated, section

_CHANGE_NAMES = (
    "material",
    "rotate",
    "mirror",
    "crop",
    "replace",
    "skip",
    "minecraft",
    "look_alikes",
)
RULE_OPTION_NAMES = ("data_pack", "live_redstone", "live_tnt", "rules")
TARGET_OPTION_NAMES = (*_CHANGE_NAMES, *RULE_OPTION_NAMES)

_CHANGES = (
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
        help="The version you play. Blocks that it lacks are named.  [default: 1.21.1]",
    ),
    click.option(
        "--look-alikes",
        is_flag=True,
        help="Swap what survival cannot supply for look-alikes: infested bricks for bricks.",
    ),
)
_RULES = (
    click.option(
        "--data-pack",
        is_flag=True,
        help="Open trapdoors and doors. Your world needs the pack from `turtlegp data-pack`.",
    ),
    click.option(
        "--live-redstone",
        is_flag=True,
        help="Place pistons and observers even where they may fire.",
    ),
    click.option("--live-tnt", is_flag=True, help="Place TNT even where it may ignite."),
    click.option(
        "--rules", metavar="FILE", help="Correct the items and the turning of mods' blocks."
    ),
)


def change_options(command: Decorated) -> Decorated:
    """Add the flags that change a schematic's blocks to a command."""
    return section("Changing the schematic", *_CHANGES)(command)


def target_options(command: Decorated) -> Decorated:
    """Add those, and the flags that say how its blocks may be made."""
    return change_options(section("Making its blocks", *_RULES)(command))


def _flag(name: str) -> str:
    return f"--{name.replace('_', '-')}"


def given_target_options(options: Mapping[str, object]) -> list[str]:
    """The flags among these that the user set."""
    return [_flag(name) for name in TARGET_OPTION_NAMES if options.get(name)]


def target_flags(options: Mapping[str, object]) -> list[str]:
    """The words that would set the same flags on another command."""
    words = []
    for name in TARGET_OPTION_NAMES:
        given = options.get(name) or ()
        for value in given if isinstance(given, tuple) else [given]:
            words += [_flag(name)] if value is True else [_flag(name), str(value)]
    return words
