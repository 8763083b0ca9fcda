"""Marking a class's answer files. Every file gets one row, whatever is in it."""

from __future__ import annotations

import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

from ssgviz.formats.parsing.cells import guard, in_quotes
from ssgviz.model.errors import InputError, quoted
from ssgviz.teaching import exercises
from ssgviz.teaching.homework import answer_file
from ssgviz.teaching.homework.answer_file import ForeignFile, Submission
from ssgviz.teaching.homework.homework import Homework, student_key

Status = Literal["marked", "damaged", "repeated", "foreign"]

# What a spreadsheet would turn into a number, a date or a truth value, and so change: 007, 1-2, 3E5, true.
_CONVERTED = re.compile(r"(?![1-9][0-9]{0,10}\Z)[.,(]?[0-9][0-9 .,:/%eE()+-]*|true|false", re.IGNORECASE)


@dataclass
class Grade:
    """`marks` says of each exercise that was answered whether some try at it was right."""

    file: str
    status: Status = "marked"
    reason: str = ""
    submission: Submission | None = None
    marks: dict[str, bool] = field(default_factory=dict)


def grade(
    files: Mapping[str, Callable[[], bytes]], homework: Homework | None = None
) -> tuple[Homework | None, list[Grade]]:
    """Return the homework and a grade for each file. By default it is the one that most students answer."""
    grades = [_opened(name, load) for name, load in files.items()]
    readable = [(grade, grade.submission) for grade in grades if grade.submission]
    homework = homework or _commonest([submission for _, submission in readable])
    by_student: dict[str, list[tuple[Grade, Submission]]] = {}
    for each, submission in readable:
        if homework and submission.homework.id == homework.id:
            by_student.setdefault(student_key(submission.name), []).append((each, submission))
        else:
            each.status, each.reason = (
                "foreign",
                f"it answers another homework: {described(submission.homework)}",
            )
    for handed_in in by_student.values():
        _mark_student(handed_in)
    return homework, grades


def marks_of(submission: Submission) -> dict[str, bool]:
    """Make the student's instances again, and check the answers on them."""

    def some_try_is_right(name: str, texts: Sequence[str]) -> bool:
        seeds = submission.homework.seeds(submission.name, name)
        return any(
            submission.homework.make(name, seed).is_right(text)
            for seed, text in zip(seeds, texts, strict=False)
        )

    return {name: some_try_is_right(name, texts) for name, texts in submission.answers.items() if texts}


def described(homework: Homework) -> str:
    return f"{quoted(homework.title)} (exercises: {len(homework.exercises)}, tries: {homework.tries})"


def to_csv(homework: Homework | None, grades: Sequence[Grade]) -> bytes:
    """An exercise's column has 1 for right, 0 for wrong, and nothing if it was not answered."""
    names, out = homework.exercises if homework else (), io.StringIO()
    table = csv.writer(out)
    table.writerow(["name", "score", "out of", *names, "status", "reason", "file"])
    for each in grades:
        score = [sum(each.marks.values()), len(names)] if each.status == "marked" else ["", ""]
        marks = [int(each.marks[name]) if name in each.marks else "" for name in names]
        student = _as_text(each.submission.name) if each.submission else ""
        table.writerow([student, *score, *marks, each.status, guard(each.reason), _as_text(each.file)])
    text = out.getvalue()
    return (text if text.isascii() else "\ufeff" + text).encode()  # without the mark Excel misreads accents


def _as_text(name: str) -> str:
    return in_quotes(name) if _CONVERTED.fullmatch(name) else guard(name)


def _opened(name: str, load: Callable[[], bytes]) -> Grade:
    try:
        return Grade(name, submission=answer_file.read(load()))
    except (ForeignFile, exercises.UnknownExercise) as error:
        return Grade(name, "foreign", error.message)
    except InputError as error:
        return Grade(name, "damaged", error.message)
    except OSError as error:
        return Grade(name, "damaged", f"it cannot be opened: {error.strerror}")


def _commonest(submissions: Sequence[Submission]) -> Homework | None:
    students = {(each.homework.id, student_key(each.name)): each.homework for each in submissions}
    counts = Counter(homework.id for homework in students.values())
    return max(students.values(), key=lambda homework: counts[homework.id], default=None)


def _mark_student(handed_in: Sequence[tuple[Grade, Submission]]) -> None:
    """Mark the file with the most answers. Answers are only ever added, so that is the latest download."""
    kept, fullest = max(handed_in, key=lambda pair: sum(map(len, pair[1].answers.values())))
    kept.marks = marks_of(fullest)
    for each, submission in handed_in:
        if each is kept:
            continue
        each.status, each.reason = (
            "repeated",
            f"the same name is in {quoted(kept.file)}, which is marked instead",
        )
        if any(
            list(texts) != list(fullest.answers.get(n, ()))[: len(texts)]
            for n, texts in submission.answers.items()
        ):
            each.reason += "; the answers differ, so this may be another student's"
            kept.reason = f"the same name is in {quoted(each.file)}, with other answers"
