"""The graph and the charts of an exported page, under the pointer."""

from dataclasses import replace

import pytest
from playwright.sync_api import expect

import ssgviz
from ssgviz import gallery
from ssgviz.export.figure.graph import graph_marks
from ssgviz.export.figure.marks import Curve, Polygon, Rect, Text
from ssgviz.export.page import page
from ssgviz.layout.layout import lay_out
from ssgviz.layout.placing.geometry import pieces
from ssgviz.story.place import opened
from ssgviz.story.story import Frame, Item, Picture, Place, State, Story
from tests.browser.driver import PLAYER, Tab

RECORD = """({ surface, viewport }) => {
  const ctx = surface.querySelector("canvas").getContext("2d");
  const calls = [];
  const methods = ["roundRect", "moveTo", "lineTo", "quadraticCurveTo", "fillText"];
  for (const method of methods) ctx[method] = (...numbers) => calls.push([method, ...numbers]);
  viewport.redraw();
  for (const method of methods) delete ctx[method];
  return calls;
}"""


def show(tab, tmp_path, story, charts=False):
    """Open a story, and note the items that are picked."""
    (path := tmp_path / "run.html").write_text(page(opened(story, Place()), charts), "utf-8")
    tab.open(path.as_uri()).page.evaluate(f"window.picks = []; {PLAYER}.host.pick = (v) => picks.push(v); 0")
    return tab


def tour():
    return ssgviz.animate(gallery.load("first-tour"), k=2)._story


def as_calls(marks):
    """What a canvas would be told in order to draw a figure's marks. Dividers and strikes are left out."""
    for mark in (part for whole in marks for part in getattr(whole, "marks", [whole])):
        if isinstance(mark, Rect):
            yield "roundRect", mark.left, mark.top, mark.width, mark.height, mark.radius
        elif isinstance(mark, Text):
            yield "fillText", mark.text, mark.x, mark.y + 1
        elif isinstance(mark, Polygon):
            yield from (("lineTo" if i else "moveTo", *point) for i, point in enumerate(mark.points))
        elif isinstance(mark, Curve) and mark.ink.width > 1.2:
            start, *bends, end = mark.points
            yield "moveTo", *start
            curves = [("quadraticCurveTo", *bend, *to) for _, bend, to in pieces(start, bends, end)]
            yield from curves or [("lineTo", *end)]


def assert_same_geometry(drawn, marks):
    drawn = [tuple(call[:4] if call[0] == "fillText" else call) for call in drawn]
    for call in as_calls(marks):
        drawn.remove(pytest.approx(call, abs=0.5))  # badges are as wide as the browser measures their text
    assert drawn == []


def test_the_canvas_and_the_figure_have_the_same_geometry(tab, tmp_path):
    states = "".join(State).strip()
    items = [Item(f"node {v}", str(v * 7) * (v % 3)) for v in range(len(states))]
    arcs = (*((v // 2, v) for v in range(1, len(states))), (0, 9), (0, 11), (11, 5))
    picture = Picture((*items, Item("group", "9", members=(5, 11))), arcs, edges=((6, 7),))
    frames = [Frame("", "", states + "f", arcs=((0, 9),), badges={3: "+12"}, folded=f) for f in ((), (12,))]
    layout = lay_out(picture)
    assert layout.bends
    tab.page.emulate_media(reduced_motion="reduce")
    show(tab, tmp_path, Story("", picture, tuple(frames)))
    for step, frame in enumerate(frames):
        tab.player(f"go({step})")
        marks = graph_marks(picture, layout, frame, dict.fromkeys(frame.folded, 1))
        assert_same_geometry(
            tab.page.evaluate(RECORD, tab.page.evaluate_handle(f"{PLAYER}.graph.canvas")), marks
        )


def test_vis_network_finds_each_drawn_node_to_its_ends_and_no_other(tab, tmp_path):
    tab.page.emulate_media(reduced_motion="reduce")
    show(tab, tmp_path, tour())
    for step in (0, 5, 0):  # the cycle is folded at step 5
        tab.player(f"go({step})")
        wrong = tab.page.evaluate(f"""() => {{
          const {{ canvas }} = {PLAYER}.graph;
          const at = (x, y) => canvas.viewport.network.getNodeAt(canvas.viewport.toScreen({{ x, y }}));
          return canvas.items.filter((item) => {{
            const {{ id, x, y, width }} = item;
            const inside = [at(x, y), at(x - width / 2 + 1, y), at(x + width / 2 - 1, y + 13)];
            const outside = [at(x + width / 2 + 6, y), at(x, y + 21)];
            return outside.includes(id) || inside.some((found) => (found === id) !== canvas.isShown(item));
          }});
        }}""")
        assert wrong == []


def test_a_dragged_node_stays_aside_through_the_run(tab, tmp_path):
    mouse = show(tab, tmp_path, tour()).page.mouse
    (x, y), other = tab.spot("b"), tab.spot("g")
    mouse.move(x, y)
    mouse.down()
    mouse.move(x - 150, y + 40, steps=15)
    mouse.up()
    tab.press("ArrowRight", "End")
    assert tab.spot("b") == pytest.approx([x - 150, y + 40], abs=12)
    assert tab.spot("g") == other
    tab.click_node("b")
    assert tab.page.evaluate("picks") == [1]


def test_a_double_click_zooms_and_picks_nothing(browser, tmp_path):
    tab = Tab(browser)  # in a profile of its own, since the clock stops for a whole profile
    show(tab, tmp_path, tour()).page.clock.install()
    tab.page.clock.pause_at(tab.page.evaluate("Date.now() / 1000 + 60"))
    tab.page.mouse.dblclick(*tab.spot("b"))
    tab.page.clock.run_for(2000)
    assert tab.player("graph.canvas.spotlight.size") == 3
    assert tab.page.evaluate("picks") == []
    tab.context.close()


def click(tab, point):
    box = point.bounding_box()
    tab.page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    expect(tab.page.locator(".ssg-clickable")).to_have_count(1)
    tab.page.mouse.down()
    tab.page.mouse.up()


def test_the_guess_chart_grows_with_the_run_and_its_last_point_can_be_clicked(tab, tmp_path):
    story = tour()
    show(tab, tmp_path, story, charts=True).press("]")
    points = tab.page.locator(".ssg-chart").last.locator(".trace").first.locator(".point")
    expect(points).to_have_count(1)
    tab.press("End")
    expect(points).to_have_count(len(story.guesses.points))
    click(tab, points.last)
    expect(tab.caption).to_contain_text("Guess 29 of 37")


def test_a_histogram_invites_a_click_only_on_its_best_guesses(tab, tmp_path):
    story = tour()
    story = replace(
        story, guesses=replace(story.guesses, points=(), histogram=((0.89, 40), (0.96, 90), (1, 7)))
    )
    chart = show(tab, tmp_path, story, charts=True).press("End").page.locator(".ssg-chart").last
    best = chart.locator(".scatterlayer .point")
    expect(best).to_have_count(len(story.guesses.best))
    expect(tab.page.locator(".ssg-charts")).not_to_contain_text("click")
    expect(chart.locator(".nsewdrag")).to_have_css("cursor", "default")
    click(tab, best.first)
    expect(tab.caption).to_contain_text("Guess 1 of")
