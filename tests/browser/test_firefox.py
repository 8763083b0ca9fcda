"""Drawing, sharing, a reload, the plan, undo and a live figure in Firefox, in the app and on the site."""

import html

import pytest

from tests.browser.firefox import PROGRAM, Firefox
from tests.session.tab import Tab

pytestmark = pytest.mark.skipif(not PROGRAM, reason="Firefox is not installed")
CHARTS = "Boolean(window.Plotly)"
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
    firefox.click("button", "Draw")
    firefox.wait("document.querySelector('.ssg-welcome').checkVisibility()")
    firefox.click(".ssg-graph", at=(0.3, 0.3), times=2)
    firefox.wait("document.querySelector('.ssg-text-pane textarea').value.includes('a: 1')")
    firefox.click(".ssg-text-pane textarea", at=(0.5, 0.9))
    firefox.press("Enter", "b: 2", "Enter", "c: 9", "Enter", "a -> b -> a")
    firefox.text("body", "Answer: 3 of 6")
    caption = firefox.text(".ssg-caption", "has 2 nodes and weighs 3 of 6")
    firefox.click("button", "Share")
    link = firefox.wait(LINK)
    for url in (address, link):
        firefox.wait(CHARTS)  # leaving while they load is logged as a fault
        firefox.open("about:blank")
        firefox.open(url)
        assert firefox.text(".ssg-caption", "3 of 6") == caption

    firefox.wait(CHARTS)
    firefox.click(".st-key-view button, nav label", "Plan")
    firefox.text(".ssg-plan-notes", "only fills the budget")
    firefox.click("[aria-label='Ban a']")
    firefox.text("body", "Answer: 0 of 6")
    firefox.click("[aria-label=Undo]")
    firefox.text("body", "Answer: 3 of 6")
    firefox.open("about:blank")


def test_a_live_figure(firefox, site):
    app = Tab().set("source", "A first tour")
    app.share(step=0)
    code = app.press("embed").set("embed-site", site.url).control("iframe").text
    firefox.open(html.unescape(code.partition('src="')[2].partition('"')[0]))
    firefox.text(".ssg-caption", "budget of 28")
    firefox.click("[aria-label='Next step']")
    firefox.text(".ssg-caption", "reach one another")
    firefox.open("about:blank")
