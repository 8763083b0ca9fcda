"""The Watch view, uploads and sharing, in the real app."""

import json
import re
from xml.etree import ElementTree

import pytest
from playwright.sync_api import expect

from ssgviz import formats
from tests.brute import SHARED, make, needs_shared

HOSTILE = [
    "<img src=x onerror=alert(1)>",
    "![a](http://example.invalid/a.png)",
    "</script><!--",
    "**b** $x$ :smile: a -> b -- c",
]


def save(folder, instance, name="graph.json"):
    path = folder / name
    path.write_bytes(formats.write(instance, path.suffix))
    return path


def headline(app):
    return app.page.locator(".st-key-result-line")


def test_the_first_screen_is_all_in_view_and_plays_to_the_end(app):
    expect(headline(app)).to_be_hidden()
    for part in (".ssg-graph", ".ssg-caption", ".ssg-bar", ".ssg-controls", ".st-key-k"):
        expect(app.page.locator(part).first).to_be_in_viewport(ratio=1)
    expect(app.page.locator(".ssg-side")).to_be_hidden()
    app.press("ArrowRight").page.get_by_label("Speed").select_option("8")
    app.page.get_by_role("button", name="Play", exact=True).click()
    expect(app.caption).to_contain_text("proven optimum", timeout=60_000)
    expect(headline(app)).to_be_visible()
    expect(app.page.get_by_role("button", name="Play", exact=True)).to_be_visible()


def test_nothing_in_the_player_is_cut_off_or_spills_over(app):
    for width, height in (1366, 768), (1280, 720), (1024, 768), (820, 1180):
        app.page.set_viewport_size({"width": width, "height": height})
        assert app.settle().overflowing() == [], width
        expect(app.page.locator(".ssg-controls")).to_be_in_viewport(ratio=1)


def test_keys_step_and_jump_without_python(tour):
    tour.page.evaluate("WebSocket.prototype.send = () => {}")  # the server hears nothing from here on
    for key, words in [
        ("PageDown", "reach one another"), ("ArrowRight", "1 + 3 + 2 = 6"), ("]", "Guess 1 of 37"),
        ("ArrowDown", "the sources"), ("]", "Guess 4 of 37"), ("PageUp", "first guess ends at 25"),
        ("Home", "Find the heaviest"),
    ]:  # fmt: skip
        tour.page.keyboard.press(key)
        expect(tour.caption).to_contain_text(words)
    tour.page.get_by_label("Step", exact=True).fill("3")
    assert tour.states().keys() == {*"abfghij", "c+d+e"}
    expect(tour.page.locator(".ssg-pseudocode [aria-current=true]")).to_have_text("condense the graph")


def test_a_click_on_the_chart_replays_that_guess(tour):
    point = tour.press("End").page.locator(".ssg-chart").nth(1).locator(".point").nth(1)
    point.hover(force=True)
    number = re.search(r"guess (\d+)", tour.page.locator(".hovertext").text_content())[1]
    point.click(force=True)
    expect(tour.caption).to_contain_text(f"Guess {number} of 37")
    tour.press("End")
    expect(tour.caption).to_contain_text("the best stays")
    tour.press("Escape")
    expect(tour.caption).to_contain_text("The proven optimum")


def test_predicting_pauses_and_explains(tour):
    tour.press("q", "+", "+", "+", " ")
    expect(tour.caption).to_contain_text("Which source is tried next?")
    tour.click_node("b")
    expect(tour.caption).to_contain_text("Not b.")
    tour.press("ArrowLeft", "ArrowRight", "1")
    expect(tour.caption).to_contain_text("Right.")
    score = tour.page.locator("[title^=Predict]")
    expect(score).to_have_text("Predict: 0 of 1 right")  # a second answer to one question does not count
    tour.press("q", "q", "1")
    expect(score).to_have_text("Predict: 1 of 1 right")


def test_an_upload_is_described_played_and_downloaded(app, tmp_path):
    instance = make({"deploy": 4, "build": 3, "test": 2, "docs": 6}, "deploy>build build>test test>build", 10)
    app.upload(save(tmp_path, instance, "tasks.graphml"))
    report = app.page.locator(".st-key-upload-report")
    expect(report).to_contain_text("Taking deploy requires build.")
    app.press("End")
    assert app.states() == {"deploy": "i", "build": "i", "test": "i", "docs": "o"}
    app.page.get_by_role("button", name="Turn arcs round").click()
    expect(report).to_contain_text("Taking build requires deploy.")
    expect(headline(app)).to_contain_text("10 of 10")
    app.page.get_by_role("button", name="Download", exact=True).click()
    assert set(json.loads(app.download("The result, as JSON"))["nodes"]) == {"deploy", "docs"}


def test_an_edited_upload_outlives_another_of_the_same_name(app, tmp_path):
    path = save(tmp_path, make({"a": 1, "b": 2}, "a>b", 9))
    app.upload(path).view("Watch")
    text = app.press("t").page.locator(".ssg-text-pane textarea")
    text.fill(text.input_value() + "\nmine: 5")
    app.settle().click("Close")
    app.view("Watch").upload(path)
    expect(headline(app)).to_contain_text("3 of 9")
    app.choose("source", re.compile(r"^graph\.json$"))
    expect(headline(app)).to_contain_text("8 of 9")


def test_bad_input_gets_a_message_and_the_graph_stays(tour, tmp_path):
    path = tmp_path / "cut.json"
    path.write_text('{"format": "ssgviz", "nodes": [{"id": "a", "wei', "utf-8")
    tour.upload(path)
    expect(tour.page.get_by_role("alert")).to_contain_text("cut.json")
    tour.enter("budget", "-4")
    expect(tour.page.get_by_text("must be above 0")).to_be_visible()
    expect(headline(tour)).to_contain_text("28 of 28")


def test_a_file_without_weights_is_offered_weight_one(tour, tmp_path):
    path = tmp_path / "arcs.csv"
    path.write_text("Source,Target,Weight\na,b,50\nb,c,70\n", "utf-8")
    tour.upload(path)
    expect(headline(tour)).to_contain_text("28 of 28")
    tour.page.get_by_role("button", name="Give each node weight 1").click()
    expect(headline(tour)).to_contain_text("1 of 1.5")


def test_names_stay_text(app, tmp_path):
    app.upload(save(tmp_path, make(dict.fromkeys(HOSTILE, 1), [tuple(HOSTILE[:2])], 4), "*_[x]_*.json"))
    assert list(app.states()) == HOSTILE
    app.view("Plan")
    app.page.get_by_role("button", name="Pin **b**").wait_for()
    shown = app.page.locator("[data-testid=stMain]").inner_text().replace("\u2060", "")
    assert all(name in shown for name in (*HOSTILE, "*_[x]_*.json"))
    assert app.page.locator("[data-testid=stMain] :is(img, a[href*=example], .katex)").count() == 0


def test_the_tree_programme_lights_a_set_for_a_cell(app):
    app.choose("source", "The paper's weighted tree").press("ArrowRight", "ArrowRight", "ArrowRight")
    app.page.get_by_role("button", name=re.compile("reaches 3$")).first.click()
    assert {name for name, state in app.states().items() if state == "i"} == {"v4", "v5"}


def test_a_link_restores_the_run_and_a_figure_shows_its_step(tour, server):
    tour.problem("Maximal SSG").enter("k", 1).enter("budget", "40%")
    tour.press("End").page.get_by_label("Replay guess number").fill("7")
    tour.page.keyboard.press("Enter")
    expect(tour.caption).to_contain_text("Guess 7 of 9")
    caption = tour.press("ArrowRight").caption.inner_text()
    tour.page.get_by_role("button", name="Share or export").click()
    link = tour.page.get_by_label("The link", exact=True).input_value()
    assert caption[:40] in " ".join(ElementTree.fromstring(tour.download("SVG")).itertext())
    tour.page.evaluate("localStorage.clear(); sessionStorage.clear()")
    tour.open(link)
    expect(tour.caption).to_have_text(caption)
    tour.open(link[:-20])
    expect(tour.page.get_by_role("alert")).to_contain_text("damaged or cut off")


def test_settings_survive_a_reload(app, server):
    app.choose("source", "Raising k").page.keyboard.press("p")  # the list has given up the keys
    expect(app.page.locator(".ssg-projector")).to_be_visible()
    app.press("Escape").enter("k", 1).press("ArrowRight", "ArrowRight")
    app.open(server.url)
    expect(app.caption).to_contain_text("Guess 1 of 9")
    expect(headline(app)).to_contain_text("40 of 42")


def test_a_large_graph_can_be_searched(app, tmp_path):
    names = [f"task {i}" for i in range(600)]
    app.upload(
        save(tmp_path, make(dict.fromkeys(names, 1), [(names[i], names[i // 2]) for i in range(1, 600)], 9))
    )
    expect(headline(app)).to_contain_text("9 of 9")
    far = app.player("graph.canvas.viewport.scale")
    app.press("End", "/").page.keyboard.type("task 417\n")
    expect(app.caption).to_contain_text("task 417")
    assert far < 0.6 < app.player("graph.closeUp.canvas.viewport.scale")
    assert app.player("graph.closeUp.canvas.items[0].name") == "task 417"


@needs_shared
@pytest.mark.parametrize(("name", "weights"), [("j301_1.sm", (63, 57)), ("j1201_1.sm", (266, 257))])
def test_real_project_files(app, name, weights):
    app.upload(SHARED / "psplib" / name).enter("budget", "40%").enter("k", 2)
    expect(headline(app)).to_contain_text(f"Answer: {weights[0]} of")
    app.problem("Maximal SSG")
    expect(headline(app)).to_contain_text(re.compile(f"Answer: {weights[1]} of.*proven optimal"))
