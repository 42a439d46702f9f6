import pytest

from support.routes import target_of
from turtlegp import Block, Structure, Target
from turtlegp.rules.buildability import DATA_IS_LOST, limitations


def column(*blocks, **options):
    return limitations(target_of({(0, y, 0): text for y, text in enumerate(blocks)}), **options)


@pytest.mark.parametrize(
    ("blocks", "placed", "reason"),
    [
        (["water[level=0]"], "air", "--fluids"),
        (["oak_slab[type=top]"], "oak_slab[type=bottom]", "type=top on the ground"),
        (["stone", "repeater[delay=3,facing=east]"], "repeater[delay=1,facing=east]", "delay=3"),
        (["stone", "air", "sand"], "air", "nothing below"),
        (["stone", "poppy"], "air", "nothing below"),
        (["wall_torch[facing=east]"], "air", "nothing to the west"),
        (["oak_door[facing=east,half=lower]"], "air", "other half"),
        (["potted_poppy"], "flower_pot", "without --data-pack"),
        (["stone", "mod:pipe[flow=up]"], "mod:pipe", "no rule is known"),
    ],
)
def test_a_limit_has_a_position_a_stand_in_and_a_reason(blocks, placed, reason):
    (limit,) = column(*blocks)
    assert (limit.position, limit.placed) == ((1, len(blocks) - 1, 1), Block.parse(placed))
    assert reason in limit.reason


def test_an_open_door_is_placed_shut():
    halves = (f"oak_door[facing=east,half={half},open=true]" for half in ("lower", "upper"))
    assert [limit.placed.state["open"] for limit in column(*halves)] == ["false", "false"]


def test_what_rests_on_something_unbuildable_is_listed_too():
    assert len(column("stone", "air", *["sand"] * 1500)) == 1500


def test_nothing_is_listed_that_can_be_built():
    assert not column("dirt", "sand", "oak_slab[type=top]", "torch")
    assert not column("water[level=0]", fluids=True)


def test_stored_data_is_listed():
    area = target_of({(0, 0, 0): "chest[facing=east]"}).area
    (limit,) = limitations(Target("a", Structure(area.palette, area.cells, frozenset({(1, 0, 1)}))))
    assert (limit.placed, limit.reason) == (limit.wanted, DATA_IS_LOST)
