"""An exported page, and the same in a notebook, with no network."""

import re

import pytest
from playwright.sync_api import expect

import ssgviz
from benchmarks._instances import sparse_dag
from ssgviz import gallery
from ssgviz.cli import main
from ssgviz.session import scenes, views
from ssgviz.story.place import on_screen
from tests.brute import make
from tests.export.lecture import lecture


def test_a_page_plays_offline_with_its_charts_and_replays(tab, tmp_path):
    ssgviz.animate(gallery.load("first-tour"), "ssg", k=2).save(path := tmp_path / "run.html")
    tab.context.set_offline(True)
    tab.open(path.as_uri()).press("]", "ArrowRight", "ArrowRight")
    expect(tab.page.locator(".ssg-chart").first.locator(".point")).to_have_count(
        3
    )  # two steps and an overshoot
    tab.page.get_by_label("Replay guess number").fill("37")
    tab.page.keyboard.press("Enter")
    expect(tab.caption).to_contain_text("Guess 37 of 37: suppose that the answer holds i and j")


def test_names_and_huge_weights_arrive_as_text(tab, tmp_path):
    names = ["a <!-- b", "<script>", "</script>", 'List<T> & "co"', "007", "7", "\u2028"]
    ssgviz.animate(make(dict.fromkeys(names, 2**53 + 1), budget=2**53 + 1), k=1).save(
        path := tmp_path / "run.html"
    )
    tab.open(path.as_uri()).press("End")
    assert sorted(tab.states()) == sorted(names)
    expect(tab.page.locator(".ssg-bar-text").first).to_have_text(f"{2**53 + 1:,} of {2**53 + 1:,}")


def test_two_players_in_one_notebook_do_not_disturb_each_other(tab, tmp_path):
    cells = [ssgviz.animate(gallery.load(name))._repr_html_() for name in ("paper-tree", "tournament")]
    (path := tmp_path / "notebook.html").write_text('<meta charset="utf-8">' + "".join(cells), "utf-8")
    tab.page.goto(path.as_uri())
    first, second = (tab.page.frame_locator("iframe").nth(i) for i in range(2))
    second.locator(".ssg-player").press("End")
    expect(second.locator(".ssg-caption")).to_contain_text("15 of 16")
    expect(first.locator(".ssg-caption")).to_contain_text("Find the heaviest")


@pytest.mark.parametrize(("charts", "limit"), [(True, 6_000_000), (False, 1_000_000)])
def test_the_size_of_a_page_of_thirty_nodes(tmp_path, charts, limit):
    ssgviz.animate(sparse_dag(30, 10**9), "maximal-ssg", k=2).save(
        path := tmp_path / "run.html", charts=charts
    )
    assert path.stat().st_size < limit


@pytest.fixture
def deck(tab, tmp_path):
    (tmp_path / "talk.json").write_bytes(lecture())
    path = tmp_path / "talk.html"
    assert main(["export", str(tmp_path / "talk.json"), "-o", str(path)]) == 0
    tab.context.set_offline(True)
    return tab.open(path.as_uri())


def expect_at(tab, title, step):
    expect(tab.page.locator(".ssg-title")).to_contain_text(title)
    expect(tab.page.locator(".ssg-counter")).to_contain_text(re.compile(f"^{step} /"))


def test_a_clicker_goes_through_a_deck_that_shows_each_scene_as_it_was_shared(deck):
    expect_at(deck.press("PageUp", "PageDown"), "1 of 13 · A slide", 2)
    for scene in scenes.read_list(lecture(), "talk.json")[1:]:
        moment = views.story_of(scene)
        expect_at(deck.press("PageDown"), scene.note, moment.step + 1)
        expect(deck.caption).to_have_text(on_screen(moment).frames[moment.step].caption)
        expect(deck.page.locator(".ssg-plot .main-svg").first).to_be_visible(visible=bool(moment.chart))
    expect_at(deck.press("PageDown", "PageUp"), "Larger k", 1)


def test_a_deck_loses_no_quick_press_and_keeps_its_place_through_a_reload(deck):
    keys = ["PageDown"] * 3 + ["PageUp"] * 2 + ["PageDown"] * 2 + ["ArrowRight"]
    at_once = "(keys) => keys.forEach((key) => document.dispatchEvent(new KeyboardEvent('keydown', { key })))"
    deck.press("p").page.evaluate(at_once, keys)
    expect_at(deck, "A replay", 3)
    caption = deck.caption.inner_text()
    deck.page.reload()
    expect_at(deck, "A replay", 3)
    expect(deck.page.locator(".ssg-projector .ssg-caption")).to_have_text(caption)


def test_a_clicker_can_step_within_scenes_and_back_the_way_it_came(deck):
    deck.page.get_by_label("A clicker steps within scenes").check()
    deck.page.get_by_label("Scene", exact=True).select_option("2. A run")
    expect_at(deck, "A run", 6)
    expect_at(deck.press("PageDown", "End"), "A run", last := deck.player("timeline.frames.length"))
    expect_at(deck.press("PageDown"), "A replay", 2)
    expect_at(deck.press("PageUp", "PageUp"), "A run", last - 1)
