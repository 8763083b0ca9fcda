"""A graph is one document: what is marked, typed and read hangs on a node's key, and all can be undone."""

import pytest

from tests.session.tab import Tab

TASKS = "id,hours,euros,benefit,needs,Status\na,4,40,7,,Done\nb,6,90,5,a,Open\nc,2,10,3,,Open\n"


@pytest.fixture
def tab():
    return Tab().upload((TASKS, "tasks.csv")).role("hours", "weight")


def amounts(tab, part="weight"):
    return {node.id: getattr(node, part) for node in tab.workspace.instance.nodes}


def mark(tab, ids, kind, group=False):
    tab.session.do(tab.workspace.mark, list(ids), kind, group)
    return tab.draw()


def marks(tab):
    return {
        node: kind for kind, ids in tab.workspace.graphs.marks(tab.workspace.graph).items() for node in ids
    }


def test_a_renamed_node_keeps_its_cells_and_gets_its_new_arcs(tab):
    tab.rename("b", "build").role("benefit", "value")
    assert amounts(tab, "value") == {"a": 7, "build": 5, "c": 3}
    assert amounts(tab.role("euros", "weight")) == {"a": 40, "build": 90, "c": 10}
    tab.update((TASKS + "d,1,1,1,b,Open\nbuild,1,2,1,,Open\n", "tasks (1).csv")).press("update")
    assert set(tab.workspace.instance.arcs) == {("build", "a"), ("d", "build")}
    assert amounts(tab) == {"a": 40, "build": 90, "c": 10, "d": 1, "build (2)": 2}
    assert tab.workspace.instance.nodes[1].columns["hours"] == "6"


def test_a_typed_weight_belongs_to_its_column_and_the_typed_budget_stays(tab):
    graph = tab.set("budget", "9").drawing
    graph["nodes"][0]["weight"] = "5"
    assert amounts(tab.edit(graph).role("euros", "weight"))["a"] == 40
    assert amounts(tab.role("hours", "weight"))["a"] == 5
    assert tab.control("budget").value == "9"


def test_a_mark_follows_a_rename_and_passes_to_no_new_node(tab):
    graph = mark(tab, "c", "ban").rename("c", "z").drawing
    graph["nodes"].append({"key": "+1", "id": "c", "weight": "1"})
    assert marks(tab.edit(graph)) == {"z": "ban"}


def test_lifting_a_groups_mark_uncovers_the_single_ones(tab):
    mark(mark(tab, "a", "pin"), "b", "ban")
    assert set(marks(mark(tab, "abc", "ban", True)).values()) == {"ban"}
    assert marks(mark(tab, "abc", None, True)) == {"a": "pin", "b": "ban"}


def test_each_graph_keeps_its_problem_k_and_picks(tab):
    tab.set("problem", "maximal-ssg").set("k", 1).workspace.graphs.set_picks(tab.workspace.graph, ["a"])
    tab.set("source", "A first tour").set("k", 3)
    assert tab.workspace.graphs.picks(tab.workspace.graph) == ()
    options = tab.reload().set("source", "tasks.csv").workspace.options
    assert (options.problem.value, options.k) == ("maximal-ssg", 1)


def test_an_update_says_what_changes_and_done_marks_follow_the_file(tab):
    mark(mark(tab, "a", "done"), "c", "pin")
    tab.update(
        (TASKS.replace("a,Open", "a,Done").replace("c,2,10,3", "d,2,10,3").replace("a,4", "a,5"), "x.csv")
    )
    for line in (
        "Gone, though you marked them (1): c (pinned)",
        "New (1): d",
        "Now done (1): b",
        "a 4 h → 5 h",
    ):
        assert line in tab.text
    assert marks(tab.press("update")) == {"a": "done", "b": "done"}
    assert marks(tab.undo()) == {"a": "done", "c": "pin"}


def test_marks_and_edits_follow_their_task_when_an_update_renumbers_the_rows():
    def plan(*rows):
        lines = (f"{at},{row}" for at, row in enumerate(rows, 1))
        return "\n".join(["ID,Task,hours,Status", *lines]), "plan.csv"

    def by_label(tab):
        return {node.label: marks(tab).get(node.id) for node in tab.workspace.instance.nodes}

    tab = Tab().upload(plan("Dig,2,Done", "Sow,3,Open", "Weed,4,Open", "Reap,5,Open"))
    graph = mark(mark(mark(tab, "1", "done"), "2", "pin"), "3", "ban").drawing
    graph["nodes"][3]["weight"] = "7"
    tab.edit(graph).update(plan("Buy,9,Open", "Dig,2,Done", "Reap,5,Open", "Weed,4,Open"))
    assert "Gone, though you marked them (1): Sow (pinned)" in tab.text and "New (1): Buy" in tab.text
    assert "Weights" not in tab.text and "done (" not in tab.text
    assert by_label(tab.press("update")) == {"Buy": None, "Dig": "done", "Reap": None, "Weed": "ban"}
    assert amounts(tab) == {"1": 9, "2": 2, "3": 7, "4": 4}
    tab.update(plan("Buy,9,Open")).press("update").update(plan(*(f"{c},1,Open" for c in "wxyz")))
    assert not marks(tab.press("update"))


def test_an_update_in_another_unit_converts_the_budget_and_the_typed_weights():
    tab = Tab().upload(("id,weight\na,120 min\nb,60 min\n", "x.csv")).set("budget", "150")
    graph = tab.drawing
    graph["nodes"][1]["weight"] = "90"
    graph["nodes"].append({"key": "+1", "id": "c", "weight": "30"})
    tab.edit(graph).update(("id,weight\na,2 h\nb,1 h\n", "x.csv"))
    assert "Budget: 150 min → 2.5 h" in tab.text
    assert (amounts(tab.press("update")), tab.workspace.instance.budget) == (
        {"a": 2, "b": 1.5, "c": 0.5},
        2.5,
    )


def test_a_budget_with_a_decimal_comma_means_the_same_when_it_is_entered_again():
    tab = Tab().upload(("id;cost\na;1,125\nb;2,5\n", "x.csv")).set("budget", "3,625")
    assert tab.set("budget", tab.control("budget").value).workspace.instance.budget == 3.625


def test_the_budget_is_read_as_the_newer_file_writes_numbers():
    commas, points = ("id;cost\na;1,5\nb;2.000,5\n", "x.csv"), ("id,cost\na,1.5\nb,2.5\n", "x.csv")
    for first, second, budget in ((commas, points, 2.5), (points, commas, 2500)):
        tab = Tab().upload(first).update(second).press("update").set("budget", "2.500")
        assert tab.workspace.instance.budget == budget


def test_hand_picks_obey_the_marks_that_the_run_obeys(tab):
    mark(tab.set("method", "auto"), "a", "ban").event("by hand", ids=["a"])
    assert tab.captions[0] == "The set is no answer: you have banned a."
    assert "you have pinned c" in mark(mark(tab, "a", None), "c", "pin").captions[0]
    assert tab.set("method", "scheme").captions[0].startswith("A valid answer of weight 4 h.")


def test_a_comparison_says_which_run_is_for_values(tab):
    tab.event("compare", how="keep")
    tab.role("benefit", "value").set("view", "Watch")
    assert "Heaviest" not in tab.story["title"]
    assert "They end at a weight of 6 h and a value of 10." in tab.captions[0]
    tab.event("compare", how="keep")
    assert tab.story["title"].startswith("Most valuable")


def test_each_action_is_one_step_and_the_report_follows_an_undo(tab):
    tab.set("view", "Plan")
    start = tab.workspace.instance, tab.workspace.options, tab.text
    tab.press("reverse").role("benefit", "value").set("budget", "3").set("problem", "ssgw")
    assert len(tab.steps) == 4
    tab.undo().undo().undo().undo()
    assert (tab.workspace.instance, tab.workspace.options, tab.text) == start


def test_a_download_is_named_after_its_graph(tab):
    assert tab.control("graph-json").file_name == "tasks.json"


def test_the_same_rename_in_the_file_keeps_the_mark(tab):
    mark(tab, "b", "ban").rename("b", "build").update((TASKS.replace("\nb,", "\nbuild,"), "tasks.csv"))
    assert "It changes no node and no arc" in tab.text
    assert marks(tab.press("update")) == {"build": "ban"}
    assert tab.workspace.instance.arcs == (("build", "a"),)


def test_an_update_says_which_new_numbers_are_typed_over(tab):
    graph = tab.drawing
    graph["nodes"][1]["weight"] = "5"
    tab.edit(graph).update((TASKS.replace("b,6", "b,40"), "tasks.csv"))
    assert "b 5 h, not 40 h" in tab.text
    assert amounts(tab.press("update"))["b"] == 5


@pytest.mark.parametrize(("answer", "value"), [("worth", 7), ("update-no-value", None)])
def test_an_update_asks_for_a_column_of_values_that_is_gone(tab, answer, value):
    tab.role("benefit", "value").update((TASKS.replace("benefit", "worth"), "tasks.csv"))
    assert not tab.screen.find("update")
    assert amounts(tab.press(answer).press("update"), "value")["a"] == value


def test_a_typed_missing_weight_serves_no_new_row():
    text = "id,hours\na,2\nb,\n"
    tab = Tab().upload((text, "tasks.csv")).set("upload-default", "5")
    assert amounts(tab.update((text + "c,1\n", "tasks.csv")).press("update")) == {"a": 2, "b": 5, "c": 1}
    tab.update((text + "huge,\n", "tasks.csv"))
    assert not tab.screen.find("update") and "huge" in tab.text


def test_a_rename_is_no_difference_between_two_runs(tab):
    mark(tab.set("view", "Watch").set("method", "auto"), "c", "pin").event("compare", how="keep")
    tab.rename("c", "z")
    assert [node["name"] for node in tab.story["picture"]["nodes"]].count("z") == 2
    assert "different" not in tab.captions[0]
    assert Tab(link=tab.share()).captions == tab.captions


@pytest.mark.parametrize("work", [{"kind": "compare", "how": "keep"}, {"kind": "by hand", "ids": ["pipes"]}])
def test_a_link_opens_as_a_copy_where_it_would_replace_a_comparison_or_picks(work):
    tab = Tab()
    link, example = tab.share(), tab.workspace.graph
    tab.session.do(tab.workspace.close_dialog)
    tab.draw().event(**work)
    before, own_link = tab.captions, tab.share()
    for _ in range(2):
        other = Tab(tab.store, link=link)
        assert other.workspace.graph != example and len(other.workspace.graphs.own()) == 1
    assert tab.reload().captions == before
    assert Tab(tab.store, link=own_link).workspace.graph == example


def test_a_kept_run_keeps_its_names_when_an_update_shifts_the_row_numbers():
    tab = Tab().upload(("ID,Task,hours\n1,dig,2\n2,pour,3\n", "tasks.csv"))
    tab.event("compare", how="keep")
    tab.update(("ID,Task,hours\n1,plan,7\n2,dig,2\n3,pour,3\n", "tasks.csv")).press("update")
    drawn = sorted((node["name"], node["weight"]) for node in tab.story["picture"]["nodes"])
    assert drawn == [("dig", "2 h")] * 2 + [("plan", "7 h")] + [("pour", "3 h")] * 2
