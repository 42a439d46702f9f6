"""Every block of every supported version has a rule, or a stated reason for having none."""

from itertools import product

import pytest

from turtlegp import Block
from turtlegp.rules.buildability import best_placement
from turtlegp.rules.catalogue import (
    FULL_CUBE,
    block_names,
    block_type,
    item_type,
    known_versions,
    version_numbers,
    with_defaults,
)
from turtlegp.rules.comparison import placed_state
from turtlegp.rules.families import PLAIN, family_of
from turtlegp.rules.items import material_for, why_no_item
from turtlegp.rules.ruleset import Ruleset
from turtlegp.rules.tables import matches, table
from turtlegp.world.rule_options import RuleOptions

BLOCKS = [block for block in map(Block, block_names()) if not block.is_air]


# The first release of the mod with today's names for blocks was for 1.13.2.
@pytest.mark.parametrize("minecraft", known_versions()[known_versions().index("1.13.2") :])
def test_each_block_has_an_item_of_its_version_or_a_reason(minecraft):
    rules, version = Ruleset(minecraft, fluids=True), version_numbers(minecraft)
    lacking = []
    for block in BLOCKS:
        if version in block_type(block.name).lifetime and not why_no_item(block, rules):
            item = item_type(material_for(block, rules).item.name)
            lacking += [] if item and version in item.lifetime else [block.name]
    assert not lacking


def test_each_property_has_a_rule():
    rules = Ruleset(fluids=True, options=RuleOptions(data_pack=True))
    unruled = set()
    for block in map(with_defaults, BLOCKS):
        if not why_no_item(block, rules):
            placed = best_placement(block, False, rules).block
            assert not placed.is_air, f"no click places {block}"
            unruled |= {
                (block.name, key) for key in placed_state(block).keys() - placed.state.keys()
            }
    assert not unruled


def test_no_block_is_taken_for_a_cube_by_default():
    def is_always_cube(name):
        known = block_type(name)
        keys = list(known.properties)[:4]
        states = product(*(known.properties[key].values for key in keys))
        return all(
            known.shape(dict(zip(keys, state, strict=True))) == FULL_CUBE for state in states
        )

    unlisted = [block.name for block in BLOCKS if family_of(block.name) is PLAIN]
    assert len(unlisted) > 200
    assert not [name for name in unlisted if not is_always_cube(name)]


def test_each_name_in_the_families_is_one_of_the_game():
    names, families = block_names(), table("families")
    lists = [family["names"] for family in families["family"][1:]] + [
        *families["exceptions"].values()
    ]
    patterns = [pattern for each in lists for pattern in each]
    assert not [p for p in patterns if not any(matches(name, [p]) for name in names)]


@pytest.mark.parametrize(
    ("name", "since"),
    [
        ("stone", "1.13"),
        ("cherry_log", "1.20"),
        ("tuff_bricks", "1.21"),
        ("pale_oak_log", "1.21.4"),
    ],
)
def test_a_block_dates_from_the_version_that_has_it_without_experiments(name, since):
    assert block_type(f"minecraft:{name}").lifetime.since == since
