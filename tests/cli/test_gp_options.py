import subprocess
import sys
from dataclasses import fields
from pathlib import Path

import click
import pytest

from turtlegp import gp, thesis
from turtlegp.cli.gp_options import checkpoint_from, gp_options, search_settings
from turtlegp.evolution import Checkpoint


@click.command()
@gp_options
def command(**options):
    return options


def parsed(line):
    return command(line.split(), standalone_mode=False)


def test_every_setting_is_a_flag_with_help():
    names = {
        field.name for settings in (gp.Settings, thesis.Settings) for field in fields(settings)
    }
    assert set(parsed("")) == names | {"checkpoint", "resume"}
    assert all(option.help for option in command.params)


@pytest.mark.parametrize(
    ("method", "line", "settings"),
    [
        ("route", "", None),
        ("thesis", "", thesis.Settings()),
        ("auto", "--population 4", gp.Settings(population=4)),
        ("gp", "--without loops", gp.Settings(without=("loops",))),
        ("gp", "--plain", gp.Settings(plain=True)),
        ("thesis", "--node-mutation 0", thesis.Settings(node_mutation=0)),
        ("thesis", "--restart-at-zero", thesis.Settings(restart_at_zero=True)),
        (
            "thesis",
            "--selection Roulette --scaling power --pressure 2",
            thesis.Settings(selection="roulette", scaling="power", pressure=2),
        ),
    ],
)
def test_flags_become_settings(method, line, settings):
    assert search_settings(method, parsed(line)) == settings


@pytest.mark.parametrize(
    ("method", "line", "message"),
    [
        ("route", "--population 4", "--population needs --method gp or --method thesis"),
        ("auto", "--selection tournament", "--selection needs --method thesis"),
        ("thesis", "--islands 2", "--islands needs --method gp"),
        ("auto", "--plain", "--plain needs --method gp"),
        ("route", "--plain", "--plain needs --method gp"),
        ("auto", "--checkpoint run", "add --method"),
        ("thesis", "--tournament-size 4", "no effect without --selection tournament"),
        ("thesis", "--strategy annealing --pressure 2", "without --strategy evolution"),
        ("thesis", "--crossover none --crossover-rate 1", "without --crossover graft"),
        ("thesis", "--crossover-rate 2", "must be from 0 to 1"),
    ],
)
def test_a_flag_that_cannot_work_is_a_usage_error(method, line, message):
    with pytest.raises(click.UsageError, match=message):
        search_settings(method, parsed(line))


def test_resume_needs_a_checkpoint():
    assert checkpoint_from(parsed("")) is None
    assert checkpoint_from(parsed("--checkpoint a --resume")) == Checkpoint(Path("a"), resume=True)
    with pytest.raises(click.UsageError, match="--checkpoint FILE"):
        checkpoint_from(parsed("--resume"))


def test_the_flags_do_not_load_the_compiler():
    check = "import sys, turtlegp.cli.gp_options; sys.exit('numba' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", check]).returncode == 0
