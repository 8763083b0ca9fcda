"""The plan in the app. The example's figures are small enough to check by hand."""

import csv
import html
import io
import json

import pytest

from ssgviz.cli import main
from ssgviz.story import excerpt
from tests.session.tab import Tab

TASKS = (
    "id,name,status,days,worth,depends on\nt1,Schema,Done,8,0,\nt2,Login,To Do,3,20,t1\nt3,Help,To Do,4,5,\n"
)


def opened(view="Plan"):
    return Tab().set("source", "example:most-value").set("view", view)


def table(tab):
    return json.loads(tab.control("stage").data["table"])


def planned(tab):
    return {row["name"] for row in table(tab)["rows"] if row["state"] == "in"}


def notes(tab):
    return " ".join(note["text"] for note in table(tab)["notes"])


def mark(tab, kind, *ids):
    tab.event("mark", ids=ids, mark=kind)
    return tab


def test_a_change_says_what_came_in_and_went_out_even_after_a_reload():
    tab = mark(opened(), "pin", "refunds")
    for shown in (tab, tab.reload()):
        assert "sign-in and refunds came in; search went out. Value: 112 → 111." in notes(shown)
        assert {row["name"]: row["moved"] for row in table(shown)["rows"]}["search"] == "went out"
    assert "search came in" in notes(tab.set("budget", "34"))


def test_watch_and_plan_show_one_plan():
    tab = mark(mark(opened(), "ban", "search"), "done", "database")
    plan = planned(tab)
    assert tab.set("view", "Watch").captions[-1].startswith("The answer has") and "search" not in plan
    rows = list(csv.DictReader(io.StringIO(tab.download("plan-csv").decode())))
    assert {row["id"] for row in rows if row["plan"] == "in"} == plan


def test_among_ties_one_more_point_moves_little_and_a_link_keeps_that_plan():
    tasks = "id,weight\n" + "".join(f"t{i},{1 + i * 7 % 9}\n" for i in range(60)) + "x,1\n"
    tasks = tasks.replace("id,weight", "id,weight,depends on").replace("x,1", "x,1,t0;t1\ny,1,t0;t1")
    tab = Tab().upload((tasks, "tasks.csv")).set("budget", "100").set("view", "Plan")
    before = planned(tab)
    assert "one of many equally good" in notes(tab)
    after = planned(tab.set("budget", "101"))
    assert 0 < len(before ^ after) <= 2
    assert planned(Tab(link=tab.share())) == after


def test_a_conflict_leaves_the_marks_within_reach():
    tab = mark(mark(opened(), "pin", "search"), "ban", "database")
    assert "pinning 'search' forces 'database', which is banned" in tab.caption
    assert [row["why"] for row in table(tab)["rows"][:3]] == ["Pinned.", "Banned.", ""]
    assert "search" in planned(mark(tab, None, "database"))


def test_a_scheme_says_that_it_ignores_marks():
    tab = mark(opened(), "ban", "search").set("view", "Watch").set("method", "scheme")
    assert "ignores your pins" in tab.text and "values play no part" in tab.text


def test_without_values_it_says_so_and_offers_the_top_level_nodes():
    packages = "id,weight,depends on\napp,2,lib\ntool,1,\nbig,1,huge;lib\nlib,3,\nhuge,9,\nspare,4,huge\n"
    tab = Tab().upload((packages, "a.csv")).set("budget", "12").set("view", "Plan")
    (offer,) = [note for note in table(tab)["notes"] if "only fills the budget" in note["text"]]
    assert "huge" in planned(tab)
    tab.event(**offer["event"])
    assert planned(tab) == {"app", "lib", "tool"}
    assert "it needs huge (9) and lib (3)" in tab.event("why", node=2)
    tab.event("value", ids=["huge"], value="7")
    assert planned(tab) == {"huge", "tool"} and "huge" in planned(tab.undo().undo())


def test_values_that_are_drawn_are_followed_until_a_scheme_is_chosen():
    tab = Tab().set("source", "A first tour")
    graph = tab.drawing
    tab.edit(graph | {"nodes": [node | {"value": "1"} for node in graph["nodes"]]})
    assert "Answer: value" in tab.text and tab.undo().control("method").value == "scheme"


def test_a_fold_counts_what_the_table_counts():
    tasks = "id,weight,Epic\na,1,X\nb,1,X\nc,9,X\nd,1,Y\n"
    tab = mark(Tab().upload((tasks, "a.csv")).set("budget", "2").set("view", "Plan"), "done", "a")
    (folding,) = tab.story["picture"]["foldings"]
    assert (folding["counted"], folding["picture"]["nodes"][0]["weight"]) == ([[1, 2], [3]], "10")


def test_an_upload_with_values_opens_at_its_plan_and_offers_what_is_done():
    tab = Tab().upload((TASKS, "tasks.csv")).role("days", "weight").role("worth", "value")
    tab.set("view", "Plan").set("budget", "7")
    assert planned(tab) == {"Help"}
    (offer,) = [note["event"] for note in table(tab)["notes"] if note.get("button") == "Mark as done"]
    tab.event(**offer)
    assert planned(tab) == {"Help", "Login"} and "value 25, weight 7 d of 7 d" in tab.text


def test_the_budget_chart_is_the_frontier_and_a_click_opens_that_plan():
    tab = opened().set("view", "Explore").set("question", "budgets")
    line, own = tab.story["chart"]["data"]
    assert list(zip(line["x"], line["y"], strict=True))[:5] == [
        (0, 0),
        (7, 40),
        (10, 55),
        (16, 79),
        (30, 127),
    ]
    assert (html.unescape(line["text"][4]), own["y"]) == (" checkout & 1 more", [112])
    tab.event("point", point=line["customdata"][4])
    assert "is worth 127 and weighs 30 of 30" in tab.caption
    assert tab.control("budget").value != "30" == tab.press("Use it").control("budget").value


@pytest.mark.parametrize("problem", ["ssg", "ssgw", "maximal-ssg"])
def test_the_budget_chart_obeys_marks(problem):
    tab = (
        mark(opened().set("problem", problem), "pin", "mobile app")
        .set("view", "Explore")
        .set("question", "budgets")
    )
    assert "with your pins" in tab.story["title"] and min(tab.story["chart"]["data"][0]["x"]) >= 11
    mark(tab.set("view", "Plan"), "ban", "design kit", "dark mode", "sign-in").set("view", "Explore").set(
        "question", "budgets"
    )
    assert "Pinning 'mobile app' forces" in tab.text or problem == "ssgw"


def test_the_four_optima_obey_marks_or_say_that_they_cannot():
    tab = mark(opened(), "done", "payments").set("view", "Explore").set("question", "four")
    assert "pins" not in tab.story["title"]
    mark(tab.set("view", "Plan"), "ban", "database").set("view", "Explore").set("question", "four")
    assert "not all four can obey" in tab.story["title"]


def test_a_graph_too_large_to_draw_is_explained_in_words(monkeypatch):
    monkeypatch.setattr(excerpt, "MAX_DRAWN_NODES", 5)
    tab = opened()
    assert len(table(tab)["rows"]) == 12 and not tab.control("stage").data["explains"]
    assert tab.event("why", node=2).startswith("Adding refunds costs 3 more")


def test_a_row_is_explained_by_the_exact_method_while_the_scheme_is_watched():
    tab = Tab().upload(("id,weight\na,3\nb,2\n", "two.csv")).set("budget", "3").set("method", "scheme")
    assert tab.set("view", "Plan").event("why", node=0) == "Leaving a out lets in b, and loses 1."
    assert tab.event("why", node=1) == "Adding b costs 2 more, displaces a, and loses 1."


@pytest.mark.parametrize("question", ["k", "guesses"])
def test_a_question_that_knows_only_weights_says_so(question):
    assert "ignores values" in opened().set("view", "Explore").set("question", question).story["title"]


def test_rows_with_the_same_label_are_told_apart():
    text = "id,label,weight\nsrc/dom,dom,1\nlib/dom,dom,1\nT1,Test,1\nT2,Test,1\nT3,Ship,1\n"
    rows = table(Tab().upload((text, "a.csv")).set("view", "Plan"))["rows"]
    assert {row["name"] for row in rows} == {"src/dom", "lib/dom", "Test (T1)", "Test (T2)", "Ship"}


def test_a_link_has_the_tables_arrangement_until_it_is_changed():
    tab = opened()
    arranged = {"search": "sales", "group": "area", "sort": "Value", "descending": True}
    tab.event("arrange", arrangement=arranged)
    tab = Tab(link=tab.share())
    assert tab.control("stage").data["arrangement"] == arranged
    tab.event("arrange", arrangement=arranged | {"search": "", "sort": ["no title"]})
    assert tab.reload().control("stage").data["arrangement"] == arranged | {"search": "", "sort": ""}


def test_a_search_sends_no_column():
    text = "id,hours,notes\nlogin,1,\nsearch,2,Ann knows the login and is leaving\n"
    tab = Tab().upload((text, "a.csv")).set("view", "Plan")
    tab.event("arrange", arrangement={"search": "login", "group": "", "sort": "", "descending": False})
    assert not any(node.columns for node in Tab(link=tab.share()).workspace.instance.nodes)


@pytest.mark.parametrize(
    ("problem", "best"), [("ssg", 4), ("ssgw", 5), ("maximal-ssg", 4), ("maximal-ssgw", 4)]
)
def test_a_written_plan_brings_its_problem(problem, best, tmp_path, capsys):
    (graph := tmp_path / "graph.txt").write_text("a: 5\nb: 9\nc: 4\na -> c\nb -> c\nbudget = 6\n")
    plan = tmp_path / "plan.csv"
    assert main(["solve", str(graph), "--problem", problem, "-o", str(plan)]) == 0
    capsys.readouterr()
    assert main(["solve", str(plan), "--json"]) == 0
    again = json.loads(capsys.readouterr().out)
    assert (again["problem"], again["weight"]) == (problem, best)
    tab = Tab().set("problem", "ssgw").upload(plan)
    assert tab.workspace.options.problem == problem and f"Answer: {best} of 6" in tab.text
