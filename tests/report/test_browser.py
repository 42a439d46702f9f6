"""The page, used as a person would use it, judged by what is on the screen."""

import json
from dataclasses import replace
from functools import cache
from itertools import product

import numpy as np
from playwright.sync_api import expect

from support.browser import settle, view_pixels
from support.huts import plan_of
from turtlegp.codegen import emit
from turtlegp.plan.verification import compare
from turtlegp.report import render_report, render_structure
from turtlegp.world.blocks import AIR, Block
from turtlegp.world.site import Target
from turtlegp.world.structure import Structure

HOSTILE = "</script></title></pre><!--<img src=x onerror=alert(1)>\"'&amp;{{7*7}}\u2028é"

expect.set_options(timeout=60_000)


@cache
def tower():
    """Two layers of purple under two of cyan: colours that nothing else in the view has."""
    cells = product(range(3), range(4), range(3))
    return plan_of({at: "purple_wool" if at[1] < 2 else "cyan_wool" for at in cells})


def coloured(page):
    """How many pixels are purple, cyan and red."""
    red, green, blue = np.moveaxis(view_pixels(page), 2, 0)
    purple = (red > 2 * green) & (blue > 2 * green)
    cyan = (green > 3 * red) & (blue > 3 * red)
    return int(purple.sum()), int(cyan.sum()), int(((red > 200) & (green < 90)).sum())


def test_orbit_zoom_layers_and_the_name_under_the_pointer(show):
    page = show(render_structure(tower().target))
    first = view_pixels(page)
    purple, cyan, _ = coloured(page)
    assert min(purple, cyan) > 1_000

    page.mouse.move(250, 150)
    expect(page.locator("#tip")).to_contain_text("cyan_wool")
    page.mouse.down()
    page.mouse.move(300, 150)
    page.mouse.up()
    assert (view_pixels(page) != first).any(axis=2).mean() > 0.1
    page.mouse.wheel(0, 500)
    page.click("#reset")
    assert (abs(view_pixels(page) - first) > 2).any(axis=2).mean() < 0.01

    page.dispatch_event("#view", "wheel", {"deltaY": 100})
    assert coloured(page)[1] < cyan
    page.fill("#layer", "1")
    assert coloured(page)[0] > purple
    assert coloured(page)[1] == 0


def test_the_build_can_be_scrubbed_and_played_and_its_lua_copied(show):
    plan, lua = tower(), emit(tower())
    page = show(render_report(plan, lua))
    built = coloured(page)
    end = page.get_attribute("#time", "max")
    page.fill("#time", "0")
    assert coloured(page)[:2] == (0, 0)
    expect(page.locator("#clock")).to_contain_text("0:00 /")
    page.fill("#time", str(int(end) // 2))
    assert 0 < sum(coloured(page)[:2]) != sum(built[:2])

    page.select_option("#speed", "100")
    page.click("#play")
    expect(page.locator("#time")).to_have_value(end)
    expect(page.locator("#play")).to_have_text("Play")
    assert coloured(page) == built
    without_route = view_pixels(page)
    page.check("#whole-route")
    assert (view_pixels(page) != without_route).any()

    page.click("#copy")
    expect(page.locator("#copy")).to_have_text("Copied")
    assert page.evaluate("navigator.clipboard.readText()") == lua


def test_a_crews_replay_builds_the_same_tower_inside_its_outline(show):
    blocks = {at: block.name for at, block in tower().expected.blocks()}
    page = show(render_report(plan_of(blocks, turtles=3), ""))
    built, finished = coloured(page), view_pixels(page)
    is_tower = finished[..., 1] > 3 * finished[..., 0]
    assert min(built[:2]) > 1_000
    page.fill("#time", "0")
    assert coloured(page)[:2] == (0, 0)
    outlined = view_pixels(page)
    page.fill("#layer", "0")
    assert (abs(view_pixels(page) - outlined).sum(axis=2)[is_tower] > 10).mean() > 0.9
    page.fill("#layer", "3")
    page.fill("#time", page.get_attribute("#time", "max"))
    assert coloured(page) == built


def test_a_fault_inside_the_build_shows_through_its_walls_and_is_listed(show):
    plan = tower()
    seen = dict(plan.expected.blocks()) | {(2, 1, 2): AIR}
    page = show(render_report(plan, "", compare(plan, now=seen)))
    expect(page.locator("#verdict")).to_have_text("35 of 36 correct, 1 missing")
    assert coloured(page)[2] > 200
    before = view_pixels(page)
    page.get_by_role("button", name="2, 1, 2").click()
    assert (view_pixels(page) != before).any()
    page.uncheck("[name=missing]")
    assert coloured(page)[2] == 0


def test_hostile_names_stay_text(show):
    name = "mod:" + HOSTILE.lower()
    block = Block(name, ((HOSTILE, HOSTILE),))
    target = Target.on_site(HOSTILE, Structure.from_blocks({(0, 0, 0): block}))
    plan = replace(tower(), target=replace(tower().target, name=HOSTILE), method=HOSTILE)
    verification = compare(plan, now={(1, 0, 1): block})
    for html in render_structure(target), render_report(plan, f"\n{HOSTILE}", verification):
        page = show(html)
        settle(page)
        assert page.inner_text("h1") == HOSTILE.replace("\u2028", "\\u2028")
        assert page.title().startswith("</script></title>")
        assert "mod:</script></title></pre><!--<img" in page.inner_text("aside")
        assert (page.locator("img").count(), page.locator("script").count()) == (0, 3)
    assert page.text_content("#lua") == f"\n{HOSTILE}"


def test_fifty_thousand_blocks_can_be_sliced(show):
    cells = np.ones((50, 20, 50), np.uint16)
    cells[:, 10:] = 2
    palette = AIR, Block.of("purple_wool"), Block.of("cyan_wool")
    page = show(render_structure(Target.on_site("big", Structure(palette, cells))))
    assert coloured(page)[1] > 5_000
    page.fill("#layer", "9")
    purple, cyan, _ = coloured(page)
    assert (purple > 5_000, cyan) == (True, 0)


def test_without_webgl_the_page_says_so_and_keeps_its_text(tab, show):
    tab.add_init_script("HTMLCanvasElement.prototype.getContext = () => null")
    page = show(render_report(tower(), "print(1)"))
    expect(page.locator("#notice")).to_contain_text("cannot show the 3D view")
    expect(page.locator("#materials")).to_contain_text("purple_wool")


def test_the_live_page_follows_the_turtle_and_ends_with_the_verdict(tab):
    plan = tower()
    turtle = {"done": 0, "pose": [0, 0, 0, 0], "connected": False}
    state = {"turtles": [turtle], "share": 0, "waiting_for": "", "finished": False}
    verdict = compare(plan, now=dict(plan.expected.blocks()))
    pages = [render_report(plan, "", live="state"), render_report(plan, "", verdict)]

    def answer(route):
        if "/token/state" not in route.request.url:
            route.fulfill(content_type="text/html", body=pages[state["finished"]])
        elif state["turtles"]:
            route.fulfill(body=json.dumps(state))
        else:
            route.abort()

    # Every request is answered here, so none leaves the browser.
    tab.route("**/*", answer)
    tab.goto("http://localhost/token/watch")
    expect(tab.locator("#live")).to_have_text("Waiting for the turtle · 0%")
    assert coloured(tab)[:2] == (0, 0)
    turtle |= {"done": plan.commands - 1, "connected": True}
    state["waiting_for"] = "<b>coal</b>"
    expect(tab.locator("#live")).to_contain_text("<b>coal</b>")
    assert min(coloured(tab)[:2]) > 0
    state["turtles"] = None
    expect(tab.locator("#live")).to_contain_text("No answer")
    state |= {"turtles": [turtle], "finished": True}
    expect(tab.locator("#verdict")).to_have_text("36 of 36 correct")
