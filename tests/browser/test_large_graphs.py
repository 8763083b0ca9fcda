"""A run on a graph too large to read: close-ups, folding by a column, and a phone."""

import re
from dataclasses import replace

import pytest
from playwright.sync_api import expect

import ssgviz
from benchmarks._instances import sparse_dag
from ssgviz.export.figure.closeup import close_up
from ssgviz.export.figure.graph import graph_marks
from ssgviz.layout.layout import lay_out
from ssgviz.story.folding import foldings
from ssgviz.story.subject import subject_of
from tests.browser.driver import PLAYER, Tab
from tests.browser.test_graph import RECORD, assert_same_geometry, show, tour
from tests.brute import SHARED

APP = {"width": 1050, "height": 600}  # the room that the app leaves the player at 1366×768

# For each step: the caption, and the size in pixels of each bold text that is painted wholly on a canvas.
PAINTED = f"""() => {{
  const player = {PLAYER};
  const {{ prototype }} = CanvasRenderingContext2D;
  const {{ fillText }} = prototype;
  let sizes;
  prototype.fillText = function (text, x, y) {{
    const [to, font] = [this.getTransform(), /^bold ([\\d.]+)px/.exec(this.font)];
    const at = to.transformPoint({{ x, y }});
    const half = font && (this.measureText(text).width * to.a) / 2;
    const {{ width, height, offsetParent }} = this.canvas;
    if (font && offsetParent && half <= at.x && at.x + half <= width && 8 <= at.y && at.y + 8 <= height)
      sizes[text] = Math.max(sizes[text] ?? 0, (font[1] * to.a) / devicePixelRatio);
  }};
  const steps = player.timeline.frames.map((_, step) => {{
    sizes = {{}};
    player.go(step);
    return [player.caption.root.textContent, sizes];
  }});
  prototype.fillText = fillText;
  return steps;
}}"""


@pytest.fixture(scope="module")
def plan():
    """A run on 90 tasks in five epics, whose names differ only at their ends."""
    graph = sparse_dag(90)
    nodes = [
        replace(node, label=f"Move the old shop to the cloud (part {v})", columns={"Epic": f"Epic {v % 5}"})
        for v, node in enumerate(graph.nodes)
    ]
    instance = replace(graph, nodes=tuple(nodes))
    return instance, ssgviz.animate(instance, method="scheme", k=1)._story


def assert_readable(tab, instance):
    tab.page.emulate_media(reduced_motion="reduce")
    written = {f"#{node.name}" if node.name.isdigit() else node.name: node.name for node in instance.nodes}
    pattern = "|".join(map(re.escape, sorted(written, key=len, reverse=True)))
    checked = 0
    for caption, sizes in tab.page.evaluate(PAINTED):
        for name in re.findall(rf"(?<!\w)(?:{pattern})(?!\w)", caption):
            assert sizes.get(written[name], 0) >= 11.99, (name, caption)
            checked += 1
    assert checked > 10


@pytest.mark.parametrize("name", ["plans/backlog.csv", "psplib/j1201_1.sm", "psplib/RG300_1.rcp"])
def test_every_node_that_a_caption_names_can_be_read_in_a_real_file(tab, tmp_path, name):
    if not (SHARED / name).exists():
        pytest.skip("the file is not here")
    instance = ssgviz.read(SHARED / name).with_budget("40%")
    tab.page.set_viewport_size(APP)
    assert_readable(show(tab, tmp_path, ssgviz.animate(instance, method="scheme", k=2)._story), instance)


def test_long_names_can_be_read_and_the_whole_graph_is_one_key_away(tab, tmp_path, plan):
    instance, story = plan
    tab.page.set_viewport_size(APP)
    assert_readable(show(tab, tmp_path, story), instance)
    tab.player("go(4)")
    first = instance.nodes[story.frames[4].about[0]].name
    tab.click_node(first)
    assert tab.page.evaluate("picks") == [story.frames[4].about[0]]
    near, small = tab.page.locator(".ssg-close-up"), tab.player("graph.canvas.viewport.scale")
    tab.press("f", "ArrowRight")
    expect(near).to_be_hidden()
    assert tab.player("graph.canvas.viewport.scale") > 1.5 * small
    tab.press("f")
    expect(near).to_be_visible()


def test_a_named_node_is_enlarged_where_the_whole_graph_is_nearly_readable(tab, tmp_path):
    graph = sparse_dag(40)
    graph = replace(graph, nodes=tuple(replace(node, label=f"t{v}") for v, node in enumerate(graph.nodes)))
    show(tab, tmp_path, ssgviz.animate(graph, method="scheme", k=1)._story)
    area = tab.player("graph.canvas.area")
    height = (area["bottom"] - area["top"] + 32) * 11 / 16
    tab.page.add_style_tag(content=f".ssg-graph {{ flex: none; height: {height}px }}")
    assert_readable(tab.settle(), graph)
    assert tab.player("graph.closeUp") is None


def test_the_close_up_and_its_figure_have_the_same_geometry(tab, tmp_path, plan):
    _, story = plan
    plain = tuple(replace(item, share=None) for item in story.picture.items)  # a canvas draws a pie as an arc
    story = replace(story, picture=replace(story.picture, items=plain))
    tab.page.emulate_media(reduced_motion="reduce")
    show(tab, tmp_path, story)
    steps = [step for step, frame in enumerate(story.frames) if subject_of(story.picture, frame).items]
    assert len(steps) >= 12
    for step in steps[:12]:
        tab.player(f"go({step})")
        size = (tab.player(f"graph.closeUp.canvas.surface.client{side}") for side in ("Width", "Height"))
        near = close_up(story.picture, story.frames[step], *size)
        assert tab.player("graph.closeUp.title.textContent") == near.title
        drawn = tab.page.evaluate(RECORD, tab.page.evaluate_handle(f"{PLAYER}.graph.closeUp.canvas"))
        assert_same_geometry(
            drawn, graph_marks(near.picture, near.layout, near.frame, {}, indirect=near.indirect)
        )


def test_a_graph_folds_by_a_column_and_a_group_opens(tab, tmp_path, plan):
    instance, story = plan
    show(tab, tmp_path, story).press("End").page.get_by_label("Fold by a column").select_option("Epic")
    folding = foldings(story.picture)["Epic"]
    marks = graph_marks(folding.picture, lay_out(folding.picture), folding.frame(story.frames[-1]), {})
    assert_same_geometry(tab.page.evaluate(RECORD, tab.page.evaluate_handle(f"{PLAYER}.graph.folded")), marks)
    expect(tab.page.locator(".ssg-legend")).to_contain_text("some in the set")
    tab.click_node("Epic 3")
    expect(tab.page.locator(".ssg-close-title")).to_contain_text("Epic 3")
    assert {instance.nodes[v].columns["Epic"] for v in tab.player("graph.closeUp.items")} == {"Epic 3"}
    assert tab.player("graph.unshared()") == ["the groups that you opened or closed"]


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_a_phone_has_the_run_on_one_screen_and_works_by_touch(browser, tmp_path, plan, scheme):
    tab = Tab(browser, 390, 844, has_touch=True, is_mobile=True, color_scheme=scheme)
    show(tab, tmp_path, tour() if scheme == "light" else plan[1])
    for part in (".ssg-tools", ".ssg-graph", ".ssg-caption", ".ssg-bar", ".ssg-controls"):
        expect(tab.page.locator(part).first).to_be_in_viewport(ratio=1)
    assert tab.page.evaluate("document.documentElement.scrollWidth") == 390
    forward = tab.page.get_by_label("Next step", exact=True)
    assert min(forward.bounding_box()[side] for side in ("width", "height")) >= 40
    forward.tap()
    expect(tab.page.locator(".ssg-counter")).to_contain_text("2 /")
    if scheme == "light":
        tab.page.touchscreen.tap(*tab.spot("b"))
        tab.page.wait_for_function("() => picks.join() === '1'")
    else:
        assert_readable(tab, plan[0])
    assert tab.faults == []
    tab.context.close()


@pytest.mark.parametrize("density", [1, 2])
def test_an_overview_that_has_just_shrunk_is_painted_as_vis_network_paints_it(browser, tmp_path, density):
    tab = Tab(browser, device_scale_factor=density, reduced_motion="reduce")
    show(tab, tmp_path, ssgviz.animate(sparse_dag(200), k=0)._story)
    ours, theirs = tab.page.evaluate(
        f"""() => {{
          const {{ graph, timeline }} = {PLAYER};
          const pixels = () => graph.canvas.surface.querySelector("canvas").toDataURL();
          {PLAYER}.go(timeline.frames.findIndex(({{ about }}) => about));
          const ours = graph.closeUp && pixels();
          graph.canvas.viewport.network.redraw();
          return [ours, pixels()];
        }}"""
    )
    tab.context.close()
    assert hash(ours) == hash(theirs)
