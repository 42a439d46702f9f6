import pytest

from support.browser import chromium, strict_tab


@pytest.fixture(scope="module")
def browser():
    with chromium() as launched:
        yield launched


@pytest.fixture
def tab(browser):
    with strict_tab(browser) as page:
        yield page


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
