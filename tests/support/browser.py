"""The report in a real, headless Chromium."""

import io
import shutil
from contextlib import contextmanager

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import sync_playwright

CHROMIUM = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "chrome"))), None)

_FLAGS = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-quic",
    "--disable-sync",
    "--no-first-run",
    "--use-angle=swiftshader",
    "--enable-unsafe-swiftshader",
]


@contextmanager
def chromium():
    if not CHROMIUM:
        pytest.skip("Chromium is not installed")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=_FLAGS)
        yield browser
        browser.close()


@contextmanager
def strict_tab(browser, width=900, height=480):
    """A page that fails its test on any script error or breach of the content policy."""
    context = browser.new_context(
        viewport={"width": width, "height": height},
        permissions=["clipboard-read", "clipboard-write"],
        reduced_motion="reduce",
    )
    context.set_default_timeout(90_000)
    page, problems = context.new_page(), []
    page.on("pageerror", problems.append)
    page.on("dialog", lambda dialog: (problems.append(dialog.message), dialog.dismiss()))
    page.on("console", lambda line: "Policy" in line.text and problems.append(line.text))
    yield page
    context.close()
    assert not problems


def settle(page):
    """Wait until the view has drawn every change."""
    page.locator("#notice").wait_for(state="hidden")
    page.locator("#view[aria-busy=false]").wait_for()


def view_pixels(page):
    """The part of the 3D view that nothing overlaps, as rows of RGB."""
    settle(page)
    box = page.locator("#view").bounding_box()
    box |= {"y": 70, "height": page.locator("#controls").bounding_box()["y"] - 90}
    return np.asarray(Image.open(io.BytesIO(page.screenshot(clip=box))).convert("RGB"), int)
