"""The Explore view. The release plan's figures are small enough to check by hand."""

import pytest
from playwright.sync_api import expect


@pytest.fixture
def plan(app):
    return app.choose("source", "A release plan").view("Explore")


def click(tab, name):
    tab.page.get_by_role("button", name=name, exact=True).click()
    tab.settle()


def test_the_four_optima(app):
    app.choose("source", "One graph, four optima").view("Explore").choose("question", "How do the four")
    expect(app.caption).to_contain_text("SSG 23, Maximal SSG 22, SSGW 24, Maximal SSGW 10")
    app.click_node(app.player("story.picture.nodes[0].name"))  # the last copy has the first numbers
    expect(app.page.locator(".ssg-title")).to_contain_text("(Maximal SSGW)")


def test_a_click_in_each_chart_opens_that_run(plan):
    page = plan.page
    plan.choose("question", "What would another budget")
    expect(page.locator(".ssg-plot .subplot.xy .trace").first.locator(".point")).to_have_count(33)
    page.locator(".ssg-plot .subplot.xy .point").nth(32).click(force=True)
    expect(page.locator(".st-key-result-line")).to_contain_text("104 of 104")

    plan.enter("budget", 38).view("Explore").choose("question", "What does a larger k")
    page.locator(".ssg-plot .scatterlayer .point").first.click(force=True)
    expect(page.locator(".ssg-title")).to_contain_text("k = 0")

    plan.view("Explore").choose("question", "Which guesses")
    box = page.locator(".ssg-plot .hm image").bounding_box()
    page.mouse.click(box["x"] + box["width"] * 0.97, box["y"] + box["height"] * 0.88)
    expect(plan.caption).to_contain_text(
        "Guess 92 of 92: suppose that the answer holds database and CI pipeline"
    )


def test_the_hunt_opens_what_it_finds(app):
    app.view("Explore").choose("question", "How badly").enter("k", 0)
    click(app, "Hunt")
    expect(app.page.get_by_role("button", name="Hunt again")).to_be_enabled(timeout=40_000)
    expect(app.page.get_by_text("Worst found:").locator("..")).to_contain_text("found: 0.50")
    click(app, "Open this graph")
    app.press("End")
    expect(app.caption).to_contain_text("the ratio is 0.50")
