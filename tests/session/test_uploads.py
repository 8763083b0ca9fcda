"""The upload report: what it says, and reading a file another way."""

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
    assert tab.press("reread").control("upload-value").value == "Profit"


def test_the_weight_and_a_default_for_its_gaps_are_asked_for_in_turn():
    tab = Tab().upload((BACKLOG, "a.csv"))
    assert ("Which is the weight?" in tab.text, tab.graphs) == (True, [])
    assert "Hours is empty for 1 of them (Schema)" in tab.set("upload-weight", "Hours").text
    assert "the default weight is 'some', which is not a number." in tab.set("upload-default", "some").text
    assert weights(tab.set("upload-default", "2")) == {"A": 2, "B": 5, "C": 7}


def test_a_bad_value_leaves_the_graph_as_it_is():
    tab = Tab().upload((TIDY.replace(",9,", ",-9,"), "a.csv")).press("Maximise Profit")
    assert "a.csv: line 3: the value of node 'B' is -9, but values cannot be negative." in tab.text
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
    tab = Tab().upload((dot, "apt.dot")).press("unit-weights")
    assert "3 nodes need each other in a cycle." in tab.text
    assert "a → b → c → a" in tab.text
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
