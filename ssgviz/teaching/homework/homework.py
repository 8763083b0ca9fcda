"""What a lecturer sets, and how a student's name gives them their own instances.

The seeds must never change, since `ssgviz grade` makes the instances again, perhaps in a later release.
"""

from __future__ import annotations

import hashlib
import json
import re
import unicodedata
from dataclasses import dataclass
from typing import Any

from ssgviz.model.errors import InputError, quoted
from ssgviz.teaching import exercises
from ssgviz.teaching.exercises.exercise import Exercise
from ssgviz.teaching.exercises.own_graph import OwnGraph

MOST_TRIES = 5
_LONGEST_TEXT = 100
_INVISIBLE = re.compile("[\u00ad\u200b\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff]")
_UNPRINTABLE = re.compile("[\0-\x1f\x7f-\x9f\ud800-\udfff]")


@dataclass(frozen=True)
class Homework:
    """Each try at an exercise has an instance of its own, since a wrong answer is shown the right one.

    `graph` is the lecturer's own, if some of the exercises are set on it.
    """

    title: str
    exercises: tuple[str, ...]
    tries: int
    graph: OwnGraph | None = None

    @classmethod
    def from_document(cls, document: object) -> Homework:
        if not isinstance(document, dict):
            raise InputError('the homework must be an object with "title", "exercises" and "tries"')
        names, tries = document.get("exercises"), document.get("tries")
        if not isinstance(names, list) or not names:
            raise InputError("the homework must have at least one exercise")
        for name in names:
            exercises.kind_of(name)
        if type(tries) is not int or not 1 <= tries <= MOST_TRIES:
            raise InputError(f"the homework must allow 1 to {MOST_TRIES} tries, not {quoted(tries)}")
        on_own = [name for name in names if name in exercises.ON_OWN_GRAPH]
        graph = OwnGraph.from_document(document.get("graph")) if on_own else None
        for name in on_own:
            exercises.make(name, 1, graph)
        title = one_line(document.get("title"), "the homework's title")
        return cls(title, tuple(dict.fromkeys(names)), tries, graph)

    def to_document(self) -> dict[str, Any]:
        graph = {"graph": self.graph.to_document()} if self.graph else {}
        return {"title": self.title, "exercises": list(self.exercises), "tries": self.tries, **graph}

    @property
    def id(self) -> str:
        return _digest(self.title, self.exercises, self.tries, *[self.graph.id] if self.graph else [])[:12]

    def tries_at(self, exercise: str) -> int:
        """The lecturer's graph gets one try, since a second would often ask what was just explained."""
        return 1 if exercise in exercises.ON_OWN_GRAPH else self.tries

    def seeds(self, student: str, exercise: str) -> list[int]:
        """Return the seed of each of the student's tries at an exercise."""
        parts, tries = (self.id, student_key(student), exercise), range(self.tries_at(exercise))
        return [int(_digest(*parts, number), 16) % 999_999_999 + 1 for number in tries]

    def make(self, exercise: str, seed: int) -> Exercise[Any]:
        return exercises.make(exercise, seed, self.graph)


def one_line(text: object, what: str) -> str:
    """Return a name or a title with single spaces, and its accents in one Unicode form."""
    if not isinstance(text, str):
        raise InputError(f"{what} is missing" if text is None else f"{what} must be text, not {quoted(text)}")
    line = " ".join(unicodedata.normalize("NFC", _INVISIBLE.sub("", text[: 10 * _LONGEST_TEXT])).split())
    if not 0 < len(line) <= _LONGEST_TEXT:
        raise InputError(f"{what} must have 1 to {_LONGEST_TEXT} characters")
    if found := _UNPRINTABLE.search(line):
        raise InputError(f"{what} cannot hold the character {quoted(found[0])}")
    return line


def student_key(name: str) -> str:
    """Return what is the same for a name however it is typed.

    >>> student_key("  Rene\\u0301  O’HARA ") == student_key("rené o'hara")
    True
    """
    folded = unicodedata.normalize(
        "NFKC", unicodedata.normalize("NFKC", one_line(name, "the name")).casefold()
    )
    return " ".join(folded.replace("’", "'").split())  # phones curl an apostrophe by themselves


def _digest(*parts: object) -> str:
    return hashlib.sha256(json.dumps(parts).encode()).hexdigest()
