import pytest

from support.browser import CHROMIUM, chromium


@pytest.fixture(scope="module")
def browser():
    if not CHROMIUM:
        pytest.skip("Chromium is not installed")
    with chromium() as launched:
        yield launched


@pytest.fixture
def tab(browser):
    """A page that fails its test on any script error or breach of the content policy."""
    permissions = ["clipboard-read", "clipboard-write"]
    context = browser.new_context(viewport={"width": 900, "height": 480}, permissions=permissions)
    context.set_default_timeout(90_000)
    page, problems = context.new_page(), []
    page.on("pageerror", problems.append)
    page.on("dialog", lambda dialog: (problems.append(dialog.message), dialog.dismiss()))
    page.on("console", lambda line: "Policy" in line.text and problems.append(line.text))
    yield page
    context.close()
    assert not problems


@pytest.fixture
def show(tab, tmp_path):
    """Opens HTML from a file, and checks that it asks for nothing else."""
    path, requests = tmp_path / "report.html", []
    tab.on("request", lambda request: requests.append(request.url))

    def opened(html):
        path.write_text(html, "utf-8")
        tab.goto(path.as_uri())
        return tab

    yield opened
    assert set(requests) == {path.as_uri()}
