import csv
import json
import unicodedata
from dataclasses import replace
from pathlib import Path

import pytest

from ssgviz.cli import main
from ssgviz.formats.parsing.cells import unguard
from ssgviz.teaching.homework.answer_file import MAX_BYTES, write
from tests import student

ROOT = Path(__file__).parents[2]
LINK = student.homework_link(
    "Week 1", ["kernel", "algorithm-2", "tree-row"], tries=2, url="https://example.org/x/"
)


def file_of(who, wrong=(), link=LINK, **changes):
    return json.dumps(json.loads(write(student.submission(link, who, wrong))) | changes).encode()


@pytest.fixture
def grade(tmp_path, monkeypatch):
    """Marks a folder of these files, and returns each file's row."""
    monkeypatch.chdir(tmp_path)

    def run(files, *more):
        for name, data in files.items():
            Path("in", name).parent.mkdir(parents=True, exist_ok=True)
            Path("in", name).write_bytes(data)
        assert main(["grade", "in", "-o", "in/grades.csv", *more]) == 0
        with Path("in/grades.csv").open(encoding="utf-8-sig", newline="") as file:
            return {Path(row["file"]).relative_to("in").as_posix(): row for row in csv.DictReader(file)}

    return run


def test_answers_are_marked_and_no_score_is_trusted(grade, capsys):
    everything = student.homework_link("Week 1")
    rows = grade({"a": file_of("A", link=everything), "b": file_of("B", ["kernel"], everything, score=10)})
    assert [(row["score"], row["out of"], row["kernel"]) for row in rows.values()] == [
        ("12", "12", "1"),
        ("11", "12", "0"),
    ]
    assert "'Week 1'" in (said := capsys.readouterr().err) and "2 marked" in said


def test_each_try_is_marked_on_its_own_instance(grade):
    first, second = (student.right_answers(LINK, "A", attempt) for attempt in (0, 1))
    answers = {
        "algorithm-2": ["a", second["algorithm-2"]],
        "tree-row": [second["tree-row"], first["tree-row"]],
    }
    row = grade({"a": file_of("A", answers=answers)})["a"]
    assert [row[key] for key in ("kernel", "algorithm-2", "tree-row", "score")] == ["", "1", "0", "1"]


def test_a_copied_file_earns_nothing_but_a_respelt_name_is_the_same(grade):
    respelt = unicodedata.normalize("NFD", " ZOË\u00a0 ｄ’Arc\u200b")
    rows = grade({"a": file_of("Zoë d'Arc", name=respelt), "b": file_of("Zoë d'Arc", name="Zoe")})
    assert (rows["a"]["score"], rows["b"]["score"]) == ("3", "0")


GOOD = file_of("B")
WEEK_1 = json.loads(GOOD)["homework"]


@pytest.mark.parametrize(
    ("data", "status", "reason"),
    [
        (b"", "damaged", "empty"),
        (GOOD[:-30], "damaged", "cut off"),
        (GOOD.replace(b"B", b"\0"), "damaged", "zero byte"),
        (file_of("B", name=None), "damaged", "the name is missing"),
        (file_of("B", name=" "), "damaged", "1 to 100 characters"),
        (file_of("B", name="\ud800"), "damaged", "cannot hold"),
        (file_of("B", version="1"), "damaged", "version"),
        (file_of("B", homework=[]), "damaged", "homework must be an object"),
        (file_of("B", homework=WEEK_1 | {"tries": 99}), "damaged", "1 to 5 tries"),
        (file_of("B", homework=WEEK_1 | {"exercises": [[]]}), "damaged", "no exercise"),
        (file_of("B", answers=[]), "damaged", '"answers"'),
        (file_of("B", answers={"kernel": "a"}), "damaged", "list of texts"),
        (file_of("B", answers={"kernel": ["a", "b", "c"]}), "damaged", "allows 2 tries"),
        (file_of("B", answers={"kernel": ["a" * 2001]}), "damaged", "2,000 characters"),
        (file_of("B", answers={"clique": ["a"]}), "damaged", "not in its homework"),
        (file_of("B", version=3), "foreign", "upgrade ssgviz"),
        (file_of("B", homework=WEEK_1 | {"exercises": ["later"]}), "foreign", "a newer ssgviz"),
        (file_of("B", homework=WEEK_1 | {"title": "Week 2"}), "foreign", "another homework: 'Week 2'"),
        (file_of("B", homework=WEEK_1 | {"tries": 5}), "foreign", "tries: 5"),
        (GOOD + b" " * MAX_BYTES, "foreign", "1 MB"),
        (b"[" * 100_000, "foreign", "no answer file"),
        (b"%PDF-1.7 ...", "foreign", "no answer file"),
        (b"PK\x03\x04...", "foreign", "zip"),
        ((ROOT / "examples/instance.json").read_bytes(), "foreign", "no answer file"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_file_gets_its_row_and_the_rest_are_marked(grade, data, status, reason):
    rows = grade({"0": data, "a": file_of("A"), "c": file_of("C")})
    assert (rows["0"]["status"], rows["0"]["score"]) == (status, "")
    assert reason in rows["0"]["reason"]
    assert rows["a"]["score"] == rows["c"]["score"] == "3"


def test_of_one_students_files_the_fullest_is_marked(grade):
    whole = student.submission(LINK, "A")
    early = replace(whole, name="a", answers={"kernel": whole.answers["kernel"]})
    rows = grade({"1": write(early), "2": write(whole), "3": write(whole)})
    assert [(row["status"], row["score"]) for row in rows.values()] == [
        ("repeated", ""),
        ("marked", "3"),
        ("repeated", ""),
    ]
    assert not rows["2"]["reason"] and "differ" not in rows["1"]["reason"]
    rows = grade({"3": file_of("A", ["kernel"])})
    assert "other answers" in rows["2"]["reason"] and "differ" in rows["3"]["reason"]


def test_the_homework_is_that_of_most_students_unless_its_link_is_given(grade):
    other = student.homework_link("Easy", ["kernel"])
    files = {str(n): file_of("C", link=other) for n in range(3)} | {"a": file_of("A"), "b": GOOD}
    assert [row["status"] for row in grade(files).values()] == ["foreign"] * 3 + ["marked"] * 2
    assert [row["score"] for row in grade(files, "--homework", other).values()] == ["1", "", "", "", ""]


def test_names_stay_text(grade):
    names = ["=1+1", "@SUM(A1)", "-2", "+x", "007", "1-2", "3E5", "TRUE", 'a,"b"', "'q", "李 明", "20261234"]
    rows = grade({f"{n:02}": file_of(name) for n, name in enumerate(names)})
    cells = [row["name"] for row in rows.values()]
    assert list(map(unguard, cells)) == names
    assert all(cell.startswith("'") for cell in cells[:8]) and cells[-2:] == names[-2:]
    assert Path("in/grades.csv").read_bytes().startswith(b"\xef\xbb\xbf")


def test_folders_are_searched_and_each_file_is_taken_once(grade):
    files = {"A_123/answers.json": file_of("A"), ".DS_Store": b"\0", "b.txt": GOOD.decode().encode("utf-16")}
    grade(files)
    Path("in/gone").symlink_to("nowhere")
    rows = grade(files)  # the folder now has the earlier grades in it too
    assert {name: row["status"] for name, row in rows.items()} == {
        "A_123/answers.json": "marked",
        "b.txt": "marked",
        "gone": "damaged",
    }
    assert main(["grade", "in/b.txt", "in/../in/b.txt", "-o", "twice.csv"]) == 0
    assert len(Path("twice.csv").read_text().splitlines()) == 2


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["nowhere"], "no file or folder 'nowhere'"),
        (["."], "no files to mark"),
        ([".", "-o", "a.json"], "CSV"),
        ([".", "--homework", "x"], "neither a homework's link nor its file"),
        ([".", "--homework", (ROOT / "tests/saved/link-1.txt").read_text()], "sets no homework"),
    ],
)
def test_the_lecturers_own_slips_are_refused(words, message, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert main(["grade", *words]) == 2
    assert message in capsys.readouterr().err


def test_the_manual_shows_what_its_example_gives(monkeypatch, capsys):
    monkeypatch.chdir(ROOT)
    assert main(["grade", "examples/answers"]) == 0
    manual = " ".join((ROOT / "docs/reference/homework.md").read_text("utf-8").split())
    for row in csv.reader(capsys.readouterr().out.splitlines()):
        assert " ".join(f"| {' | '.join(row)} |".split()) in manual
