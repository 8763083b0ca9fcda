"""Work in a real browser's store: two tabs, a closed tab, a restart, a store that fails, and version 1's."""

import io
import json
import random
import zipfile
from pathlib import Path

import pytest
from playwright.sync_api import expect

from ssgviz import formats
from tests.browser.driver import Server, Tab
from tests.browser.hands import Hands
from tests.brute import make

RELEASED = json.loads((Path(__file__).parents[1] / "saved" / "browser-1.json").read_text("utf-8"))


def saved(folder, name, instance):
    (path := folder / name).write_bytes(formats.write(instance, ".json"))
    return path


def second_tab(first, url):
    return Tab(None, context=first.context).open(url)


def all_work(tab):
    """Return each file of the download of all work, by its name."""
    tab.view("Watch").click("Download, rename, remove…")
    archive = zipfile.ZipFile(io.BytesIO(tab.download("Download all my work")))
    tab.page.get_by_role("dialog").get_by_role("button", name="Close").click()
    tab.settle().page.get_by_role("dialog").wait_for(state="detached")
    return {name: json.loads(archive.read(name)) for name in archive.namelist()}


def graphs_in(files):
    documents = [document for name, document in files.items() if name.startswith("graphs/")]
    return [{node["id"]: node["weight"] for node in document["nodes"]} for document in documents]


def test_a_closed_tabs_work_outlives_a_click_in_an_older_tab(app, server):
    other = second_tab(app, server.url)
    Hands(other.view("Watch")).start_blank().add(200, 100)
    other.view("Watch").add_scene("From the other tab").page.close()
    app.problem("Maximal SSG")
    app.page.goto("about:blank")
    files = all_work(app.open(server.url))
    assert graphs_in(files) == [{"a": 1}]
    assert [scene["note"] for scene in files["lecture.json"]["scenes"]] == ["From the other tab"]


def test_tabs_take_each_others_edits_and_share_the_undo_history(app, server):
    here = Hands(app.view("Watch")).start_blank()
    here.add(200, 100)
    there = Hands(second_tab(here.delivered().tab, server.url))
    there.add(400, 300)
    expect(here.page.locator(".ssg-counts")).to_contain_text("2 nodes")
    here.delivered().tool("Undo")
    expect(there.page.locator(".ssg-counts")).to_contain_text("1 node")
    assert graphs_in(all_work(there.delivered().tab)) == [{"a": 1}]
    there.page.close()


def test_if_two_tabs_edit_one_graph_unaware_both_versions_survive(app, server):
    here = Hands(app.view("Watch")).start_blank()
    here.add(200, 100)
    there = Hands(second_tab(here.delivered().tab, server.url))
    app.page.evaluate("window.ssgvizMail.link.store.channel.onmessage = null")  # as in a frozen tab
    there.paste("theirs: 2\n")
    there.delivered().page.close()
    here.paste("ours: 3\n")
    assert sorted(map(str, graphs_in(all_work(here.delivered().tab)))) == ["{'ours': 3}", "{'theirs': 2}"]
    app.choose("source", "My graph (other version)")
    assert here.graph()[0] == {"theirs": "2"}


def test_one_history_holds_a_mark_a_rename_and_a_budget_and_needs_no_server(app, server, tmp_path):
    app.upload(saved(tmp_path, "a.json", make({"a": 3, "b": 1}, budget=4))).pin("a")
    hands = Hands(app.view("Watch"))
    hands.mouse.click(*hands.spot("a"))
    hands.keyboard.type("z\n")
    hands.add(60, 60)
    assert list(hands.delivered().graph()[0]) == ["z", "b", "a"]
    assert all_work(app)["marks/1 a.json"]["scenes"][0]["pin"] == ["z"]
    app.enter("budget", 3).context.set_offline(True)
    for _ in range(3):
        hands.keyboard.press("ControlOrMeta+z")
    assert hands.graph()[0] == {"a": "3", "b": "1"}
    assert "budget = 4" in hands.text.input_value()
    app.context.set_offline(False)
    app.view("Explore").click("Undo")
    expect(app.page.get_by_role("button", name="Pin a")).to_have_attribute("aria-pressed", "false")
    app.click("Redo")
    expect(app.page.get_by_role("button", name="Pin a")).to_have_attribute("aria-pressed", "true")


def test_undo_in_a_new_graph_brings_back_no_other(app):
    hands = Hands(app.view("Watch")).start_blank()
    hands.add(200, 100)
    hands.delivered().tab.click("Download, rename, remove…").click("Remove")
    hands.start_blank()
    expect(app.page.locator(".ssg-history")).to_be_hidden()


@pytest.mark.parametrize(
    ("fault", "says"),
    [
        ("IDBObjectStore.prototype.put = function () { fail(this.transaction); }", "storage is full"),
        (
            "IDBFactory.prototype.open = () => { throw new DOMException('', 'SecurityError'); }",
            "does not let",
        ),
    ],
)
def test_a_store_that_fails_says_so_and_offers_the_download(tab, server, tmp_path, fault, says):
    tab.page.add_init_script(
        """const fail = (transaction) => {
          Object.defineProperty(transaction, "error", { value: new DOMException("", "QuotaExceededError") });
          transaction.abort();
        };"""
        + fault
    )
    tab.open(server.url).upload(saved(tmp_path, "a.json", make({"a": 3}, budget=3)))
    expect(tab.widget("store-trouble")).to_contain_text(says)
    assert zipfile.ZipFile(io.BytesIO(tab.download("Download all my work"))).namelist() == [
        "records.json",
        "graphs/1 a.json",
    ]


def test_what_version_1_stored_is_taken_over_whole_and_once(tab, server):
    """An upload, a scene, a changed reduction, and a drawing whose last node the server never heard of."""
    tab.page.goto(server.url + "_stcore/health")
    tab.page.evaluate("(items) => Object.assign(localStorage, items)", RELEASED)
    hands = Hands(tab.open(server.url).open(server.url))
    assert hands.graph() == ({"a": "1", "b": "7", "c": "1"}, [("a", "b")])
    expect(tab.widget("budget").locator("input")).to_have_value("90%")
    hands.tool("Undo")
    assert list(hands.delivered().graph()[0]) == ["a", "b"]
    files = all_work(tab)
    assert graphs_in(files) == [{"a": 1, "b": 7}, {"api": 4, "web": 6, "docs": 2}]
    assert files["marks/1 My graph.json"]["scenes"][0]["pin"] == ["b"]
    assert [(scene["note"], scene["step"]) for scene in files["lecture.json"]["scenes"]] == [("The plan", 3)]
    assert any("B + 1" in frame["caption"] for frame in tab.view("Reductions").player("timeline.run"))
    assert {"3", "5", "8"} <= {node["weight"] for node in tab.player("story.picture.nodes")}


def test_after_a_restart_the_first_click_upload_and_download_work(browser, tmp_path):
    tab, server = Tab(browser), Server()
    with server:
        caption = tab.open(server.url).choose("source", "A first tour").press("]", "]").caption.inner_text()
    with server:
        expect(tab.reconnected().caption).to_have_text(caption)
        tab.enter("budget", 20).press("End")
        expect(tab.widget("result-line")).to_contain_text("of 20")
    with server:
        tab.reconnected().click("Download")
        assert json.loads(tab.download("The result, as JSON"))["budget"] == 20
        tab.page.keyboard.press("Escape")
    with server:
        tab.reconnected().upload(saved(tmp_path, "a.json", make({"a": 3}, budget=4)))
        expect(tab.widget("result-line")).to_contain_text("3 of 4")
    tab.context.close()


class Walk:
    """Does things at random in two tabs, and notes what it has made. A graph is named after a node."""

    def __init__(self, browser, server, folder, seed):
        self.server, self.folder, self.rng = server, folder, random.Random(seed)
        first = Tab(browser).open(server.url)
        self.tabs = [first, second_tab(first, server.url)]
        self.graphs, self.budgets, self.pins, self.scenes = {}, {}, {}, []

    def step(self, move):
        self.at = self.rng.randrange(2)
        self.tabs[self.at].page.bring_to_front()
        getattr(self, move)(self.tabs[self.at].settle())

    def some_graph(self, tab, view):
        name = self.rng.choice(list(self.graphs))
        tab.view(view).choose("source", f"{name}.json")
        return name

    def upload(self, tab):
        name = f"g{len(self.graphs)}"
        tab.view("Watch").upload(saved(self.folder, f"{name}.json", make({name: 1}, budget=50)))
        self.graphs[name], self.budgets[name] = {name: 1}, 50

    def edit(self, tab):
        name, hands = self.some_graph(tab, "Watch"), Hands(tab).open_text()
        node, weight = f"n{len(self.graphs[name])}", self.rng.randrange(1, 9)
        hands.text.press("ControlOrMeta+End")
        hands.keyboard.insert_text(f"\n{node}: {weight}")
        self.graphs[name][node] = weight

    def budget(self, tab):
        name = self.some_graph(tab, "Watch")
        self.budgets[name] = self.rng.randrange(51, 99)
        tab.enter("budget", self.budgets[name])

    def pin(self, tab):
        name = self.some_graph(tab, "Watch")
        if name not in self.pins:
            tab.pin(name)
            self.pins[name] = [name]

    def scene(self, tab):
        self.scenes.append(f"scene {len(self.scenes)}")
        tab.view("Watch").add_scene(self.scenes[-1])

    def reload(self, tab):
        tab.open(self.server.url)

    def close(self, tab):
        tab.page.close()
        self.tabs[self.at] = second_tab(tab, self.server.url)

    def restart(self, _):
        self.server.restart()
        for tab in self.tabs:
            tab.reconnected()


def test_a_random_walk_loses_nothing(browser, tmp_path, request):
    moves = [
        "upload",
        "edit",
        "edit",
        "edit",
        "budget",
        "pin",
        "scene",
        "scene",
        "reload",
        "close",
        "restart",
    ]
    seed, rounds = request.config.getoption("--walk")
    with Server() as server:
        walk = Walk(browser, server, tmp_path, seed)
        for move in ["upload", *walk.rng.sample(moves * rounds, len(moves) * rounds)]:
            walk.step(move)
        last = second_tab(walk.tabs[0].settle(), server.url)
        files = all_work(last)
        last.context.close()
    documents = {doc["nodes"][0]["id"]: doc for name, doc in files.items() if name.startswith("graphs/")}
    assert sorted(map(str, graphs_in(files))) == sorted(map(str, walk.graphs.values()))
    assert {name: document["budget"] for name, document in documents.items()} == walk.budgets
    marks = [document["scenes"][0]["pin"] for name, document in files.items() if name.startswith("marks/")]
    assert sorted(marks) == sorted(walk.pins.values())
    assert [scene["note"] for scene in files["lecture.json"]["scenes"]] == walk.scenes
