"""A homework on paper, read back as HTML and through a real pdflatex."""

import html
import re
from pathlib import Path

import pytest

from ssgviz.cli import main
from ssgviz.teaching.exercises import EXERCISES
from tests import student
from tests.export.test_figures import compiled, needs_latex

SAVED = Path(__file__).parents[1] / "saved"
LINK = student.homework_link("<b>Week & 100%</b>")


@pytest.fixture
def sheet(tmp_path):
    def run(homework, kind, *options):
        path = tmp_path / f"sheet{kind}"
        assert main(["sheet", str(homework), *options, "-o", str(path)]) == 0
        return path.read_text("utf-8")

    return run


def test_each_copy_has_other_instances_and_its_solutions_are_apart_and_right(sheet):
    link = student.homework_link("Week 1", ["kernel", "tree-row", "algorithm-2"])
    copies = sheet(link, ".html", "--copies", "3").split("<article>")[1:]
    solutions = sheet(link, ".html", "--copies", "3", "--solutions").split("<article>")[1:]
    assert len({re.search("Find the kernel.*", copy)[0] for copy in copies}) == 3
    assert "Click" not in copies[0] and "The kernel is" not in copies[0] and "R⁺(a): " in copies[0]
    for number, (copy, solved) in enumerate(zip(copies, solutions, strict=True), 1):
        assert re.findall("<p>.*", copy) == re.findall("<p>.*", solved)
        homework, answers = student.homework_of(link), re.findall("Answer: (.*)</pre>", solved)
        for name, answer in zip(homework.exercises, answers, strict=True):
            exercise = homework.make(name, homework.seeds(f"Copy {number}", name)[0])
            assert html.escape(exercise.question()[0]) in copy
            assert answer.replace(",", "") in student.all_right_answers(name, exercise)


def test_a_printed_closure_holds_its_given_nodes(sheet):
    solved = sheet(student.homework_link("Week 1", ["strong-closure"]), ".html", "--solutions")
    given, answer = re.search("closure of {(.*?)}", solved)[1], re.search("Answer: (.*)</pre>", solved)[1]
    assert set(given.split(", ")) < set(answer.split(", "))


def test_a_title_stays_text_and_any_file_that_names_the_homework_will_do(sheet, tmp_path):
    assert "<b>" not in sheet(LINK, ".html")
    link = (SAVED / "homework-link-2.txt").read_text("utf-8")
    files = ("homework-link-2.txt", "answers-2.json")
    assert {sheet(SAVED / name, ".html") for name in files} == {sheet(link, ".html")}


@needs_latex
@pytest.mark.parametrize("options", [(), ("--solutions",)])
def test_every_exercise_compiles(sheet, tmp_path, options):
    text = compiled(sheet(LINK, ".tex", *options), tmp_path)
    assert "<b>Week & 100%</b>" in text and f"{len(EXERCISES)}. Repair a reduction" in text


@pytest.mark.parametrize(
    ("words", "says"),
    [
        ([LINK, "-o", "a.pdf"], "an .html or a .tex file, not '.pdf'"),
        ([LINK, "--copies", "0", "-o", "a.html"], "1 to 300 copies"),
        (["week1.json", "-o", "a.html"], "neither a homework's link nor its file"),
        ([str(SAVED / "scenes-2.json"), "-o", "a.html"], "sets no homework"),
    ],
)
def test_what_cannot_be_printed_is_refused(words, says, capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert main(["sheet", *words]) == 2
    assert says in capsys.readouterr().err and not list(tmp_path.iterdir())
