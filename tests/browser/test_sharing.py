"""What is shared is what the player shows, and the player keeps its place."""

import random
from urllib.parse import urlsplit
from xml.etree import ElementTree

import pytest
from playwright.sync_api import expect

from ssgviz.algorithms.methods import choose
from ssgviz.session import scenes, views
from ssgviz.story.place import on_screen, opened
from ssgviz.story.story import Place
from tests.browser.driver import PLAYER
from tests.brute import make
from tests.session import tab as model
from tests.session.test_scenes import VIEWS

SHOWN = f"[document.querySelector('.ssg-caption').textContent, {PLAYER}.shownFrame.states]"


def scene_of(link):
    return scenes.from_link(scenes.parameters(link))


@pytest.mark.parametrize("view", ["a scheme", "the tree programme", "a try", "reductions", "learn"])
def test_the_player_and_the_figures_agree_at_every_step_and_cell(tab, server, view):
    link = VIEWS[view](model.Tab()).share(step=0)
    story = views.story_of(scene_of(link))
    places = [Place(step) for step in range(len(story.frames))]
    for step, frame in enumerate(story.frames):
        places += [
            Place(step, cell=(row, len(cells.cells) - 1))
            for row, cells in enumerate(frame.rows)
            if cells.cells
        ]
    shown = tab.open(f"{server.url}#{urlsplit(link).fragment}").page.evaluate(
        f"""(places) => places.map(([step, cell]) => {{
          const player = {PLAYER};
          const host = {{ ...player.host, invitation: "" }};
          player.load(player.story, host, false, {{ place: {{ step, cell: cell ?? undefined }} }});
          return {SHOWN};
        }})""",
        [[place.step, place.cell and list(place.cell)] for place in places],
    )
    frames = [on_screen(opened(story, place)).frames[place.step] for place in places]
    assert shown == [[frame.caption, frame.states] for frame in frames]


def test_an_explanation_is_what_the_figure_the_link_and_a_reload_show(tour, server):
    tour.page.get_by_label("Step", exact=True).press("End")
    in_run = tour.caption.inner_text()
    tour.click_node("b")
    expect(tour.caption).not_to_have_text(in_run)
    shown = tour.page.evaluate(SHOWN)
    link = tour.share()
    assert shown[0][:30] in " ".join(ElementTree.fromstring(tour.download("SVG")).itertext())
    for url in (server.url, link):
        expect(tour.open(url).caption).to_have_text(shown[0])
        assert tour.page.evaluate(SHOWN) == shown
    expect(tour.press("Escape").caption).to_have_text(in_run)


def test_a_picked_cell_has_its_own_bar_and_escape_undoes_it(app):
    app.choose("source", "The paper's weighted tree").press("ArrowRight", "ArrowRight", "ArrowRight")
    before = app.page.evaluate(SHOWN)
    app.page.get_by_role("button", name="reaches 3").first.click()
    expect(app.page.locator(".ssg-bar-text").first).to_contain_text("3 of")
    picked = app.page.evaluate(SHOWN)
    assert app.open(app.share()).page.evaluate(SHOWN) == picked != before
    assert app.press("Escape").page.evaluate(SHOWN) == before


def test_the_step_outlives_another_view_and_an_act_leaves_a_replay(tour):
    caption = tour.press("]", "]", "ArrowRight").caption.inner_text()
    expect(tour.view("Explore").view("Watch").caption).to_have_text(caption)
    tour.page.get_by_label("Replay guess number").fill("7")
    tour.page.keyboard.press("Enter")
    expect(tour.caption).to_contain_text("Guess 7 of")
    tour.page.locator(".ssg-acts").get_by_text("Optimum").click()
    expect(tour.caption).to_contain_text("The proven optimum is 28")


def test_space_after_the_stepper_plays_and_leaves_k_alone(tour):
    tour.widget("k").locator("button").last.click()
    tour.settle().page.keyboard.press(" ")
    expect(tour.page.get_by_role("button", name="Pause")).to_be_visible()
    expect(tour.settle().widget("k").locator("input")).to_have_value("3")


def test_a_burst_of_clicker_presses_and_a_double_click_on_remove(tour):
    for number in range(1, 5):
        tour.press("ArrowRight").add_scene(f"Scene {number}")
    tour.lecture().press("PageDown", "PageDown", "PageDown", "PageUp")
    expect(tour.page.locator(".ssg-title")).to_have_text("3 of 4 · Scene 3")
    tour.settle().page.get_by_role("button", name="Remove", exact=True).dblclick(delay=90)
    expect(tour.settle().page.locator(".ssg-title")).to_have_text("3 of 3 · Scene 4")


def test_a_place_that_a_search_has_yet_to_tell_is_reached_when_it_has(tour):
    last = tour.page.evaluate(
        f"""() => {{
          const player = {PLAYER};
          const {{ story, host }} = player;
          const place = {{ step: story.frames.length - 1 }};
          const unfinished = {{ ...story, frames: story.frames.slice(0, -1) }};
          player.load(unfinished, {{ ...host, growing: true }}, false, {{ place }});
          player.load(story, host, false, null);
          return player.timeline.frame.act;
        }}"""
    )
    assert last == "Optimum"


def test_a_slow_scene_can_be_started_and_stopped_on_the_projector(tab, server):
    rng = random.Random(0)
    instance = make({f"v{i}": rng.getrandbits(50) for i in range(80)}, budget="30%")
    tab.open(scenes.link(server.url, scenes.Scene("watch", instance, choose(k=7)))).press("p")
    prompt = tab.page.locator(".ssg-prompt")
    expect(prompt).to_contain_text("guesses may take")
    expect(prompt).to_be_in_viewport(ratio=1)
    tab.press("Enter").page.get_by_role("status").get_by_role("button", name="Stop").wait_for()
    tab.open(server.url)  # the search and the projector outlive a reload
    prompt.get_by_role("button", name="Stop").click()
    expect(prompt).to_be_empty()
    expect(tab.press("End").caption).to_contain_text("stopped")


def test_copy_gives_the_link_of_the_title_just_typed(app):
    app.context.grant_permissions(["clipboard-read", "clipboard-write"])
    app.view("Learn").widget("section").get_by_text("Practice").click()
    app.settle().widget("set-homework").get_by_role("button").click()
    app.settle().widget("homework-title").locator("input").fill("Week 9")
    app.page.get_by_role("button", name="Copy", exact=True).click()
    link = app.settle().page.evaluate("navigator.clipboard.readText()")
    assert scenes.from_link(scenes.parameters(link)).settings["homework"]["title"] == "Week 9"


def test_esc_closes_a_dialog_after_a_download(app):
    app.click("Share or export").download("SVG")
    app.page.keyboard.press("Escape")
    app.page.get_by_role("dialog").wait_for(state="detached")
