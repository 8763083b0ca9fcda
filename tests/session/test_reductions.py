"""The Reductions view, without a browser."""

import io
import os
import shutil
import time
import zipfile
from pathlib import Path

import pytest

from ssgviz.reductions.constructions import BUILT_IN
from ssgviz.session import scenes, views
from ssgviz.session.backup import backup
from ssgviz.session.views.reductions import problem_map
from ssgviz.session.workspace import Launch
from tests.reductions.oracle import EXAMPLES
from tests.session.tab import Tab

SAVED = Path(__file__).parents[1] / "saved"
FULL_CHAIN = ["3-sat-to-clique", "clique-to-cardinality", "cardinality-to-maximal-ssg"]
PAW = ("p edge 4 4\ne 1 2\ne 2 3\ne 3 1\ne 3 4\n", "paw.col")


@pytest.fixture
def tab():
    return Tab().set("view", "Reductions")


@pytest.fixture
def mine(tmp_path):
    return Launch(reduction=Path(shutil.copy(EXAMPLES / "wrong_reduction.py", tmp_path / "mine.py")))


def chain(tab, start, end):
    tab.press("open-map").event("chain", "map", chain=tab.control("map").data["routes"][start][end])
    return tab


def source(tab):
    choice = tab.control("reduction-source")
    return choice.options[choice.value]


def released(name, **options):
    copy = {"mark": "released:1", "text": (SAVED / name).read_text("utf-8"), "edits": [], "histories": []}
    return Tab(released=[copy], **options)


def test_the_map_picks_the_chain_and_an_assignment_is_followed_along_it(tab):
    chain(tab, "3-sat", "maximal-ssg")
    assert (tab.control("reduction").value, tab.screen.dialog) == ("+".join(FULL_CHAIN), None)
    tab.set("typed-source", "(a | b) & (!a | c) & (!b | !c)").pick("a")
    assert tab.caption.startswith("{a, ¬b, ¬c} leaves C2 false ✗")
    tab.pick("c")
    assert tab.caption.startswith("{a, ¬b, c} makes every clause true ✓; its image in Maximal SSG is maximal")
    assert tab.caption.endswith("it solves Clique and Cardinality SSG ✓") and "they agree" in tab.text
    tab.set("variant-1", "weights 0, 1")
    assert (
        "The chain ends before Cardinality SSG → Maximal SSG: the reduction needs weights of at" in tab.text
    )


def test_each_problem_has_a_cell_of_its_own_on_the_map_and_each_arrow_points_right():
    at = problem_map.cells(BUILT_IN)
    assert len(set(at.values())) == len(at) == 14
    assert all(at[r.end.name][0] == at[r.start.name][0] + 1 for r in BUILT_IN.values())


def test_an_upload_outlives_other_reductions_other_uploads_and_the_tab(tab):
    tab.upload(PAW, key="source-upload").set("size", 4)
    tab.set("reduction", "subset-sum-to-star").set("typed-source", "4, 9").set("source-budget", "13")
    tab.set("reduction", "clique-to-ssg")
    again = Tab(tab.store).set("view", "Reductions").set("reduction-source", "paw.col")
    assert (again.control("size").value, "Clique: no" in again.text) == (4, True)
    again.set("reduction", "subset-sum-to-path").set("reduction-source", "Your numbers")
    assert (again.control("typed-source").value, again.control("source-budget").value) == ("4, 9", "13")
    again.press("Remove this source")
    assert source(again) == "Five numbers"
    assert source(again.reload().press("Bring back Your numbers")) == "Your numbers"


def test_a_bad_formula_is_named_and_the_source_stays(tab):
    tab.set("reduction", "3-sat-to-clique").set("typed-source", "(x | y)")
    assert "Clause 1 has 4 literals" in tab.set("typed-source", "(a | b | c | d)").text
    assert (
        "f.cnf: line 1 announces 2 clauses"
        in tab.upload(("p cnf 1 2\n1 0", "f.cnf"), key="source-upload").text
    )
    assert tab.reload().control("typed-source").value == "(a | b | c | d)"


def test_a_hunt_shows_its_counterexample_and_its_report_survives_a_reload(tab):
    tab.set("reduction", "subset-sum-to-binary-tree").set("formula-unit", "2").press("hunt")
    for shown in (tab, tab.reload()):
        assert "Counterexample found. It is minimal: removing any one item mends it." in shown.text
        assert (source(shown), "✗ false yes" in shown.text) == ("The counterexample", True)
    assert tab.press("hunt-details").control("hunt-sizes").data["rows"][0] == ["items", "yes", "no"]
    tab.screen.dialog.close()
    assert "they agree" in tab.press("undo-changes").text and "Counterexample found" not in tab.text
    assert tab.press("undo").control("formula-unit").value == "2"


def test_counterexample_found_is_said_only_beside_one(tab):
    assert "Counterexample" not in tab.set("formula-edge-weight", "6n +").press("hunt").text
    assert "Counterexample found" in tab.set("formula-edge-weight", "1").press("hunt").text
    tab.set("size", 9)
    assert "they agree" in tab.text and "Counterexample found" not in tab.text
    assert "Counterexample found" in tab.press("show-found").text and "they agree" not in tab.text


def test_a_lapsed_change_stays_dropped_when_the_file_returns_to_its_text(mine):
    tab, code = Tab(launch=mine).set("formula-edge-weight", "2n"), mine.reduction.read_text("utf-8")
    mine.reduction.write_text(code.replace('"k",', '"k + 1",'), "utf-8")
    assert "your change to 2n is dropped" in tab.draw().text
    mine.reduction.write_text(code, "utf-8")
    os.utime(mine.reduction, (0, time.mktime((2024, 1, 2, 10, 11, 12, 0, 0, -1))))
    assert tab.draw().control("formula-edge-weight").value == "k"
    assert "As saved at 10:11:12." in tab.text


def test_an_error_in_is_solution_has_a_box_of_its_own(tmp_path):
    code = (EXAMPLES / "set_cover.py").read_text("utf-8")
    (path := tmp_path / "mine.py").write_text(code.replace('f"it has {len(chosen)} sets"', "1 / 0"), "utf-8")
    tab = Tab(launch=Launch(reduction=path))
    for vertex in "1234":
        tab.pick(vertex)
    assert "The code fails on this set: mine.py, line 14: ZeroDivisionError" in tab.text
    assert tab.caption.startswith("The code fails: mine.py, line 14")


def test_a_click_on_a_large_side_keeps_the_set_and_the_sample_formula_goes_all_the_way(tab):
    chain(tab, "3-sat", "maximal-ssg").set("typed-source", tab.control("typed-source").placeholder)
    assert "Maximal SSG: yes" in tab.text
    shown = tab.set("reduction-source", "Four clauses").caption
    tab.event("pick", item=30, items=len(tab.story["picture"]["nodes"]))
    assert f"Mapped forward: {tab.caption}" == shown


def test_the_figure_of_a_chains_counterexample_has_every_side_and_says_what_was_changed(tab):
    chain(tab, "3-sat", "maximal-ssg").set("formula-size", "max(m, 3)").press("hunt")
    assert "✗ false no" in tab.text
    tab.share(step=999, closeUp=False)
    figure = tab.download("svg").decode()
    assert all(f">{side}" in figure for side in ("3-SAT", "Clique: ", "Cardinality SSG: ", "Maximal SSG: "))
    assert figure.count("(changed: size = max(m, 3))") == 2 and "This step" not in figure


def test_every_step_and_a_pick_reopen_from_their_links(tab):
    tab.upload(PAW, key="source-upload").set("formula-budget", "k + 3n k(k-1) + 1")
    for step, caption in list(enumerate(tab.captions))[::4]:
        opened = Tab(link=tab.share(step=step))
        assert (opened.caption, opened.story) == (caption, tab.story)
    opened = Tab(link=tab.pick("1").pick("4").share())
    assert opened.caption == tab.caption and "is no clique" in tab.caption


def test_a_link_shows_its_own_solution_but_only_a_true_one(tab):
    scene = scenes.from_link(scenes.parameters(tab.share(step=99)))
    for saved, clique in (
        ([0, 1, 6, 7], "{1, 2, 7, 8}"),
        ([2, 3, 4, 5], "{3, 4, 5, 6}"),
        ([0, 2], "is a clique"),
    ):
        scene.found["answers"][0] = saved
        assert clique in views.story_of(scene).frames[-1].caption


def test_a_link_leaves_the_persons_own_changes_alone(tab):
    link = Tab().set("view", "Reductions").set("formula-edge-weight", "5n").share()
    opened = Tab(tab.set("formula-edge-weight", "7n").store, link=link)
    assert opened.control("formula-edge-weight").value == "5n"
    assert opened.set("changes", "Yours").control("formula-edge-weight").value == "7n"


def test_a_files_changed_formula_survives_a_reload_and_its_scene_needs_the_file(mine):
    tab = Tab(launch=mine).set("formula-edge-weight", "2n")
    assert tab.reload().control("formula-edge-weight").value == "2n"
    link = tab.share(step=2)
    assert str(mine.reduction.parent) not in str(scenes.from_link(scenes.parameters(link)))
    assert Tab(link=link, launch=mine).story == tab.story
    assert (
        "This shows the reduction in 'mine.py', and a link or scene cannot carry code" in Tab(link=link).text
    )
    tab.press("add-scene").set("view", "Learn").set("section", "lecture")
    assert "Vertex 2 becomes" in tab.caption
    assert "cannot carry code" in str(tab.reload(launch=Launch()).story)
    assert "they agree" in tab.reload(launch=Launch()).set("view", "Reductions").text


def test_a_file_that_breaks_is_shown_with_its_line_until_it_is_mended(mine):
    tab, code = Tab(launch=mine), mine.reduction.read_text("utf-8")
    mine.reduction.write_text(code + "1 / 0\n", "utf-8")
    assert tab.screen.page.outdated()
    assert f"mine.py, line {code.count(chr(10)) + 1}: ZeroDivisionError" in tab.draw().text
    mine.reduction.write_text(code, "utf-8")
    assert "Clique: yes" in tab.draw().text


def test_an_own_problem_joins_the_map_and_its_target_can_be_taken():
    tab = Tab(launch=Launch(reduction=EXAMPLES / "set_cover.py"))
    assert b"2: 1-2 2-3 2-5" in tab.download("target-file")
    assert tab.press("open-map").control("map").data["routes"]["vertex-cover"]["set-cover"] == [
        "file:set_cover.py"
    ]


def test_the_open_graph_is_a_source_and_a_target_opens_as_a_graph(tab):
    tab.set("reduction", "independent-set-to-ssgw").set("reduction-source", "Open graph")
    nodes, arcs = len(tab.workspace.instance.nodes), len(set(map(frozenset, tab.workspace.instance.arcs)))
    tab.set("dropped", list(tab.control("dropped").options)).press("open-target")
    assert (tab.workspace.view, tab.workspace.options.problem) == ("watch", "ssgw")
    assert (len(tab.workspace.instance.nodes), tab.workspace.instance.budget) == (nodes + arcs, nodes)


def test_a_backup_holds_the_sources_and_the_changes(tab):
    tab.upload(PAW, key="source-upload").set("formula-edge-weight", "7n")
    data = zipfile.ZipFile(io.BytesIO(backup(tab.workspace.records))).read("reductions.json")
    first, second = (views.story_of(scene) for scene in scenes.read_list(data, "reductions.json"))
    assert (len(first.picture.edges), second.title) == (
        4,
        "Clique → Cardinality SSG (changed: edge weight = 7n)",
    )


def test_version_1s_chain_upload_counterexample_and_changes_are_all_taken_over():
    tab = released("workspace-1-reductions.txt")
    assert tab.story["title"].startswith("Clique → Cardinality SSG → Maximal SSG (changed: ")
    assert (source(tab), tab.control("size").value) == ("paw.col", 3)
    assert "✗ false yes" in tab.set("reduction-source", "A counterexample").text
    assert tab.set("reduction", "subset-sum-to-star").control("formula-root-weight").value == "1"


def test_version_1s_long_numbers_and_changes_to_a_file_are_taken_over(mine):
    tab = released("workspace-1-numbers.txt")
    fields = [tab.control(key).value for key in ("typed-source", "source-budget", "source-threshold")]
    assert fields == [f"4, 9, {10**24 + 1}", "12", "5"]
    assert tab.reload(launch=mine).control("formula-edge-weight").value == "2n"
