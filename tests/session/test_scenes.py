"""What is shared is what was on screen."""

import base64
import random
import re
import zlib
from xml.etree import ElementTree

import pytest

from ssgviz import formats
from ssgviz.session import scenes, views, wording
from ssgviz.session.jobs import ThreadJobs
from ssgviz.story.place import on_screen
from tests.brute import make
from tests.session.tab import Tab

VIEWS = {
    "a scheme": lambda tab: tab.set("source", "A first tour"),
    "the weak rule": lambda tab: tab.set("source", "example:module-updates"),
    "the tree programme": lambda tab: tab.set("source", "example:paper-tree"),
    "the FPTAS": lambda tab: tab.set("source", "example:paper-tree").set("method", "fptas"),
    "an easy class": lambda tab: tab.set("source", "example:tournament"),
    "the exact method": lambda tab: tab.set("source", "example:release-plan").set("method", "auto"),
    "a plan": lambda tab: tab.set("source", "example:release-plan").set("view", "Plan"),
    "a try": lambda tab: tab.set("source", "A first tour").write(picks=["b"]),
    "four optima": lambda tab: tab.set("view", "Explore").set("question", "four"),
    "a chart": lambda tab: tab.set("view", "Explore").set("question", "guesses"),
    "reductions": lambda tab: tab.set("view", "Reductions"),
    "learn": lambda tab: tab.set("view", "Learn"),
}


def words_of(svg):
    return "".join("".join(ElementTree.fromstring(svg).itertext()).split())


@pytest.mark.parametrize("view", VIEWS)
def test_every_step_reopens_the_same_from_a_link_and_in_a_lecture(view):
    tab = VIEWS[view](Tab())
    story, elsewhere = tab.story, Tab()
    for step in range(len(story["frames"])):
        opened = elsewhere.reload(link=tab.share(step=step), jobs=elsewhere.jobs)
        assert (opened.story, opened.opening["place"]["step"]) == (story, step)
    tab.press("Add this step").set("view", "Learn").set("section", "lecture")
    opened = Tab().set("view", "Learn").set("section", "lecture")
    opened.upload((tab.press("export-lecture").download("save-list").decode(), "talk.json"), key="scene-file")
    assert (opened.story["frames"], opened.caption) == (story["frames"], story["frames"][-1]["caption"])


@pytest.mark.parametrize("aside", [{"item": 1}, {"guess": "6"}])
def test_an_aside_is_what_the_link_the_figure_and_the_scene_show(aside):
    tab, place = Tab().set("source", "A first tour"), {"step": 1, "runStep": 17, **aside}
    caption = tab.event("aside", place=place)["aside"][1]["caption"]
    assert caption != tab.captions[17]
    opened = Tab(link=tab.share(**place))
    assert opened.caption == caption and place.items() <= opened.opening["place"].items()
    assert "".join(caption.split()) in words_of(tab.download("svg"))
    moment = views.story_of(*tab.press("Add this step").workspace.lecture.scenes())
    assert on_screen(moment).frames[moment.step].caption == caption


def test_a_picked_cell_shows_its_own_weight_on_the_bar():
    tab = Tab().set("source", "example:paper-tree")
    cells = [cell["text"] for cell in tab.story["frames"][3]["rows"][0]["cells"]]
    tab.share(step=3, cell=[0, len(cells) - 1])
    shown = words_of(tab.download("svg"))
    assert f"holds{cells[-1]},theweightof" in shown and f"{cells[-1]}of{tab.control('budget').value}" in shown


def hard(method):
    rng = random.Random(0)
    instance = make({f"v{i}": rng.getrandbits(200) for i in range(80)}, budget="30%")
    tab = Tab(jobs=ThreadJobs()).upload((formats.write(instance, ".json").decode(), "hard.json"))
    return tab.set("method", "auto") if method == "auto" else tab.set("k", 7).press("Start")


def stopped(tab):
    """Stop the search once it has run for long enough to be worth keeping."""
    (job,) = [job for job in tab.jobs.running if job.lasting]
    while job.age < 1.1:
        tab.jobs.wait(0.05)
    job.cancel()
    return finished(tab)


def answer_of(tab):
    return re.search("Answer: [^·]*", tab.text)[0]


def finished(tab):
    while tab.draw().jobs.running:
        tab.jobs.wait(60)
    return tab.draw()


@pytest.mark.parametrize("method", ["scheme", "auto"])
def test_a_search_goes_on_in_other_views_and_its_best_set_outlives_everything(method):
    tab = hard(method)
    (job,) = [job for job in tab.jobs.running if job.lasting]
    assert tab.set("view", "Learn").set("view", "Watch").jobs.running == [job]
    captions = stopped(tab).captions
    assert len(captions) > 1 and "· proven optimal" not in tab.text
    tab.set("budget", "31%").set("budget", "30%")
    assert (tab.captions, [job for job in tab.jobs.running if not job.stopped]) == (captions, [])
    answer = answer_of(tab)
    for again in (tab.reload(jobs=ThreadJobs()), Tab(link=tab.share(), jobs=ThreadJobs())):
        assert answer_of(finished(again)) == answer
    assert answer_of(again.press("Stopped early: run again")) == answer
    (job,) = again.jobs.running
    job.cancel()


def test_a_change_during_a_search_shows_one_stop_and_a_look_at_the_plan_ends_none():
    tab = hard("scheme")
    (scheme,) = tab.jobs.running
    while scheme.age < 1.1:
        tab.jobs.wait(0.05)
    assert tab.set("view", "Plan").screen.find("stop-run") and not scheme.stopped
    assert not tab.set("view", "Watch").set("method", "auto").screen.find("stop-run") and scheme.stopped
    for job in tab.jobs.running:
        job.cancel()


def test_a_stopped_search_with_a_typed_rule_reopens_with_its_answer_and_starts_nothing():
    tab = hard("scheme").set("rule", "gain / count").press("Start")
    answer = answer_of(stopped(tab))
    again = tab.reload(jobs=ThreadJobs())
    again.jobs.wait(20)
    assert answer_of(again.draw()) == answer and not again.jobs.running


def test_a_fault_in_a_view_leaves_the_rest_of_the_page(monkeypatch, caplog):
    tab = Tab()
    monkeypatch.setattr(tab.session, "_report", wording.reported)
    monkeypatch.setattr(views, "show", lambda _: 1 / 0)
    assert "ZeroDivisionError" in tab.draw().text and tab.control("source") and caplog.records


def test_only_the_columns_in_use_are_shared_unless_others_are_added():
    tasks = "id,weight,Epic,notes\na,1,X,secret\nb,1,X,secret\nc,1,Y,\nd,1,Y,\n"
    tab = Tab().upload((tasks, "a.csv"))
    link = tab.share(fold="Epic")
    assert "?" not in link and Tab(link=link).workspace.instance.nodes[0].columns == {"Epic": "X"}
    stories = re.findall(r'"story":"([^"]*)"', tab.download("plain-html").decode())
    page = "".join(zlib.decompress(base64.b64decode(story), 47).decode() for story in stories)
    assert "Epic" in page and "secret" not in page
    link = tab.set("shared-columns", ["notes"]).control("link-to-copy").text
    assert Tab(link=link).workspace.instance.nodes[0].columns == {"notes": "secret"}


@pytest.mark.parametrize(
    ("found", "says"),
    [
        ({"nodes": [0, 1]}, "cannot be read"),  # over the budget
        ({"nodes": [9]}, "cannot be read"),
        ({"nodes": [0], "stopped": True, "bound": "2.5", "method": "exact", "reason": ""}, "at most 3"),
        ({"nodes": [0]}, "Answer: 3 of 4"),  # valid, but not the best
    ],
)
def test_a_forged_link_proves_nothing(found, says):
    instance = make({"a": 2, "b": 3, "c": 9, "d": 9}, "c>a d>a c>b d>b", 4)
    scene = scenes.Scene("watch", instance, found={"run": found})
    assert says in Tab(link=scenes.link("", scene)).text


def test_opening_a_link_again_neither_repeats_its_graph_nor_undoes_a_change():
    link = Tab().upload((formats.write(make({"a": 2}, budget=4), ".json").decode(), "a.json")).share()
    tab = Tab(link=link).reload(link=link)
    assert len(tab.graphs) == 1
    tab = tab.set("budget", "9").reload(link=link)
    assert [tab.workspace.graphs.budget_text(graph) for graph in tab.workspace.graphs.own()] == ["4", "9"]
