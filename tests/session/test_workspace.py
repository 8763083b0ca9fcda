"""Nothing that a person made disappears unless they removed it."""

import io
import json
import zipfile

import pytest

import ssgviz
from ssgviz import formats, gallery
from ssgviz.gallery.generators import generate
from ssgviz.session import scenes
from ssgviz.session.records import Records
from ssgviz.session.workspace import Launch
from tests.brute import make
from tests.session.tab import Tab

TASKS = ("id,hours,cost,depends on\napi,4,40,\nweb,6,90,api\ndocs,2,10,\n", "tasks.csv")


def file_of(instance, name):
    return formats.write(instance, ".json").decode(), name


def weights(tab):
    return {node.id: node.weight for node in tab.workspace.instance.nodes}


def test_no_graph_pushes_out_another_however_many_or_large():
    tab = Tab().upload(file_of(make({"small": 1}), "small.json"))
    tab.upload(file_of(make({f"v{i}": 1 for i in range(21_000)}, budget=1), "large.json"))
    for number in range(10):
        tab.upload(file_of(make({"a": number + 1}), f"{number}.json"))
    tab = tab.reload()
    assert len(tab.graphs) == 12
    assert weights(tab.set("source", "small.json")) == {"small": 1}


def test_many_scenes_of_a_large_graph_come_back():
    tab = Tab().set("method", "auto").upload(file_of(generate("dag", 200), "dag.json"))
    for step in range(41):
        tab.share(step=step)
        tab.press("Add this step")
    assert [scene.place.step for scene in tab.reload().workspace.lecture.scenes()] == list(range(41))


@pytest.mark.parametrize("graph", ["tasks.csv", "A release plan"])
def test_each_graph_keeps_its_budget_as_typed_and_its_marks(graph):
    tab = Tab().upload(TASKS).role("hours", "weight").set("source", graph).set("budget", "40%")
    node = tab.workspace.instance.nodes[0].id
    tab.workspace.mark([node], "ban")
    tab = tab.set("source", "A tournament").reload().set("source", graph)
    assert (tab.control("budget").value, tab.workspace.options.ban) == ("40%", (node,))


def test_a_refused_budget_stays_in_its_field_with_the_reason_and_changes_nothing():
    tab = Tab().set("budget", "9").set("budget", "-1").press("manage").reload()
    assert "must be above 0" in tab.control("budget").error
    assert (tab.control("budget").value, tab.workspace.instance.budget) == ("-1", 9)
    assert not tab.undo().control("budget").error


def test_a_graph_is_renamed_removed_and_brought_back_even_after_a_reload():
    tab = Tab().upload(file_of(make({"a": 3}), "a.json")).press("manage").set("graph-name", "Mine")
    assert tab.press("Remove").graphs == []
    assert weights(tab.press("undo")) == {"a": 3}
    tab = tab.reload().press("manage").press("Remove").reload().press("manage").press("Bring back")
    assert (tab.graphs, weights(tab)) == (["Mine"], {"a": 3})
    tab = tab.press("manage").press("Remove").reload().press("manage").press("Delete for good")
    assert tab.store == {}


def test_a_double_click_removes_one_scene_which_can_be_brought_back():
    tab = Tab()
    for step in range(3):
        tab.share(step=step)
        tab.press("Add this step")
    tab.set("view", "Learn").set("section", "lecture")
    tab.press("Remove").press("Remove")
    assert [scene.place.step for scene in tab.workspace.lecture.scenes()] == [1, 2]
    assert [scene.place.step for scene in tab.press("undo").workspace.lecture.scenes()] == [0, 1, 2]


def test_an_example_is_edited_in_place_and_can_be_reset():
    tab = Tab().set("source", "A first tour").set("budget", "40%")
    for weight in (2, 5):
        tab.edit(make({"z": weight}))
    assert (tab.graphs, weights(tab), tab.control("budget").value) == ([], {"z": 5}, "40%")
    assert "A first tour (edited)" in tab.control("source").options.values()
    assert tab.press("manage").press("reset").workspace.instance == gallery.load("first-tour")
    assert weights(tab.undo()) == {"z": 5}


def test_a_new_graph_of_the_same_name_is_another_record():
    tab = Tab().press("new-graph").edit(make({"a": 1}))
    first = tab.workspace.graph
    assert tab.press("new-graph").press("new-graph").workspace.graph != first
    assert sorted(tab.graphs) == ["My graph", "My graph 2"]


def test_watch_says_that_marked_lines_were_left_out():
    tab = Tab().press("new-graph").edit(make({"a": 2}), faults=2)
    assert "without 2 marked lines" in tab.set("view", "Watch").text


def test_an_upload_can_be_read_another_way_after_an_edit_and_a_reload():
    tab = Tab().upload(TASKS).role("hours", "weight")
    tab.edit(make({"api": 4, "web": 6, "qa": 1}, "web>api qa>web"))
    tab = tab.reload().press("reread").role("cost", "weight").press("Turn arcs round")
    assert weights(tab) == {"api": 40, "web": 90, "qa": 1}
    assert set(tab.workspace.instance.arcs) == {("api", "web"), ("web", "qa")}


def test_a_changed_file_updates_its_graph_and_keeps_the_budget_and_marks():
    tab = Tab().upload(TASKS).role("hours", "weight").set("budget", "9")
    tab.workspace.mark(["docs"], "pin")
    tab = tab.draw().reload().update((TASKS[0].replace("web,6", "web,7"), "tasks (1).csv")).press("update")
    assert (tab.graphs, weights(tab)["web"]) == (["tasks.csv"], 7)
    assert (tab.control("budget").value, tab.workspace.options.pin) == ("9", ("docs",))
    assert weights(tab.undo())["web"] == 6


def test_a_table_of_arcs_with_a_typo_is_named_and_the_mended_one_joins():
    tab = (
        Tab()
        .upload(("id,weight\napp,3\nlib,2\n", "nodes.csv"))
        .upload(("source,target\napp,lbi\n", "arcs.csv"))
    )
    assert "'lbi'" in tab.text and tab.screen.find("alone")
    assert tab.upload(("source,target\napp,lib\n", "arcs.csv")).workspace.instance.arcs == (("app", "lib"),)


def test_a_reload_keeps_the_view_the_question_the_scene_and_the_clicker():
    tab = Tab()
    for step in (1, 4):
        tab.share(step=step)
        tab.press("Add this step")
    assert tab.set("view", "Explore").set("question", "four").reload().control("question").value == "four"
    tab.set("view", "Learn").set("section", "lecture").set("stepping", True).event("leave", direction=1)
    tab = tab.reload()
    assert (tab.opening["place"]["step"], tab.control("stage").data["paged"]) == (4, False)


def test_the_command_lines_file_opens_once_and_not_over_later_work():
    launch = Launch(make({"a": 1, "b": 2}, budget=2), "mine.json")
    tab = Tab(launch=launch).set("budget", "3").reload()
    assert (tab.graphs, tab.control("budget").value) == (["mine.json"], "3")


def test_a_write_on_its_way_is_not_undone_by_an_older_change_from_another_tab():
    records = Records()
    records.set("graph:1", budget="5")
    theirs = {"budget": {"value": "9", "revision": "b"}, "name": {"value": "Theirs", "revision": "b"}}
    records.take("graph:1", theirs)
    assert (records.get("graph:1", "budget"), records.get("graph:1", "name")) == ("5", "Theirs")
    records.confirm(1)
    records.take("graph:1", theirs)
    assert records.get("graph:1", "budget") == "9"


def test_a_store_that_fails_says_so_and_offers_everything(tmp_path):
    tab = Tab().upload(file_of(make({"a": 3, "b": 1}, budget=3), "a.json"))
    tab.workspace.mark(["b"], "pin")
    tab.share()
    tab.press("Add this step").send("store", trouble="full")
    assert "storage is full" in tab.text
    archive = zipfile.ZipFile(io.BytesIO(tab.download("backup")))
    assert ssgviz.read(archive.extract("graphs/1 a.json", tmp_path)) == make({"a": 3, "b": 1}, budget=3)
    assert scenes.read_list(archive.read("marks/1 a.json"), "")[0].options.pin == ("b",)
    assert len(json.loads(archive.read("lecture.json"))["scenes"]) == 1


def test_a_damaged_record_gets_a_message_and_other_graphs_still_open():
    tab = Tab().upload(file_of(make({"a": 3}), "a.json"))
    tab.store[tab.workspace.graph]["instance"]["value"] = "junk"
    tab = tab.reload()
    assert "damaged" in tab.text
    assert "28 of 28" in tab.set("source", "A first tour").text


def test_the_download_of_all_work_opens_again_and_overwrites_nothing():
    tab = Tab().upload(file_of(make({"a": 3, "b": 1}, budget=3), "a.json")).rename("a", "z")
    tab.workspace.mark(["z"], "pin")
    tab.share(step=1)
    work = tab.press("Add this step").press("manage").download("all-work")

    def opened(tab):
        tab.session.do(tab.press("manage").control("open-work").receive, [(work, "work.zip")])
        return tab.draw()

    other = opened(Tab())
    assert (weights(other), other.workspace.options.pin) == ({"z": 3, "b": 1}, ("z",))
    assert other.workspace.lecture.scenes() == tab.workspace.lecture.scenes()
    assert "has all that is in" in opened(other).text
    assert sorted(opened(other.set("budget", "4")).graphs) == ["a.json", "a.json (other version)"]


def slides(*texts):
    return [scenes.Scene("slide", settings={"text": text}) for text in texts]


def texts(tab):
    return "".join(scene.settings["text"] for scene in tab.workspace.lecture.scenes())


def test_a_revised_scene_list_takes_the_place_of_the_old_one():
    tab = Tab().set("view", "Learn").set("section", "lecture")
    for edition in ("abc", "cBa"):
        tab.upload((scenes.write_list(slides(*edition)).decode(), "talk.json"), key="scene-file")
    assert texts(tab) == "cBa" and texts(tab.press("undo")) == "cBaabc"


def test_a_rebuilt_site_replaces_its_own_scenes_and_keeps_the_students():
    tab = Tab(launch=Launch(scenes=tuple(slides(*"abc")))).press("add-slide").set("slide-text", "$\\frac{")
    assert tab.control("slide-text").error and "Scene 4 cannot be shown" in tab.press("export-lecture").text
    assert texts(tab.reload(launch=Launch(scenes=tuple(slides(*"cBa"))))) == "cBa$\\frac{"
