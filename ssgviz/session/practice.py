"""A student's answers, and the homework that they have opened. Each is a record.

| record | fields |
|---|---|
| `answer:<exercise> <seed>` | the `draft`; once checked, the `answer` and whether it was `right` |
| `homework:<id>` | the `homework`, the student's `name`, when it was `made` and when it was `removed` |

`right` is only for the score on screen. It is not handed in.
"""

from __future__ import annotations

import time
from itertools import count, takewhile

from ssgviz.model.errors import InputError
from ssgviz.session.records import Records
from ssgviz.teaching.exercises import ON_OWN_GRAPH
from ssgviz.teaching.exercises.exercise import LONGEST_ANSWER
from ssgviz.teaching.exercises.own_graph import OwnGraph
from ssgviz.teaching.homework.answer_file import Submission
from ssgviz.teaching.homework.homework import Homework, one_line


class Practice:
    def __init__(self, records: Records) -> None:
        self._records = records

    def text(self, exercise: str, seed: int, start: str = "") -> str:
        """Return the checked answer, or else the draft."""
        record = _answer(exercise, seed)
        return str(self._records.get(record, "answer", self._records.get(record, "draft", start)))

    def mark(self, exercise: str, seed: int) -> bool | None:
        """Return whether the answer was right, or None if it is not yet checked."""
        right: bool | None = self._records.get(_answer(exercise, seed), "right")
        return right

    def set_draft(self, exercise: str, seed: int, text: str) -> None:
        if len(text) > LONGEST_ANSWER:
            raise InputError(f"an answer can have at most {LONGEST_ANSWER:,} characters")
        if self.mark(exercise, seed) is None:
            self._records.set(_answer(exercise, seed), draft=text)

    def set_checked(self, exercise: str, seed: int, text: str, right: bool) -> None:
        """A checked answer is final."""
        if self.mark(exercise, seed) is None:
            self._records.set(_answer(exercise, seed), answer=text, right=right)

    def marks(self, exercise: str) -> list[bool]:
        """Return the marks of all checked answers to an exercise."""
        records = (
            record for record in self._records.ids("answer") if record.startswith(f"answer:{exercise} ")
        )
        return [mark for record in records if (mark := self._records.get(record, "right")) is not None]

    def unanswered(self, exercise: str, first: int = 1) -> int:
        """Return the first seed from this one on that has no checked answer."""
        return next(seed for seed in count(first) if self.mark(exercise, seed) is None)

    def homeworks(self) -> list[Homework]:
        """Return those that are not removed, the latest first."""
        get = self._records.get
        kept = [record for record in self._records.kept("homework") if not get(record, "copied")]
        found = []
        for record in sorted(kept, key=lambda record: -get(record, "made", 0)):
            try:
                found.append(Homework.from_document(get(record, "homework")))
            except InputError:
                continue  # a later release stored it, with an exercise that this one lacks
        return found

    def add(self, homework: Homework) -> None:
        self._records.set(_record(homework), homework=homework.to_document(), made=time.time(), removed=None)

    def remove(self, homework: Homework) -> None:
        self._records.remove(_record(homework))

    def name(self, homework: Homework) -> str:
        return str(self._records.get(_record(homework), "name", ""))

    def set_name(self, homework: Homework, name: str) -> None:
        """The answers given under another name stay, for when that name is typed again."""
        self._records.set(_record(homework), name=one_line(name, "your name"))

    def tried(self, homework: Homework, exercise: str) -> list[int]:
        """Return the seeds of the student's checked tries."""
        seeds = homework.seeds(self.name(homework), exercise)
        name = stored_name(exercise, homework.graph)
        return list(takewhile(lambda seed: self.mark(name, seed) is not None, seeds))

    def outcome(self, homework: Homework, exercise: str) -> bool | None:
        """Return True once a try is right, False once all are used up, and until then None."""
        marks = [
            self.mark(stored_name(exercise, homework.graph), seed) for seed in self.tried(homework, exercise)
        ]
        return True if any(marks) else False if len(marks) == homework.tries_at(exercise) else None

    def submission(self, homework: Homework) -> Submission:
        answers = {
            exercise: [
                self.text(stored_name(exercise, homework.graph), seed)
                for seed in self.tried(homework, exercise)
            ]
            for exercise in homework.exercises
        }
        return Submission(homework, self.name(homework), answers)


def stored_name(exercise: str, graph: OwnGraph | None) -> str:
    """Return what an exercise is called in the records, where answers about two graphs must stay apart."""
    return f"{exercise}@{graph.id}" if graph and exercise in ON_OWN_GRAPH else exercise


def _answer(exercise: str, seed: int) -> str:
    return f"answer:{exercise} {seed}"


def _record(homework: Homework) -> str:
    return f"homework:{homework.id}"
