import io
import zipfile
from dataclasses import replace

import pytest

from ssgviz.export.animation import export
from ssgviz.session import controls, scenes, views
from ssgviz.session.backup import backup
from ssgviz.session.scenes import Scene
from ssgviz.story.place import on_screen
from ssgviz.teaching.exercises import EXERCISES, make
from ssgviz.teaching.homework import answer_file, grading
from tests import brute, student
from tests.session.tab import Tab

LINK = student.homework_link("Week 1", ["kernel", "tree-row"], tries=2)


def practice(exercise="strong-closure", store=None):
    return Tab(store).set("view", "Learn").set("section", "Practice").set("exercise", exercise)


def link_to(**settings):
    return scenes.link("", Scene("practice", settings=settings))


def marks(tab):
    return grading.marks_of(answer_file.read(tab.download("hand-in")))


@pytest.mark.parametrize("name", [name for name, kind in EXERCISES.items() if kind.clickable])
def test_an_exercise_is_done_by_clicks(name):
    tab = practice(name)
    for word in student.right_answer(name, 1).split():
        if word in ("|", "maximal"):
            tab.press("edit-0")
        elif word.isdigit():
            nodes = len(tab.story["picture"]["nodes"])
            tab.event("pick", item=nodes + int(word), items=nodes)
        else:
            tab.pick(word)
    assert tab.press("check").caption.startswith("Right.")
    assert "1 of 1 right" in tab.text and not tab.control("stage").data["picks"]


def test_a_wrong_answer_is_explained_and_final_and_the_score_runs_on():
    tab = practice("kernel").set("answer", "a b c d e f g h i j").press("check")
    assert tab.caption.startswith("Not right.") and tab.captions[-1].startswith("The kernel is")
    assert tab.control("check").disabled and not tab.screen.find("answer")
    tab.press("next").set("answer", student.right_answer("kernel", 2)).press("check")
    assert "1 of 2 right" in tab.text and tab.control("exercise").hints == {"kernel": "1/2"}
    assert tab.set("exercise-number", 1).caption.startswith("Not right.")
    assert tab.press("next").control("exercise-number").value == 3


def test_what_is_no_answer_is_kept_and_costs_no_try():
    tab = practice("kernel").press("check")
    assert "no answer to check" in tab.text
    tab.set("answer", "a zz").press("check")
    assert "no node 'zz'" in tab.text and "no node 'zz'" in tab.caption
    assert tab.control("answer").value == "a zz" and not tab.control("check").disabled
    assert "at most 2,000" in tab.set("answer", "a " * 1001).text


def test_a_typed_answer_and_a_double_click_arrive_together():
    tab = practice("kernel")
    check = tab.control("check")
    tab.session.do(tab.control("answer").change, student.right_answer("kernel", 1))
    tab.session.press(check)
    tab.session.press(check)
    assert "1 of 1 right" in tab.draw().text


def test_a_click_takes_a_turn_back():
    turns = student.right_answer("algorithm-1", 1).split()
    tab = practice("algorithm-1").set("answer", " ".join(turns)).pick(turns[1])
    assert tab.control("answer").value == turns[0]


def test_answers_survive_a_reload_and_reach_a_second_tab():
    first = practice("kernel").pick("c")
    assert first.reload().control("answer").value == "c"
    second = practice("kernel", first.store).pick("a")
    assert first.sync().control("answer").value == "c, a"
    second.press("check")
    assert first.sync().caption == second.reload().caption and "0 of 1 right" in first.text


def test_a_graph_is_drawn_in_the_editor_and_handed_back():
    tab, budget = practice("bad-case-2").press("draw"), make("bad-case-2", 1).budget
    assert (tab.workspace.view, tab.workspace.instance.budget) == ("watch", budget)
    weights = {"big": make("bad-case-2", 1).wanted, "x y": budget // 2, "z": budget // 2, "base": 0}
    tab.edit(brute.make(weights, [(v, "base") for v in ("big", "x y", "z")]))
    tab.set("view", "Learn").set("answer", "mine: 1").press("use-graph")
    assert tab.press("undo").control("answer").value == "mine: 1"
    assert tab.press("use-graph").press("check").caption.startswith("Right. The rule takes big and base")


def test_an_exercise_is_a_scene():
    tab = practice("algorithm-2").set("exercise-number", 7)
    assert Tab(link=tab.share()).pick("a").control("exercise-number").value == 7
    tab.set("answer", "a").press("check")
    other = Tab(link=tab.share(step=2))
    assert other.caption == other.reload().captions[2] == tab.captions[2]
    assert not any(record.startswith("answer:") for record in other.store)
    assert other.press("own-answer").control("answer").value == ""
    captions = tab.captions
    assert tab.press("add-scene").set("section", "Lecture").captions == captions


@pytest.mark.parametrize("name", EXERCISES)
def test_an_explanation_can_be_exported(name):
    settings = {"exercise": name, "seed": 3, "answer": student.right_answer(name, 3), "checked": True}
    assert b"Right." in export(on_screen(views.story_of(Scene("practice", settings=settings))), ".svg", 1)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"exercise": "later"}, "no exercise 'later'"),
        ({"exercise": "kernel", "seed": 0}, "numbered from 1"),
        ({"exercise": "kernel", "answer": 5}, "cannot be"),
        ({"exercise": "kernel", "answer": "a" * 3000}, "past the limit"),
        ({"homework": {"title": "x", "exercises": [], "tries": 1}}, "at least one exercise"),
    ],
)
def test_a_bad_link_is_refused(settings, message):
    assert message in Tab(link=link_to(**settings)).text


def test_a_lecturer_gets_a_link_and_a_student_does_it_all():
    lecturer = practice().press("set-homework").set("homework-exercises", [])
    assert "at least one exercise" in lecturer.text
    lecturer.set("homework-title", "Week 3").set("homework-exercises", list(EXERCISES)[::-1])
    (link,) = (c.text for c in lecturer.screen.controls() if isinstance(c, controls.Copyable))
    assert link == student.homework_link("Week 3", url="http://127.0.0.1/") and "own machine" in lecturer.text
    assert "Homework: Week 3" in lecturer.press("try-homework").text

    tab = Tab(link=link).press("start-homework")
    assert "name must have" in tab.text
    tab.set("student-name", "Student A")
    for number, text in enumerate(student.right_answers(link, "student a").values()):
        tab = tab.press("next").reload() if number else tab
        tab.set("answer", text).press("check")
    assert "12 of 12 right. Now hand in" in tab.text and tab.control("next").disabled
    assert marks(tab) == dict.fromkeys(EXERCISES, True)
    assert tab.control("hand-in").file_name == "answers-Week-3-Student-A.json"


def test_each_try_has_its_own_instance_until_they_are_used_up():
    tab = Tab(link=LINK).set("student-name", "A")
    first = tab.story["picture"]
    tab.set("answer", "a").press("check").press("Try another")
    assert tab.story["picture"] != first and "try 2 of 2" in tab.story["title"]
    tab.set("answer", student.right_answers(LINK, "A", 1)["kernel"]).press("check")
    for _ in range(2):
        tab.press("next").set("answer", "99").press("check")
    assert marks(tab) == {"kernel": True, "tree-row": False} and "1 of 2 right" in tab.text
    assert tab.control("next").disabled and not tab.set("exercise", "tree-row").screen.find("answer")


def test_homework_is_never_lost():
    tab = Tab(link=LINK).set("student-name", "A")
    tab.set("answer", student.right_answers(LINK, "A")["kernel"]).press("check")
    assert marks(tab.set("student-name", "B").press("keep-name")) == {"kernel": True}
    assert marks(tab.set("student-name", "B").press("change-name")) == {}
    assert marks(tab.set("student-name", " a ")) == {"kernel": True}
    assert marks(Tab(tab.store).set("view", "Learn").set("section", "Practice")) == {"kernel": True}
    assert tab.set("homework", "Free").screen.find("set-homework")
    assert not tab.set("homework", "Week 1").press("remove-homework").screen.find("homework")
    assert marks(Tab(tab.store, link=LINK)) == marks(tab.press("undo")) == {"kernel": True}
    archive = zipfile.ZipFile(io.BytesIO(backup(tab.workspace.records)))
    assert list(map(archive.read, archive.namelist()[1:])) == [tab.download("hand-in")]


def test_a_homework_in_a_lecture_lists_its_exercises():
    scene = Scene(
        "practice", settings={"homework": replace(student.homework_of(LINK), title="$5").to_document()}
    )
    story = views.story_of(scene)
    assert story.title == "Homework: $5" and "Kernel of a set" in str(story.frames[-1].proof)


def test_an_exercise_is_set_on_the_open_graph_and_shared_with_it():
    tab = practice("kernel").set("own-graph", True)
    assert "it needs a graph with no cycle" in tab.text
    tab.set("exercise", "components").set("own-graph", True)
    names = [node["name"] for node in tab.story["picture"]["nodes"]]
    assert names == [node.name for node in tab.workspace.instance.nodes]
    other = Tab(link=tab.share()).pick(names[0])
    assert other.reload().control("answer").value == names[0]
    assert other.set("own-graph", False).control("answer").value == ""


def test_a_homework_on_the_lecturers_graph_is_done_marked_and_printed():
    lecturer = practice().press("set-homework").set("homework-own", ["own-components", "own-maximal-2"])
    (link,) = (c.text for c in lecturer.screen.controls() if isinstance(c, controls.Copyable))
    tab = Tab(link=link).set("student-name", "A")
    for name, text in student.right_answers(link, "A").items():
        tab.set("exercise", name).set("answer", text).press("check")
    assert list(marks(tab).values()) == [True] * 6 and "6 of 6 right" in tab.text
    sheet = lecturer.set("sheet-copies", "2").download("sheet-html").decode()
    assert sheet.count("<svg") == 12 and lecturer.workspace.instance.nodes[0].name in sheet
