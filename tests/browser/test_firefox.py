"""Drawing, playing, sharing and a reload in Firefox: in the app, and on the static site."""

import pytest

from tests.browser.firefox import PROGRAM, Firefox

pytestmark = pytest.mark.skipif(not PROGRAM, reason="Firefox is not installed")
CHART = "Boolean(document.querySelector('.ssg-chart .main-svg'))"
LINK = "document.querySelector('.ssg-copy input')?.value"


@pytest.fixture(scope="module")
def firefox(tmp_path_factory):
    browser = Firefox(tmp_path_factory.mktemp("profile"))
    yield browser
    browser.close()
    assert browser.faults == []


@pytest.mark.parametrize("shell", ["server", "site"])
def test_the_main_path(firefox, request, shell):
    address = request.getfixturevalue(shell).url
    firefox.open(address)
    firefox.text(".ssg-caption", "Each box is a task")
    firefox.wait(CHART)
    firefox.click(".st-key-view button, nav label", "Edit")
    firefox.click("button", "Draw")
    firefox.text(".ssg-counts", "0 nodes")
    firefox.click(".ssg-board", at=(0.3, 0.3), times=2)
    firefox.text(".ssg-counts", "1 node")
    firefox.click(".ssg-editor textarea", at=(0.5, 0.9))
    firefox.press("Enter", "b: 2", "Enter", "c: 9", "Enter", "a -> b -> a")
    firefox.text(".ssg-counts", "3 nodes, 2 arcs")
    firefox.click("button", "Watch the run")
    firefox.text(".ssg-caption", "in a budget of 6")
    firefox.text("body", "Answer: 3 of 6")
    firefox.click(".ssg-title")
    firefox.press("ArrowRight", "ArrowRight")
    caption = firefox.text(".ssg-caption", "1 + 2 = 3")
    firefox.click("button", "Share")
    link = firefox.wait(LINK)
    for url in (address, link):
        firefox.open(url)
        assert firefox.text(".ssg-caption", "1 + 2 = 3") == caption
        firefox.wait(CHART)
    firefox.open("about:blank")
