"""From a dropped file to a repaired house, in Chromium."""

import threading
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

from support.browser import chromium, settle, strict_tab
from support.caller import in_background
from turtlegp import Block, Structure, save
from turtlegp.bridge.emulator import stocked_turtle

HOSTILE = "<img src=x onerror=alert(1)>'&amp;{{7*7}}é<!--"
PLANKS, ROOF = "minecraft:oak_planks", (2, 3, 2)
DROP = """([bytes, name]) => {
  const dataTransfer = new DataTransfer();
  dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
  document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
}"""

expect.set_options(timeout=120_000)


@pytest.fixture(scope="module")
def browser():
    with chromium() as launched:
        yield launched


@pytest.fixture
def page(browser, app):
    """A tab on the app, which must ask for nothing from anywhere else."""
    hosts = set()
    with strict_tab(browser, 880, 420) as tab:
        tab.on("request", lambda request: hosts.add(urlsplit(request.url).netloc))
        tab.goto(app.url)
        yield tab
    assert hosts == {urlsplit(app.url).netloc}


def press(page, name, role="button"):
    page.get_by_role(role, name=name).locator("visible=true").click()


def copied_line(page):
    page.locator(".line:visible", has_text="wget").get_by_role("button").click()
    expect(page.locator(".line button:visible")).to_have_text("Copied")
    return page.evaluate("navigator.clipboard.readText()")


def test_a_player_drops_plans_builds_verifies_and_repairs(page, app, shed):
    page.evaluate(DROP, [list(shed), "shed.schem"])
    expect(page.locator("#door")).to_contain_text("near side")
    settle(page)
    press(page, "Plan the build")
    page.get_by_role("checkbox", name="oak_planks").check()
    press(page, "Next: the site", "link")
    expect(page.get_by_role("img", name="The site from above")).to_be_visible()
    press(page, "Next: build", "link")
    press(page, "Get the line to paste")

    turtle, refill = stocked_turtle(app.last_plan()), threading.Event()
    turtle.chest.remove(PLANKS)

    def attend():
        if refill.wait(0.1):
            refill.clear()
            turtle.chest.add(PLANKS, 12)

    turtle.on_idle(attend)
    building = in_background(turtle.run, copied_line(page), patience=1e6)
    expect(page.locator(".waiting #headline")).to_contain_text("oak_planks")
    page.reload()
    press(page, "Materials", "link")
    expect(page.get_by_role("checkbox", name="oak_planks")).to_be_checked()
    refill.set()
    expect(page.locator("#verdict")).to_contain_text("of 44 correct")
    building.result(300)

    turtle.on_idle(lambda: None)
    turtle.set_block(ROOF, "air")
    turtle.chest.add(PLANKS, 1)
    turtle.chest.add("minecraft:coal", 32)
    for button, verdict in ("Verify the build", "1 missing"), ("Repair the build", "44 of 44"):
        press(page, button)
        working = in_background(turtle.run, copied_line(page))
        expect(page.locator("#verdict")).to_contain_text(verdict)
        working.result(300)
    assert turtle.block(ROOF).name == PLANKS

    press(page, "All builds", "link")
    expect(page.locator("#builds li")).to_contain_text("Sent to a turtle")


def tab_to(page, name):
    """Press Tab until the control with this name has the focus."""
    label = """() => { const it = document.activeElement;
      return it === document.body ? "" : it.ariaLabel ?? (it.labels?.[0] ?? it).textContent; }"""
    for _ in range(80):
        page.keyboard.press("Tab")
        if name in page.evaluate(label):
            return
    pytest.fail(f"Tab never reaches {name}")


def enter(page, name):
    tab_to(page, name)
    page.keyboard.press("Enter")


def test_the_keyboard_alone_leads_from_a_file_to_a_rehearsal_and_build_lua(page, app, shed):
    with page.expect_file_chooser() as chooser:
        enter(page, "Drop a schematic")
    chooser.value.set_files({"name": "shed.schem", "mimeType": "", "buffer": shed})
    settle(page)
    enter(page, "Turn right")
    expect(page.locator("#door")).to_contain_text("left side")
    page.keyboard.press("Enter")
    expect(page.locator("#door")).to_contain_text("far side")
    tab_to(page, "Sink by")
    page.keyboard.type("99\n")
    expect(page.locator("#error")).to_contain_text("must be from")
    expect(page.locator("#sink")).to_have_value("0")
    enter(page, "Swap materials")
    tab_to(page, "Block to use instead")
    page.keyboard.type("bricks\n")
    expect(page.locator("#list")).to_contain_text("bricks")

    enter(page, "Plan the build")
    expect(page.locator("#materials-title")).to_be_focused()
    tab_to(page, "bricks")
    page.keyboard.press("Space")
    enter(page, "Next: the site")
    enter(page, "Next: build")
    enter(page, "Try it on the emulator")
    expect(page.locator("#rehearsal-verdict")).to_contain_text("On the emulator: 4")
    with page.expect_download() as download:
        enter(page, "Download build.lua")
    stored = next(app.folder.glob("builds/*/plan-*/build.lua"))
    assert download.value.path().read_bytes() == stored.read_bytes()
    expect(page.locator("#checklist :checked")).to_have_count(1)


def test_hostile_names_stay_text_and_the_page_outlives_a_restart(page, app, tmp_path):
    page.add_init_script("HTMLCanvasElement.prototype.getContext = () => null")
    block = Block("mod:" + HOSTILE.lower())
    save(Structure.from_blocks({(0, 0, 0): block}), tmp_path / "odd.nbt")
    page.evaluate(DROP, [[1, 2, 3], f"{HOSTILE}.schem"])
    expect(page.locator("#error")).to_contain_text(HOSTILE)
    page.evaluate(DROP, [list((tmp_path / "odd.nbt").read_bytes()), f"{HOSTILE}.nbt"])
    expect(page.locator("h1")).to_have_text(HOSTILE)
    expect(page.locator("#notice")).to_contain_text("cannot show the 3D view")
    press(page, "Plan the build")
    page.get_by_role("checkbox", name=block.name).check()
    expect(page.locator("#panel")).to_have_attribute("aria-busy", "false")
    assert page.locator("img").count() == 0

    app.stop()
    expect(page.locator("#error")).to_contain_text("does not answer")
    app.start()
    expect(page.locator("#error")).to_be_hidden()
    page.reload()
    expect(page.get_by_role("checkbox", name=block.name)).to_be_checked()
    press(page, "All builds", "link")
    expect(page.locator("#builds b")).to_have_text(HOSTILE)
    assert page.locator("img").count() == 1
