"""Proof lines, terms and slides in an exported page, by pointer and by keyboard."""

import pytest
from playwright.sync_api import expect

from ssgviz.algorithms.methods import choose
from ssgviz.export.page import page
from ssgviz.narrators import runs
from ssgviz.story.place import opened
from ssgviz.story.slide import slide
from ssgviz.story.story import Place
from ssgviz.teaching import lessons
from tests.browser.driver import Tab
from tests.brute import make


@pytest.fixture
def show(browser, tmp_path):
    tab = Tab(browser)

    def open_at(story, step=0):
        (path := tmp_path / "page.html").write_text(page(opened(story, Place(step)), charts=False), "utf-8")
        tab.page.goto(path.as_uri())
        return tab

    yield open_at
    tab.context.close()
    assert tab.faults == []


def lit(tab):
    return sorted(
        tab.page.evaluate(
            """() => {
          const { canvas } = document.querySelector('.ssg-player').player.graph;
          return [...canvas.lit].map((item) => canvas.items[item].name);
        }"""
        )
    )


def test_lines_gather_typeset_and_light_their_nodes(show):
    tab = show(lessons.story("theorem-5"), 5)
    lines = tab.page.locator(".ssg-proof li")
    before = lines.count()
    tab.press("ArrowRight")
    expect(lines).to_have_count(before + 1)
    expect(tab.page.locator(".ssg-proof [aria-current=true]")).to_contain_text("11≤12≤12")
    top, bottom = (part.bounding_box() for part in tab.page.locator("mfrac > mrow").all())
    assert top["y"] + top["height"] <= bottom["y"]
    lines.last.hover()
    assert lit(tab) == ["v4", "v8"]
    tab.caption.hover()
    assert lit(tab) == []
    lines.last.focus()
    assert lit(tab) == ["v4", "v8"]


def test_a_bound_stands_at_its_share_of_the_budget(show):
    tab = show(lessons.story("theorem-2"), 5)
    budget, mark = (tab.page.locator(f".ssg-bar-{part}").first.bounding_box() for part in ("limit", "mark"))
    assert (mark["x"] + 1 - budget["x"]) / budget["width"] == pytest.approx(170 / 209, abs=0.005)
    labels = [label.bounding_box() for label in tab.page.locator(".ssg-part-label").all()]
    assert len(labels) == 3
    assert all(labels[i]["x"] + labels[i]["width"] < labels[i + 1]["x"] for i in range(2))


def test_a_proof_changes_pictures_both_ways(show):
    tab = show(lessons.story("theorem-1"), 2)
    assert len(tab.states()) == 6
    assert "x" in tab.press("ArrowRight", "ArrowRight").states()
    assert "a–b" in tab.press("ArrowRight", "ArrowRight", "ArrowRight").states()
    assert len(tab.press("Home").states()) == 6


def test_a_term_explains_itself_to_pointer_and_keyboard(show):
    tab = show(lessons.story("theorem-4"), 1)
    tip = tab.page.get_by_role("tooltip")
    tab.caption.get_by_text("kernel").hover()
    expect(tip).to_contain_text("kernel: The nodes of a set that no other")
    tab.page.locator(".ssg-title").hover()
    expect(tip).to_be_hidden()
    tab.caption.get_by_text("optimum").focus()
    tab.page.keyboard.press("Tab")
    expect(tip).to_contain_text("kernel:")
    tab.page.keyboard.press("Escape")
    expect(tip).to_be_hidden()
    tab.page.keyboard.press("ArrowRight")
    tab.page.keyboard.press("ArrowRight")
    expect(tab.page.locator(".ssg-counter")).to_contain_text("4 /")


def test_a_node_named_like_a_term_is_no_term(show):
    instance = make({"kernel": 2, "driver": 3, "tool": 9}, "driver>kernel", 5)
    tab = show(runs.tell(instance, choose(k=1))).press("End")
    expect(tab.caption).to_contain_text("kernel")
    expect(tab.page.locator(".ssg-term[data-term=kernel]")).to_have_count(0)
    expect(tab.page.locator(".ssg-pseudocode .ssg-term[data-term=source]")).to_have_count(1)


def test_a_slide_fills_the_player_and_its_text_stays_text(show):
    tab = show(slide("A slide", "<img src=x onerror=alert(1)> $\\text{<b>}$\n---\n$$\\frac{1}{2}$$"))
    expect(tab.page.locator(".ssg-graph")).to_be_hidden()
    expect(tab.page.locator(".ssg-proof li")).to_have_text(["<img src=x onerror=alert(1)> <b>"])
    tab.press("PageDown")
    expect(tab.page.locator("mfrac")).to_be_visible()
    assert tab.page.locator(".ssg-proof").bounding_box()["width"] > 1300
