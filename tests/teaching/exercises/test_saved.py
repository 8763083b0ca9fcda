"""What a released version made, a later one must make again: answer files are marked on it."""

import json
from pathlib import Path

import pytest

from ssgviz.teaching.exercises import EXERCISES, ON_OWN_GRAPH, RETIRED
from ssgviz.teaching.homework import answer_file, grading
from tests.session.tab import Tab
from tests.teaching.exercises.pinned import pinned

SAVED = Path(__file__).parents[2] / "saved"
INSTANCES = json.loads((SAVED / "exercises-1.json").read_text("utf-8"))
LATER = json.loads((SAVED / "exercises-2.json").read_text("utf-8"))


@pytest.mark.parametrize("name", INSTANCES | LATER)
def test_a_seed_gives_the_instance_that_it_gave(name):
    assert pinned(name) == (INSTANCES | LATER)[name]


def test_an_answer_file_keeps_its_marks():
    marks = grading.marks_of(answer_file.read((SAVED / "answers-1.json").read_bytes()))
    assert marks == {name: name != "clique" for name in INSTANCES if name != "components"}


def test_a_homework_link_keeps_its_instances():
    handed_in = answer_file.read((SAVED / "answers-1.json").read_bytes())
    tab = Tab(link=(SAVED / "homework-link-1.txt").read_text("utf-8").strip()).set(
        "student-name", handed_in.name
    )
    tab.set("answer", handed_in.answers["strong-closure"][0]).press("check")
    assert tab.caption.startswith("Right.")


def test_version_2_keeps_its_marks_and_its_lecturers_graph():
    handed_in = answer_file.read((SAVED / "answers-2.json").read_bytes())
    assert grading.marks_of(handed_in) == {name: name != "clique-2" for name in handed_in.homework.exercises}
    tab = Tab(link=(SAVED / "homework-link-2.txt").read_text("utf-8").strip()).set(
        "student-name", handed_in.name
    )
    tab.set("exercise", "own-kernel").set("answer", handed_in.answers["own-kernel"][0]).press("check")
    assert tab.caption.startswith("Right.") and "try 1 of 1" in tab.story["title"]


def test_every_exercise_is_pinned():
    files = (json.loads(path.read_text("utf-8")) for path in SAVED.glob("exercises-*.json"))
    assert {name for file in files for name in file} == {*EXERCISES, *RETIRED, *ON_OWN_GRAPH}
