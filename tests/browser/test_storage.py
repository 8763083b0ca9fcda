"""Work in a real browser's store: two tabs, a closed tab, a restart, a store that fails, and version 1's."""

import io
import itertools
import json
import random
import re
import zipfile
from dataclasses import dataclass, field, replace
from pathlib import Path

import pytest
from playwright.sync_api import expect

from ssgviz import formats
from ssgviz.session.graphs import Graphs
from ssgviz.session.records import Records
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


def test_comments_reach_another_browser_with_all_work(app, browser, server, tmp_path):
    hands, text = Hands(app.view("Watch")).start_blank(), "# for Monday\na: 1 # a guess"
    hands.text.fill(text)
    hands.delivered().tab.click("Download, rename, remove…")
    (path := tmp_path / "work.zip").write_bytes(app.download("Download all my work"))
    other = Tab(browser).open(server.url).click("Download, rename, remove…")
    other.page.get_by_role("dialog").locator("input[type=file]").set_input_files(path)
    other.page.get_by_text("Added 1 graph").wait_for()
    expect(Hands(other.settle()).open_text().text).to_have_value(re.compile(text))
    other.context.close()


def test_tabs_take_each_others_edits_and_share_the_undo_history(app, server):
    here = Hands(app.view("Watch")).start_blank()
    here.add(200, 100)
    there = Hands(second_tab(here.delivered().tab, server.url))
    there.add(400, 300)
    expect(here.text).to_have_value(re.compile("b: 1"))
    here.delivered().tool("Undo")
    expect(there.open_text().text).not_to_have_value(re.compile("b: 1"))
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
    hands.open_text().text.fill(hands.text.input_value().replace("a:", "z:"))
    hands.delivered().add(60, 60)
    assert list(hands.delivered().graph()[0]) == ["z", "b", "a"]
    assert all_work(app)["marks/1 a.json"]["scenes"][0]["pin"] == ["z"]
    app.enter("budget", 3).context.set_offline(True)
    for _ in range(3):
        hands.keyboard.press("ControlOrMeta+z")
    assert hands.graph()[0] == {"a": "3", "b": "1"}
    assert "budget = 4" in hands.text.input_value()
    app.context.set_offline(False)
    app.view("Plan").click("Undo")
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


def test_graphs_that_pass_what_one_message_holds_are_loaded_when_opened(tab, server):
    """Streamlit closes the connection at 25 MB. The description, of random digits, takes two messages."""
    instance = replace(make({"c": 2}, budget=3), description=random.Random(0).randbytes(2_000_000).hex())
    tab.open(server.url).page.evaluate(
        """(fields) => [..."abc"].forEach((name) => {
          const values = { ...fields, name, files: [["large.csv", "x".repeat(9e6)]] };
          ssgvizMail.link.store.write({ id: `graph:${name}`, revision: "1", values });
        })""",
        Graphs(Records()).fields_of(instance, ""),
    )
    tab.settle().open(server.url).choose("source", re.compile("^c$"))
    expect(tab.widget("result-line")).to_contain_text("2 of 3")
    assert list(tab.states()) == ["c"]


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


def test_after_a_restart_the_first_click_upload_and_download_work(browser, tmp_path, capfd):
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
    assert "Traceback" not in capfd.readouterr().err


@dataclass(frozen=True)
class Version:
    """What a graph should hold. Nodes go by the ids of their rows, and each row needs the first."""

    weights: dict
    names: dict
    budget: str = "50%"
    marks: dict = field(default_factory=dict)
    weak: bool = False

    def best(self):
        """The weight of the best plan, by trying every set."""
        first, *_ = self.weights
        rows = {node for node in self.weights if node.startswith("r")} - {first}
        total = sum(self.weights.values())
        budget = total / 2 if self.budget == "50%" else int(self.budget)
        sets = (set(s) for size in range(9) for s in itertools.combinations(self.weights, size))
        return max(
            (
                weight
                for s in sets
                if (first in s or not (rows <= s if self.weak else rows & s))
                and all((node in s) == (mark == "Pin") for node, mark in self.marks.items())
                and (weight := sum(self.weights[node] for node in s)) <= budget
            ),
            default=None,
        )


class Walk:
    """Does things at random in two tabs, and keeps each graph's versions, the latest last."""

    def __init__(self, browser, server, folder, seed):
        self.server, self.folder, self.rng = server, folder, random.Random(seed)
        first = Tab(browser).open(server.url)
        self.tabs = [first, second_tab(first, server.url)]
        self.graphs, self.files, self.scenes = {}, {}, []

    def step(self, move):
        self.at = self.rng.randrange(2)
        self.tabs[self.at].page.bring_to_front()
        tab, self.name = self.tabs[self.at].settle(), self.rng.choice(list(self.graphs) or [""])
        if self.name:
            tab.choose("source", f"{self.name}.csv")
        changes = getattr(self, move)(tab)
        if changes and (changed := replace(self.now, **changes)) != self.now:
            self.graphs[self.name].append(changed)
        self.check(self.tabs[self.at].settle())

    @property
    def now(self):
        return self.graphs[self.name][-1]

    def check(self, tab):
        page, best = tab.view("Plan").page, self.now.best()
        if best is None:
            expect(tab.caption).to_contain_text("No answer")
        else:
            expect(tab.widget("result-line")).to_contain_text(f"Answer: {best} of")
        names = page.locator(".ssg-plan-rows tr[data-state] td:nth-child(2) button")
        assert sorted(names.all_inner_texts()) == sorted(self.now.names.values())

    def file(self, weights, name):
        rows = (f"{node},{weight},{'r0' * (node != 'r0')}\n" for node, weight in weights.items())
        (path := self.folder / name).write_text("id,weight,needs\n" + "".join(rows))
        return path

    def upload(self, tab):
        weak, self.name = bool(self.name and self.now.weak), f"g{len(self.graphs)}"
        weights = {f"r{i}": self.rng.randrange(1, 30) for i in range(3)}
        tab.upload(self.file(weights, f"{self.name}.csv"))
        self.graphs[self.name] = [Version(weights, {node: node for node in weights}, weak=weak)]

    def update(self, tab):
        rows = {node: self.rng.randrange(1, 30) for node in self.now.weights if node.startswith("r")}
        rows |= {f"r{len(rows)}": 5} if len(self.now.weights) < 8 else {}
        dialog = tab.click("Update from a file…").page.get_by_role("dialog")
        dialog.locator("input[type=file]").set_input_files(self.file(rows, "export (1).csv"))
        tab.click("Update").page.get_by_role("dialog").wait_for(state="detached")
        return {"weights": self.now.weights | rows, "names": {node: node for node in rows} | self.now.names}

    def edit(self, tab):
        node, weight = f"n{len(self.now.weights)}", self.rng.randrange(1, 9)
        if len(self.now.weights) >= 8:
            return None
        hands = Hands(tab.view("Watch")).open_text()
        hands.text.press("ControlOrMeta+End")
        hands.keyboard.insert_text(f"\n{node}: {weight}")
        return {"weights": self.now.weights | {node: weight}, "names": self.now.names | {node: node}}

    def rename(self, tab):
        node, hands = self.rng.choice(list(self.now.names)), Hands(tab.view("Watch")).open_text()
        old = self.now.names[node]
        hands.text.focus()
        hands.text.evaluate(
            "(t, old) => { t.selectionStart = t.selectionEnd = t.value.indexOf(`\\n${old}:`) + 1 }", old
        )
        hands.keyboard.insert_text("x")
        return {"names": self.now.names | {node: f"x{old}"}}

    def budget(self, tab):
        tab.enter("budget", budget := str(self.rng.randrange(10, 60)))
        return {"budget": budget}

    def mark(self, tab):
        node, mark = self.rng.choice(list(self.now.names)), self.rng.choice(["Pin", "Ban"])
        tab.view("Plan").click(f"{mark} {self.now.names[node]}")
        others = {other: kind for other, kind in self.now.marks.items() if other != node}
        return {"marks": others | ({} if self.now.marks.get(node) == mark else {node: mark})}

    def search(self, tab):
        tab.problem("SSG" if self.now.weak else "SSGW")
        return {"weak": not self.now.weak}

    def undo(self, tab):
        if self.graphs[self.name][1:]:
            tab.click("Undo")
            self.graphs[self.name].pop()

    def scene(self, tab):
        self.scenes.append(f"scene {len(self.scenes)}")
        tab.view("Watch").add_scene(self.scenes[-1])

    def reload(self, tab):
        tab.open(self.server.url)

    def close(self, tab):
        tab.page.close()
        self.tabs[self.at] = second_tab(tab, self.server.url).choose("source", f"{self.name}.csv")

    def restart(self, _):
        self.server.restart()
        for tab in self.tabs:
            tab.reconnected()


def test_a_random_walk_loses_nothing_and_can_be_undone_to_its_start(browser, tmp_path, request):
    moves = "upload update edit rename budget mark mark search undo scene reload close restart".split()  # noqa: SIM905
    seed, rounds = request.config.getoption("--walk")
    with Server() as server:
        walk = Walk(browser, server, tmp_path, seed)
        for move in ["upload", *walk.rng.sample(moves * rounds, len(moves) * rounds)]:
            walk.step(move)
        last = second_tab(walk.tabs[0].settle(), server.url)
        for name, versions in walk.graphs.items():
            walk.name = name
            walk.check(last.choose("source", f"{walk.name}.csv"))
            while versions[1:]:
                walk.undo(last)
                walk.check(last)
            assert last.page.locator(".ssg-history button").first.get_attribute("aria-disabled") == "true"
        files = all_work(last)
        last.context.close()
    assert sorted(map(str, graphs_in(files))) == sorted(
        str(first.weights) for (first,) in walk.graphs.values()
    )
    assert [scene["note"] for scene in files["lecture.json"]["scenes"]] == walk.scenes
