"""axe-core finds nothing serious in our own components, in light and dark."""

import pytest
from axe_playwright_python.sync_playwright import Axe


def serious(tab):
    found = Axe().run(tab.page, context=".ssg").response["violations"]
    return [
        (v["id"], node["html"])
        for v in found
        if v["impact"] in ("serious", "critical")
        for node in v["nodes"]
    ]


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_each_component(tab, server, scheme):
    tab.page.emulate_media(color_scheme=scheme)
    assert tab.open(server.url).player("dark") == (scheme == "dark")
    tab.press("End").page.locator(".ssg-chart .point").first.wait_for()
    tab.press("Home")
    assert serious(tab.press("q", "]", "ArrowRight")) == []
    assert (
        serious(
            tab.choose("source", "The paper's weighted tree").press("ArrowRight", "ArrowRight", "ArrowRight")
        )
        == []
    )
    for view in ("Reductions", "Learn", "Plan"):
        assert serious(tab.view(view)) == [], view
    tab.view("Explore").choose("question", "Which guesses").page.locator(".ssg-plot .hm").wait_for()
    assert serious(tab) == []
