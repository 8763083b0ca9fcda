"""The upload report: what it says, and reading a file another way."""

import json

from ssgviz.cli import main
from tests.brute import SHARED, needs_shared
from tests.session.tab import Tab

BACKLOG = "key,Summary,Points,Hours,Profit,Depends on\nA,Schema,8,,0,\nB,Login,3,5,9,A\nC,Search,5,7,2,A\n"
TIDY = BACKLOG.replace("Hours", "Rank")
SIZES = ("module,cost\napp,5\nlib,3\n", "sizes.csv")


def weights(tab):
    return {node.id: node.weight for node in tab.workspace.instance.nodes}


def test_the_likely_value_is_one_click_away_and_outlives_a_reload():
    tab = Tab().upload((TIDY, "a.csv"))
    assert "from a.csv, weighed by Points. Taking Login requires Schema." in tab.text
    tab = tab.press("Maximise Profit").reload()
    assert [node.value for node in tab.workspace.instance.nodes] == [0, 9, 2]
    assert tab.workspace.options.method == "auto"
    assert "valued by Profit" in tab.press("reread").text


def test_the_weight_and_a_default_for_its_gaps_are_asked_for_in_turn():
    tab = Tab().upload((BACKLOG, "a.csv"))
    assert ("It is not clear what the weight is" in tab.text, tab.graphs) == (True, [])
    assert "Line 2: the weight of node 'A' is missing" in tab.role("Hours", "weight").text
    assert "The default weight is 'some', which is not a number." in tab.set("upload-default", "some").text
    assert weights(tab.set("upload-default", "2")) == {"A": 2, "B": 5, "C": 7}


def test_a_bad_value_leaves_the_graph_as_it_is():
    tab = Tab().upload((TIDY.replace(",9,", ",-9,"), "a.csv")).press("Maximise Profit")
    assert "a.csv: Line 3: the value of node 'B' is -9, but values cannot be negative." in tab.text
    assert weights(tab) == {"A": 8, "B": 3, "C": 5}


def test_a_mended_table_of_arcs_joins_the_nodes_that_came_before():
    tab = Tab().upload(SIZES).press("close-report")
    tab.upload(("source,target\napp,lbi", "arcs.csv"))
    assert "arcs.csv: line 2: 'lbi' is no node in sizes.csv." in tab.text
    assert tab.upload(("source,target\napp,lib", "arcs.csv")).workspace.instance.arcs == (("app", "lib"),)
    assert tab.upload(("source,target\nlib,app", "arcs.csv")).workspace.instance.arcs == (("lib", "app"),)
    assert weights(tab) == {"app": 5, "lib": 3}


def test_sizes_may_follow_a_graph_with_no_weights():
    tab = Tab().upload(("digraph { app -> lib }", "deps.dot")).upload(("x", "broken.json")).upload(SIZES)
    assert (weights(tab), tab.workspace.instance.arcs) == ({"app": 5, "lib": 3}, (("app", "lib"),))


def test_a_cycle_is_named_and_a_kind_of_arc_can_be_left_out():
    dot = "digraph { a -> b -> c; c -> a [color=green] }"
    tab = Tab().upload((dot, "apt.dot")).press("Give each node weight 1")
    assert "3 nodes need each other in a cycle." in tab.text
    assert "a → b → c → a" in tab.press("upload-details").text
    assert "--" not in tab.text
    (green,) = [kind for kind in tab.control("upload-kinds").options if "green" in kind]
    assert tab.set("upload-kinds", [green]).workspace.instance.arcs == (("a", "b"), ("b", "c"))


def test_a_changed_file_is_read_with_the_earlier_choices():
    tab = Tab().upload((TIDY, "a.csv")).press("Maximise Profit")
    tab.update((TIDY + "D,Export,1,1,4,C\n", "a.csv")).press("update")
    assert ([node.value for node in tab.workspace.instance.nodes], tab.graphs) == ([0, 9, 2, 4], ["a.csv"])


def test_the_earlier_choices_outlast_a_new_task_with_no_estimate_and_a_renamed_column():
    tab = Tab().upload((TIDY, "a.csv")).press("Maximise Profit").press("reverse")
    tab.update((TIDY.replace("Points", "Days") + "D,Export,,1,4,C\n", "a.csv")).set("update-default", "2")
    instance = tab.press("update").workspace.instance
    assert [(node.weight, node.value) for node in instance.nodes] == [(8, 0), (3, 9), (5, 2), (2, 4)]
    assert ("C", "D") in instance.arcs


def shown_grid(tab):
    data = tab.control("file-grid").data
    return {c["name"]: c["role"] for c in data["columns"]}, {r["number"]: r["leftOut"] for r in data["rows"]}


PHASES = "Task,Hours,Nach\nKitchen,10,\na,4,\nb,6,a\nBath,9,\nc,8,b\nd,1,c\n"


def test_questions_are_asked_on_the_grid_and_its_changes_are_steps_of_undo():
    tab = Tab().upload((PHASES, "a.csv"))
    assert (tab.graphs, [c["asked"] for c in tab.control("file-grid").data["columns"]]) == ([], [0, 0, 1])
    tab.role("Nach", "needs")
    assert [row["number"] for row in tab.control("file-grid").data["rows"] if row["asked"]] == [2, 5]
    assert weights(tab.press("Leave them out")) == {"a": 4, "b": 6, "c": 8, "d": 1}
    assert shown_grid(tab.press("upload-details"))[0] == {"Task": "id", "Hours": "weight", "Nach": "needs"}
    tab.event("row", "file-grid", row=7, kept=False)
    assert (weights(tab), shown_grid(tab)[1][7]) == ({"a": 4, "b": 6, "c": 8}, "skipped")
    assert (weights(tab.undo())["d"], shown_grid(tab)[1][7]) == (1, "")
    assert tab.role("Nach", "").workspace.instance.arcs == ()


def test_rows_that_were_left_out_are_found_again_in_a_newer_file():
    tab = Tab().upload((PHASES, "a.csv")).role("Nach", "needs").press("Leave them out")
    tab.update((PHASES.replace("a,4,", "z,2,\na,4,"), "a.csv")).press("update")
    assert weights(tab) == {"z": 2, "a": 4, "b": 6, "c": 8, "d": 1}


def test_a_table_with_no_arcs_does_not_capture_an_unrelated_edge_list():
    table = ("id,weight\n1,5\n2,3\n", "table.csv")
    tab = Tab().upload(table).upload(("1 3\n3 4\n4 5", "edges.txt")).press("Give each node weight 1")
    assert list(weights(tab)) == ["1", "3", "4", "5"]
    tab = (
        Tab().upload(table).upload(("1 2\n2 3", "edges.txt")).press("alone").press("Give each node weight 1")
    )
    assert list(weights(tab)) == ["1", "2", "3"]


def test_the_budget_field_reads_numbers_as_the_file_writes_them():
    tab = Tab().upload(("task;Cost (€)\na;1.200,5\nb;3.000", "a.csv")).set("budget", "2.500").reload()
    assert (tab.workspace.instance.budget, tab.control("budget").hint) == (2500, "(all nodes weigh €4,200.5)")


def test_a_written_plan_opens_with_its_marks(tmp_path):
    (source := tmp_path / "a.csv").write_text(TIDY)
    words = ["solve", str(source), "--budget", "5", "--done", "A", "--value", "Profit", "-o"]
    assert main([*words, str(tmp_path / "plan.xlsx")]) == 0
    workspace = Tab().upload(tmp_path / "plan.xlsx").workspace
    assert (workspace.options.done, workspace.instance.budget) == (("A",), 5)


@needs_shared
def test_each_ambiguous_file_opens_or_asks():
    for case in json.loads((SHARED / "ambiguous/expected.json").read_text(encoding="utf-8")):
        tab = Tab().upload(SHARED / "ambiguous" / case["file"])
        if case["args"] or case["must"] not in ("read", "ask", "stop"):
            assert case["file"] in tab.text
        else:
            assert (case["file"] in tab.text, bool(tab.graphs)) == (True, case["must"] == "read"), case[
                "file"
            ]
