import re
from dataclasses import replace

from support.huts import STAIRS, WALL, doorway_plan, hut_plan
from turtlegp.plan.model import Load
from turtlegp.plan.supply import COAL, chest_fills
from turtlegp.plan.verification import compare
from turtlegp.report import render_report
from turtlegp.search import Progress
from turtlegp.text import game_time
from turtlegp.world.blocks import Block


def text_of(html):
    """The words in the side panel."""
    return " ".join(re.sub("<[^>]*>", " ", html.split("<aside>")[1].split("</aside>")[0]).split())


def test_the_report_gives_time_fuel_materials_search_and_lua():
    plan = replace(hut_plan(), history=(Progress(1, 1, 9, 900), Progress(7, 1, 9, 600)))
    text = text_of(render_report(plan, "turtle.up()"))
    assert f"Game time {game_time(plan.cost.ticks)} Fuel {plan.cost.moves}" in text
    assert "Materials stone 26 " in text
    assert f"coal {chest_fills(plan)[0].items[COAL]} " in text
    assert "Baseline 45 s Evolved 30 s" in text
    assert "Copy turtle.up()" in text


def test_every_chest_of_a_large_build_is_listed():
    plan = replace(hut_plan(), loads=(Load(0, {0: 1_000}, 80),) * 4)
    text = text_of(render_report(plan, ""))
    assert "2 double chests" in text
    assert re.search(r"Chest 1 \w+ 46 . 64 \+ 56 3,000 coal \d+ Chest 2", text)


def test_predicted_differences_are_listed_once_before_and_after_verifying():
    plan = doorway_plan()
    for verification in None, compare(plan, now={(5, 0, 1): Block.of("air")}):
        text = text_of(render_report(plan, "", verification))
        assert f"1 predicted water → air {plan.shortfalls[0].reason} 5, 0, 1" in text
        assert text.count("5, 0, 1") == 1


def test_each_kind_of_fault_is_listed_with_its_position():
    plan = hut_plan()
    seen = dict(plan.expected.blocks()) | {
        WALL: Block.of("dirt"),
        STAIRS: Block.parse("oak_stairs[facing=north,half=top]"),
        (0, 2, 0): Block.of("sand"),
    }
    del seen[3, 0, 3]
    text = text_of(render_report(plan, "", compare(plan, now=seen)))
    assert "1 wrong block stone → dirt 1, 1, 2" in text
    assert "1 wrong state oak_stairs: half bottom → top 2, 3, 2" in text
    assert "1 extra air → sand 0, 2, 0" in text
    assert "1 unseen the turtle never looked at these 3, 0, 3" in text


def test_a_rehearsal_says_so():
    plan = hut_plan()
    verification = compare(plan, now=dict(plan.expected.blocks()))
    assert "On the emulator: 28 of 28" in render_report(plan, "", verification, emulated=True)
    assert "emulator" not in text_of(render_report(plan, "", verification))
