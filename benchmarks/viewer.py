"""How quickly a plan's report opens and answers, in headless Chromium with no graphics card.

Usage: python benchmarks/viewer.py SCHEMATIC

It needs the `test` extra, and Chromium on the PATH.
"""

import statistics
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

from support.browser import chromium, settle
from turtlegp import Budget, emit, evolve, load
from turtlegp.report import render_report
from turtlegp.report.picture import render_picture


def seconds(action: Callable[[], object]) -> float:
    start = time.perf_counter()
    action()
    return time.perf_counter() - start


def main() -> None:
    plan = evolve(load(sys.argv[1]), method="route", budget=Budget(evaluations=1))
    lua = emit(plan)
    html = render_report(plan, lua)
    print(f"{plan.target.area.block_count:,} blocks; the page has {len(html.encode()):,} bytes")
    print(f"Writing the page     {seconds(lambda: render_report(plan, lua)):.2f} s")
    print(f"Drawing the picture  {seconds(lambda: render_picture(plan.expected, 1200)):.2f} s")
    with tempfile.TemporaryDirectory() as folder, chromium() as browser:
        path = Path(folder) / "report.html"
        path.write_text(html, "utf-8")
        page = browser.new_page(viewport={"width": 1280, "height": 720})

        def until_shown(action: Callable[[], object]) -> float:
            # A screenshot waits until the frame is really drawn, not merely sent off.
            dot = {"x": 0, "y": 0, "width": 1, "height": 1}
            return seconds(lambda: (action(), settle(page), page.screenshot(clip=dot)))

        print(f"Opening the page     {until_shown(partial(page.goto, path.as_uri())):.2f} s")
        for name, slider in ("Scrubbing a tenth", "#time"), ("Slicing a tenth", "#layer"):
            top = int(page.get_attribute(slider, "max") or 0)
            stops = [str(top * tenth // 10) for tenth in (*range(9, -1, -1), 10)]
            times = [until_shown(partial(page.fill, slider, stop)) for stop in stops]
            print(f"{name:<21}{statistics.median(times[:-1]):.2f} s (median)")


if __name__ == "__main__":
    main()
