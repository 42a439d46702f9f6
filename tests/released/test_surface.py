"""Programs and scripts that were written for the release still run."""

import json

import pytest
from released import surface
from released.scenarios import FROZEN, returned_objects

from support.commands import run, run_json

INGREDIENTS = (
    "residual shaping tidiness openness loops pruning crossover tolerance shrinking restarts"
)


def frozen(name):
    return json.loads((FROZEN / f"{name}.json").read_text())


def test_public_names_keep_their_members_and_parameters():
    problems = []
    for name, old in frozen("names").items():
        try:
            new = surface.describe(name)
        except (ImportError, AttributeError):
            problems.append(f"{name} is gone")
        else:
            problems += [f"{name}: {problem}" for problem in surface.broken_members(old, new)]
    assert problems == []


def test_returned_objects_keep_their_members():
    objects = returned_objects(FROZEN)
    assert [
        f"{name}: {problem}"
        for name, old in frozen("objects").items()
        for problem in surface.broken_members(old, surface.members_of(objects[name]))
    ] == []


@pytest.mark.parametrize("command", frozen("flags"))
def test_commands_keep_their_flags(command):
    assert surface.broken_flags(frozen("flags")[command], surface.flags_of(command)) == []


def test_every_ingredient_of_gp_can_still_be_named():
    flags = [word for name in INGREDIENTS.split() for word in ("--without", name)]
    result = run("evolve", "thesis:1", "--method", "gp", "--evaluations", "1", *flags)
    assert result.exit_code in (0, 3), result.output


def test_commands_keep_their_exit_codes_and_json_keys():
    for line, (old_code, old_keys) in frozen("outputs").items():
        code, result = run_json(*line.split())
        assert (line, code, set(old_keys) - surface.json_keys(result)) == (line, old_code, set())


@pytest.mark.parametrize(
    ("changed", "problems"),
    [
        (lambda a, b=1, c=2, *, d=3, e=4: None, []),
        (lambda b=1, *, d=3: None, ["has lost a", "has moved b"]),
        (lambda a, *, b=1, d=3: None, ["has moved b"]),
        (lambda a, b=2, *, d: None, ["has another default for b", "has another default for d"]),
        (lambda a, b=1, *, d=3, e: None, ["now needs e"]),
    ],
)
def test_the_check_of_parameters_finds_breaks_and_allows_additions(changed, problems):
    old = surface.parameters_of(lambda a, b=1, *, d=3: None)
    assert surface.broken_calls(old, surface.parameters_of(changed)) == problems
