"""The site's code pane: the manual's local search is typed, watched, refuted and mended."""

import re

from playwright.sync_api import expect

from tests.browser.site_driver import SiteTab
from tests.test_docs import ROOT, blocks

LOCAL_SEARCH = next(code for _, code in blocks(ROOT / "docs/research.md") if "def solve" in code)
PATIENT = 90_000


def test_code_is_typed_run_refuted_kept_and_always_stopped(browser, site):
    tab = SiteTab(browser).open(site.url).choose("method", "Your algorithm")
    page, code = tab.page, tab.page.get_by_label("Python code")

    def run(text):
        code.fill(text)
        code.press("Control+Enter")

    run(LOCAL_SEARCH.replace("key=weight", "key=wieght"))
    expect(page.locator(".ssg-code-message")).to_contain_text("Line 16: NameError", timeout=PATIENT)
    run(LOCAL_SEARCH)
    expect(tab.widget("result-line")).to_contain_text("checked", timeout=PATIENT)

    tab.settle().view("Explore").choose("question", "How badly can an algorithm do?")
    tab.choose("hunt-class", "oriented trees").enter("claim", "1/2")
    while not page.get_by_text("Within 1/2 is refuted").count():  # a slow machine may need several hunts
        tab.widget("hunt").click()
        tab.settle()
        page.get_by_text("Within 1/2").wait_for(timeout=PATIENT)
    tab.widget("open-worst").click()
    run(LOCAL_SEARCH.replace("min(", "max("))
    expect(tab.widget("result-line")).to_contain_text("proven optimal", timeout=PATIENT)

    run("import itertools\nsum(itertools.count())")  # no line of Python runs, so nothing looks at a stop
    with page.expect_navigation():
        page.get_by_role("button", name="Stop it").click(timeout=PATIENT)
    tab.settle()
    expect(code).to_have_value(re.compile("itertools.count"))
    expect(page.locator(".ssg-code-message")).to_contain_text("Press Run")
    expect(tab.click("Example").page.get_by_label("Python code")).to_have_value(re.compile("Try the next"))
    tab.view("Plan").view("Watch").click("Bring back")
    expect(code).to_have_value(re.compile("itertools.count"))
    tab.context.close()
    assert [fault for fault in tab.faults if "ERR_FILE_NOT_FOUND" not in fault] == []
