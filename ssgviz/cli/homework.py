"""The homework that an argument names: its link, or a file."""

from __future__ import annotations

from contextlib import suppress
from pathlib import Path

from ssgviz.formats.parsing.decoding import decode
from ssgviz.model.errors import InputError, quoted
from ssgviz.reductions.loading import is_file
from ssgviz.session import scenes
from ssgviz.teaching.homework import answer_file
from ssgviz.teaching.homework.homework import Homework


def homework_of(given: str) -> Homework:
    """A file is the one that Set homework saves, a student's answer file, or the link as text."""
    if is_file(given):
        data = Path(given).read_bytes()
        with suppress(answer_file.ForeignFile):
            return answer_file.read(data).homework
        text = decode(data).strip()
        found = scenes.read_list(data, given) if text.startswith("{") else [_linked(text, given)]
    else:
        found = [_linked(given, given)]
    homeworks = [scene.settings["homework"] for scene in found if "homework" in scene.settings]
    if len(homeworks) != 1:
        what = quoted(given) if is_file(given) else "this link"
        count = f"{len(homeworks)} homeworks" if homeworks else "no homework"
        raise InputError(f"{what} sets {count}; use the one from Set homework, under Practice")
    return Homework.from_document(homeworks[0])


def _linked(link: str, name: str) -> scenes.Scene:
    if "run=" not in link:
        raise InputError(f"{quoted(name)} is neither a homework's link nor its file")
    return scenes.from_link(scenes.parameters(link))
