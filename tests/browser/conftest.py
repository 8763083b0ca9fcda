import shutil

import pytest
from playwright.sync_api import sync_playwright

from tests.browser.driver import Server, Tab, launch_browser
from tests.browser.site_driver import build_site


@pytest.fixture(scope="package")
def browser():
    with sync_playwright() as playwright:
        yield launch_browser(playwright, "--process-per-site")


@pytest.fixture(scope="package")
def server(tmp_path_factory):
    with Server(cwd=tmp_path_factory.mktemp("elsewhere")) as running:
        yield running


@pytest.fixture(scope="package")
def site(tmp_path_factory):
    """The static site. The first time, the command has npm fetch Pyodide."""
    if not shutil.which("npm"):
        pytest.skip("npm is not installed")
    with build_site(tmp_path_factory.mktemp("host")) as running:
        yield running


@pytest.fixture(scope="package")
def profile(browser, server):
    """Shared, so that Streamlit's and plotly's scripts are fetched and compiled once."""
    context = browser.new_context()
    context.new_page().goto(f"{server.url}_stcore/health")  # keeps alive the process that has compiled them
    return context


@pytest.fixture
def tab(browser, profile, server):
    """A blank tab with nothing stored. Any console error, outside request or traceback fails the test."""
    opened = Tab(browser, context=profile)
    profile.set_offline(False)
    forget = {"origin": server.url.rstrip("/"), "storageTypes": "local_storage,indexeddb"}
    profile.new_cdp_session(opened.page).send("Storage.clearDataForOrigin", forget)
    yield opened
    faults = opened.faults + opened.page.locator("[data-testid=stException]").all_inner_texts()
    opened.page.close()
    assert faults == []


@pytest.fixture
def app(tab, server):
    """A tab with the app's first screen."""
    return tab.open(server.url)


@pytest.fixture
def tour(tab, server):
    """A tab with the example "A first tour"."""
    return tab.open(server.url).choose("source", "A first tour")
