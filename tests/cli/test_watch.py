import re
import threading
from concurrent.futures import Future

import pytest
from click.testing import CliRunner

from support.browser import CHROMIUM, chromium
from support.caller import in_background
from support.huts import hut_plan
from turtlegp import save_plan
from turtlegp.cli import main
from turtlegp.cli.watch import LiveView


@pytest.mark.skipif(CHROMIUM is None, reason="no Chromium here")
def test_the_page_follows_the_turtle_and_ends_with_the_verdict(tmp_path, monkeypatch):
    save_plan(hut_plan(), tmp_path / "plan.json")
    opened = Future()
    monkeypatch.setattr("webbrowser.open", opened.set_result)
    for wait in "_BROWSER_SECONDS", "_FAREWELL_SECONDS":
        monkeypatch.setattr(f"turtlegp.cli.watch.{wait}", 120)
    seen, slow_down = threading.Event(), LiveView.slow_down

    def hold_until_seen(view, emulated):
        slow_down(view, emulated)
        emulated.on_action(lambda _: view._session.status.done > 5 and seen.wait(120))

    monkeypatch.setattr(LiveView, "slow_down", hold_until_seen)
    with chromium() as browser:
        page = browser.new_page(viewport={"width": 700, "height": 500})
        page.set_default_timeout(120_000)
        words = ["build", str(tmp_path), "--emulator", "--watch"]
        result = in_background(CliRunner().invoke, main, words)
        page.goto(opened.result(120))
        page.get_by_text(re.compile(r"Building · [1-9]\d?%")).wait_for()
        seen.set()
        page.get_by_text("28 of 28").first.wait_for()
        assert result.result(120).exit_code == 0
    assert f"Watch it at {opened.result()}" in result.result().stdout
