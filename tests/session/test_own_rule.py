"""Typing a rule in Watch, and hunting for a graph on which it does badly."""

import ssgviz
from ssgviz import gallery
from ssgviz.algorithms.worst_case import worst
from tests.brute import optimum
from tests.session.tab import Tab


def with_rule(rule, example="tight-heaviest", k=0):
    tab = Tab()
    tab.workspace.select(f"example:{example}")
    return tab.draw().set("k", k).set("rule", rule)


def test_a_typed_rule_plays_and_survives_a_reload_and_a_link():
    tab = with_rule("-w")
    ending = "This rule gives 200, the paper's 101, and the proven optimum is 200"
    assert tab.captions[-1].startswith(ending) and "guaranteed" not in tab.text
    assert tab.reload().control("rule").value == "-w"
    assert Tab(link=tab.share()).captions[-1].startswith(ending)
    assert tab.set("rule", " ").captions[-1].startswith("101 against the proven optimum 200")
    assert not tab.screen.find("bad-case")


def test_a_bad_rule_gets_a_message_at_the_place_and_stays_in_the_field():
    tab = with_rule("gain / cuont")
    assert "uses 'cuont' at column 8" in tab.text and tab.control("rule").value == "gain / cuont"
    assert "divides by zero at column 3" in tab.set("rule", "w / indegree").text
    assert "column" not in tab.set("rule", "w").text


def test_other_methods_pay_no_heed_to_the_rule():
    assert with_rule("w / 0").set("method", "auto").captions[-1].endswith("proven optimal.")


def test_one_button_finds_a_graph_on_which_the_rule_does_badly(monkeypatch):
    monkeypatch.setattr(worst, "SECONDS_FOR_A_RULE", 250)  # it ends by itself, at a factor of 50
    tab = with_rule("-w").press("bad-case")
    assert "Worst found:" in tab.text and "this rule is your own" in tab.text
    assert tab.caption.startswith("This rule gives")
    instance = tab.press("open-worst").workspace.instance
    assert tab.workspace.view == "watch" and len(instance.nodes) <= 8
    assert 50 * ssgviz.solve(instance, k=0, rule="-w").weight <= optimum(instance, "ssg")


def test_the_hunt_starts_from_the_open_graph_and_waits_for_a_click_after_a_change():
    tab = with_rule("").set("view", "Explore").set("question", "worst").set("hunt-from", True)
    assert "varies the open graph" in tab.text
    assert "(101 against 200, on 3 nodes)" in tab.press("hunt").text
    assert tab.press("open-worst").workspace.instance.nodes == gallery.load("tight-heaviest").nodes
    assert "Worst found" not in tab.set("view", "Explore").set("k", 1).text


def test_a_chart_of_the_papers_rule_says_so_and_a_click_opens_the_run_that_it_charts():
    tab = with_rule("-w").set("view", "Explore").set("question", "budgets")
    assert "with the paper's rule, not yours" in tab.story["title"]
    tab.event("point", point="200")
    assert tab.captions[-1].startswith("101 against the proven optimum 200")
