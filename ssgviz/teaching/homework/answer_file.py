"""The file that a student hands in. It has their answers as text, and no instances and no score."""

from __future__ import annotations

import json
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ssgviz.formats import instance_file
from ssgviz.formats.parsing.decoding import decode
from ssgviz.model.errors import InputError, quoted
from ssgviz.model.text import counted
from ssgviz.teaching.exercises.exercise import LONGEST_ANSWER
from ssgviz.teaching.homework.homework import Homework, one_line

FORMAT, VERSION = "ssgviz-answers", 2  # version 1 has no graph of the lecturer's
MAX_BYTES = 1_000_000


class ForeignFile(InputError):
    """The file may be sound, but it is no answer file that this release can mark."""


@dataclass(frozen=True)
class Submission:
    """`answers` has, for each exercise, the answer to each try so far."""

    homework: Homework
    name: str
    answers: Mapping[str, Sequence[str]]

    @property
    def file_name(self) -> str:
        parts = (re.sub(r"\W+", "-", text).strip("-")[:30] for text in (self.homework.title, self.name))
        return "-".join(filter(None, ["answers", *parts])) + ".json"


def write(submission: Submission) -> bytes:
    """The file is plain ASCII, so that no mail program or editor can change a name's letters."""
    document = {
        "format": FORMAT,
        "version": VERSION,
        "name": submission.name,
        "homework": submission.homework.to_document(),
        "answers": {name: list(texts) for name, texts in submission.answers.items() if texts},
    }
    return (json.dumps(document, indent=1) + "\n").encode()


def read(data: bytes) -> Submission:
    """Raises ForeignFile for another kind of file, and InputError for a damaged one."""
    document = _document(data)
    version, given = document.get("version"), document.get("homework")
    if type(version) is not int or version < 1:
        raise InputError(f'"version" must be a whole number, such as {VERSION}')
    if version > VERSION:
        raise ForeignFile(
            f"it is of version {quoted(version)}, and this ssgviz reads {VERSION}; upgrade ssgviz"
        )
    homework, answers = Homework.from_document(given), document.get("answers")
    if not isinstance(answers, dict):
        raise InputError('"answers" must be an object with a list for each exercise')
    for name, texts in answers.items():
        if name not in homework.exercises:
            raise InputError(f"it answers {quoted(name)}, which is not in its homework")
        if not isinstance(texts, list) or not all(isinstance(text, str) for text in texts):
            raise InputError(f"the answers to {quoted(name)} must be a list of texts")
        if len(texts) > homework.tries_at(name):
            allowed = counted(homework.tries_at(name), "try", "tries")
            raise InputError(f"it has {len(texts):,} answers to {quoted(name)}, which allows {allowed}")
        if any(len(text) > LONGEST_ANSWER for text in texts):
            raise InputError(
                f"an answer to {quoted(name)} is past the limit of {LONGEST_ANSWER:,} characters"
            )
    return Submission(homework, one_line(document.get("name"), "the name"), answers)


def _document(data: bytes) -> dict[str, object]:
    if len(data) > MAX_BYTES:
        raise ForeignFile(f"it is past the limit of {MAX_BYTES // 1_000_000} MB for an answer file")
    if data.startswith(b"PK\x03\x04"):
        raise ForeignFile("it is a zip archive or an Office file; unpack an archive first")
    try:
        document = instance_file.loads(decode(data))
    except InputError:
        opening = data[:200].replace(b"\0", b"")
        if FORMAT.encode() in opening or opening.strip(b" \t\r\n\xef\xbb\xbf\xff\xfe")[:1] in (b"", b"{"):
            raise
        document = None
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise ForeignFile("it is no answer file; that comes from Download my answers, under Practice")
    return document
