"""The report in a real, headless Chromium."""

import io
import shutil
from contextlib import contextmanager

import numpy as np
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
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=_FLAGS)
        yield browser
        browser.close()


def settle(page):
    """Wait until the view has drawn every change."""
    page.locator("#notice").wait_for(state="detached")
    page.locator("#view[aria-busy=false]").wait_for()


def view_pixels(page):
    """The part of the 3D view that nothing overlaps, as rows of RGB."""
    settle(page)
    box = page.locator("#view").bounding_box()
    box |= {"y": 70, "height": page.locator("#controls").bounding_box()["y"] - 90}
    return np.asarray(Image.open(io.BytesIO(page.screenshot(clip=box))).convert("RGB"), int)
