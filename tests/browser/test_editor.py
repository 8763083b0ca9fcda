"""The editor, worked by mouse, keyboard and finger in a real browser."""

import math

import pytest
from playwright.sync_api import expect

from ssgviz.gallery.generators import generate
from ssgviz.session import drawing
from tests.browser.driver import Server, Tab
from tests.browser.hands import Hands


@pytest.fixture(scope="module")
def shared_tab(browser, server):
    """Loading the app takes longer than most of these tests, so each starts a graph in the same tab."""
    tab = Tab(browser)
    yield tab.open(server.url)
    tab.context.close()


@pytest.fixture
def hands(shared_tab):
    yield Hands(shared_tab.view("Watch"))
    faults = shared_tab.faults + shared_tab.page.locator("[data-testid=stException]").all_inner_texts()
    shared_tab.faults.clear()
    assert faults == []


def watched(hands):
    """Return the graph that the server has solved, with its nodes' places."""
    hands.delivered()
    picture = hands.tab.player("story.picture")
    nodes = [node for node in picture["nodes"] if "members" not in node]
    arcs = {(nodes[arc["from"]]["name"], nodes[arc["to"]]["name"]) for arc in picture["edges"]}
    return [(node["name"], node["weight"]) for node in nodes], arcs, [[n["x"], n["y"]] for n in nodes]


def test_a_cycle_drawn_by_mouse_alone_plays_to_the_end(hands):
    hands.start_blank().add(300, 80)
    hands.link("a", (180, 220))
    hands.tool("Weight up")
    hands.link("b", (420, 220))
    hands.link("a", "c")
    hands.tool("Reverse")
    hands.add(600, 80)
    for _ in range(4):
        hands.tool("Weight up")
    hands.link("d", "a")
    hands.link("d", (650, 400))
    hands.tool("Delete")
    others = hands.places()
    hands.drag(hands.spot("d"), hands.at(560, 120))
    assert hands.places() == others | {"d": pytest.approx(hands.at(560, 120), abs=2)}

    drawn = [[hands.box(name)["x"], hands.box(name)["y"]] for name in "abcd"]
    nodes, arcs, places = watched(hands)
    assert nodes == [("a", "1"), ("b", "2"), ("c", "1"), ("d", "5")]
    assert arcs == {("a", "b"), ("b", "c"), ("c", "a"), ("d", "a")}
    assert places == drawn
    hands.tab.press("Home", "ArrowRight")
    hands.page.get_by_label("Speed").select_option(
        index=hands.page.get_by_label("Speed").locator("option").count() - 1
    )
    hands.page.get_by_role("button", name="Play", exact=True).click()
    hands.page.wait_for_function("(bar => bar.value === bar.max)(document.querySelector('.ssg-scrubber'))")
    expect(hands.page.get_by_text("Answer: 4 of 4.5")).to_be_visible()


def test_a_graph_typed_by_keyboard_alone_keeps_every_digit(hands):
    hands.page.get_by_role("button", name="Draw", exact=True).press("Enter")
    hands.page.get_by_text("Double-click anywhere").wait_for()
    for _ in range(40):
        if hands.text.evaluate("(area) => area === document.activeElement"):
            break
        hands.keyboard.press("Tab")
    hands.keyboard.press("ControlOrMeta+a")
    hands.type("budget=7\nz: 9007199254740993\nr c: 0.10 # cheap\nz -> r c -> y\ny: 3e2")
    hands.delivered()
    assert hands.tab.widget("budget").locator("input").input_value() == "7"
    expect(hands.tab.widget("budget")).to_contain_text("741,293.1")
    hands.tab.enter("budget", "40%")
    expect(hands.text).to_have_value(
        "budget = 40%\nz: 9007199254740993\nr c: 0.10 # cheap\nz -> r c -> y\ny: 3e2"
    )
    nodes, arcs, _ = watched(hands)
    assert [name for name, _ in nodes] == ["z", "r c", "y"]
    assert arcs == {("z", "r c"), ("r c", "y")}


def test_twenty_edits_with_no_pause_outlive_a_reload(hands):
    hands.start_blank()
    names = "abcdefghij"
    for place in range(10):
        hands.add(90 + place % 5 * 140, 120 + place // 5 * 200)
        hands.type(str(place + 2))
    text, places = hands.text.input_value(), hands.ask("[...editor.saved.places]")
    steps = hands.ask("editor.graph.get('steps').past.length")
    hands.keyboard.type("5")
    hands.page.reload()
    hands.text.wait_for()
    hands.delivered()
    weights = {name: str(place + 2) for place, name in enumerate(names)} | {"j": "115"}
    assert hands.graph() == (weights, [])
    assert hands.ask("[...editor.sketched.places]") == places
    expect(hands.tab.widget("budget")).to_contain_text("169")
    assert hands.ask("editor.graph.get('steps').past.length") == steps == 20
    hands.tab.click("Undo")
    assert hands.graph()[0]["j"] == "1"
    hands.tab.click("Redo")
    assert hands.text.input_value() == text.replace("j: 11", "j: 115")


def test_an_edit_outlives_leaving_at_once(hands):
    hands.tab.choose("source", "A first tour")
    example = hands.open_text().graph()
    hands.mouse.click(*hands.spot("a"))
    hands.type("123")
    nodes, _, _ = watched(hands)
    assert nodes[0] == ("a", "123")

    hands.keyboard.press("Enter")
    hands.tab.click("Undo")
    assert hands.graph() == example
    # This edit is held back, so it arrives after another graph has been opened.
    hands.delivered().page.evaluate("window.ssgvizMail.clicked = Date.now() + 60_000")
    hands.add(60, 60)
    hands.tab.choose("source", "tournament")
    assert "k" not in hands.delivered().graph()[0]
    hands.tab.choose("source", "(edited)")
    assert hands.graph()[0] == example[0] | {"k": "1"}


def test_edits_made_while_the_server_is_down_arrive(browser):
    tab, server = Tab(browser), Server()
    with server:
        hands = Hands(tab.open(server.url).view("Watch")).start_blank()
        hands.add(200, 100)
        hands.delivered()
    hands.link("a", (400, 300))
    hands.type("41")
    places = hands.places()
    with server:
        expect(tab.widget("budget")).to_contain_text("weigh 42", timeout=60_000)
        assert hands.delivered().graph() == ({"a": "1", "b": "41"}, [("a", "b")])
        assert hands.places() == places
    tab.context.close()
    assert [fault for fault in tab.faults if "ssgviz-" in fault] == []


def test_the_text_and_the_canvas_keep_in_step(hands):
    hands.start_blank().paste("# plan\nx -> y -> z  # in turn\nx: 1\ny: 2 # two\nz: 3\n")
    graph, places = hands.delivered().graph(), hands.places()
    assert places["x"][1] < places["y"][1] < places["z"][1], "a pasted graph is laid out"

    centre = [hands.box("y")[axis] for axis in "xy"]
    # A rename, by way of an empty name and another node's.
    for key in ("ArrowUp", "ArrowUp", "Delete"):
        hands.keyboard.press(key)
    expect(hands.page.locator("#ssg-fault")).to_have_text("Line 4: a line starts with a name.")
    hands.type("z")
    expect(hands.page.locator("#ssg-fault")).to_contain_text("already on line 5")
    assert (hands.graph(), hands.places()) == (graph, places)
    hands.type("ip")
    assert hands.text.input_value() == "# plan\nx -> zip -> z # in turn\nx: 1\nzip: 2 # two\nz: 3\n"
    assert [hands.box("zip")[axis] for axis in "xy"] == centre

    hands.click_arc("x", "zip")
    hands.keyboard.press("r")
    hands.mouse.click(*hands.spot("zip"))
    hands.keyboard.press("F2")
    hands.type("cr", "-1")
    expect(hands.page.locator(".ssg-notice")).to_have_text("The weight cannot be negative.")
    hands.keyboard.press("Escape")
    hands.keyboard.down("Shift")
    hands.drag(hands.at(20, places["y"][1] - hands.at(0, 0)[1] + 40), hands.at(700, 600))
    hands.keyboard.up("Shift")
    hands.type("8\nc")
    assert hands.text.input_value() == "# plan\ncr -> x # in turn\ncr -> z\nx: 1\ncr: 8 # two\nz: 8\n"
    expect(hands.page.get_by_role("dialog")).to_have_count(0)

    hands.text.press("ControlOrMeta+End")
    hands.type("z -> new")
    hands.tool("Add “new” with weight 1")
    assert ("z", "new") in hands.graph()[1]
    for _ in range(12):
        hands.keyboard.press("ControlOrMeta+z")
    assert hands.graph() == ({}, [])


def test_arcs_keep_clear_of_nodes_and_of_each_other(hands):
    rows = [f'{name}: 1 #@ {{"x": 0, "y": {80 * row}}}' for row, name in enumerate("pqrs")]
    hands.start_blank().paste("\n".join([*rows, "p -> s", "q -> r -> q"]))
    hands.delivered()
    far, down, up = hands.ask("editor.sketched.picture.edges.map(({ via }) => via)")
    curve = hands.page.evaluate(
        """(points) => {
          const path = document.createElementNS("http://www.w3.org/2000/svg", "path");
          const middle = (i) => [0, 1].map((axis) => (points[i][axis] + points[i + 1][axis]) / 2);
          const stop = (i) => (i < points.length - 2 ? middle(i) : points.at(-1));
          const pieces = points.slice(1, -1).map((point, i) => `Q${point} ${stop(i + 1)}`);
          path.setAttribute("d", `M${points[0]}${pieces.join("")}`);
          const along = (_, i) => path.getPointAtLength((path.getTotalLength() * i) / 49);
          return Array.from({ length: 50 }, along).map(({ x, y }) => [x, y]);
        }""",
        [[0, 15], *far, [0, 225]],
    )
    assert min(math.dist(point, (x, y)) for point in curve for x in (-10, 10) for y in (80, 160)) > 15
    assert down[0][0] * up[0][0] < -50

    hands.delivered().drag(hands.spot("p"), hands.spot("s"))
    p, s = hands.delivered().box("p"), hands.box("s")
    assert abs(p["y"] - s["y"]) > 30 or abs(p["x"] - s["x"]) > p["width"]

    hands.tool("Tidy")
    assert hands.delivered().box("p")["y"] < hands.box("s")["y"] and not hands.ask("editor.saved.places.size")


def test_generating_and_the_limit_on_size(hands, tmp_path):
    hands.start_blank().page.get_by_text("Generate a graph").click()
    for size in (12, 7):  # the form stays open for the next
        hands.page.locator(".st-key-generator-size input").fill(str(size))
        hands.page.get_by_role("button", name="Generate", exact=True).press("Enter")
        expect(hands.page.locator(".ssg-counts")).to_contain_text(f"{size} nodes")
    assert hands.graph()[1] == list(generate("dag", 7).arcs)

    lines = "".join(f"n{v}: 1\n" for v in range(drawing.LIMITS["nodes"] + 1))
    hands.text.evaluate(
        "(area, text) => { area.value = text; area.dispatchEvent(new Event('input')); }", lines
    )
    expect(hands.page.locator(".ssg-notice")).to_contain_text("more than can be drawn")
    assert len(hands.graph()[0]) == hands.text.input_value().count(":") == 7
    (tmp_path / "large.txt").write_text(lines, encoding="utf-8")
    hands.tab.upload(tmp_path / "large.txt")
    expect(hands.page.locator(".ssg-note")).to_contain_text("of the 3,001 nodes are drawn")
    expect(hands.text).to_be_hidden()


def test_a_finger_draws(hands):
    tab = hands.start_blank().tab
    device = tab.context.new_cdp_session(tab.page)

    def touch(*points, time):
        for kind, point in [
            ("touchStart", points[0]),
            *(("touchMove", p) for p in points[1:]),
            ("touchEnd", ()),
        ]:
            fingers = [dict(zip("xy", point, strict=True))] if point else []
            device.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": fingers, "timestamp": time})

    now = tab.page.evaluate("Date.now() / 1000")
    touch(hands.at(200, 100), time=now)
    touch(hands.at(200, 100), time=now + 0.15)
    touch(hands.spot("a", 18), hands.at(220, 200), hands.at(250, 300), time=now + 1)
    assert hands.graph() == ({"a": "1", "b": "1"}, [("a", "b")])
