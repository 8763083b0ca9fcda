"""Pajek networks and projects. networkx's reader skips the list sections, and a project's vectors."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import islice
from typing import Any

from ssgviz.formats.draft import Draft
from ssgviz.formats.graphs.looks import Looks
from ssgviz.formats.parsing.decoding import numbered_lines, whole_number
from ssgviz.formats.parsing.limits import MAX_VALUES, check_counts, over_limit
from ssgviz.formats.parsing.numerals import coordinate
from ssgviz.model.errors import InputError, quoted

_WORD = re.compile(r'"((?:[^"\\]|\\"(?=.*")|\\|(?!))*+)"|(\S+)')
_SHAPES = {"ellipse", "box", "diamond", "triangle", "cross", "empty", "house", "man", "woman"}
_DRAWING = {
    "s_size", "x_fact", "y_fact", "phi", "r", "q", "ic", "bc", "bw", "lc", "la", "lr", "lphi", "fos", "font",
}  # fmt: skip
_LINKS = ("arcs", "edges", "arcslist", "edgeslist", "matrix")
_ARC_LOOKS = {"c": "color", "p": "style", "l": "label"}
_Lines = Iterator[tuple[int, str]]


def parse(text: str, draft: Draft) -> None:
    looks = Looks(draft)
    size = None
    first_mode = 0  # how many vertices are of the first sort, if there are two
    vector = None  # the name that the next *Vertices section gives values for
    for start, heading, body in _sections(text):
        kind, rest = [*heading.split(None, 1), "", ""][:2]
        kind = kind.lower()
        lines = ((start + number - 1, line) for number, line in numbered_lines(body) if line[0] != "%")
        if kind == "network" and size is None:
            draft.title = rest.strip()
        elif kind in ("vector", "partition", "permutation", "cluster", "hierarchy"):
            vector = rest.strip().strip('"') or kind
        elif kind == "vertices" and vector is not None:
            _vector(draft, vector, lines, start)
        elif kind in ("network", "vertices") and size is not None:
            raise InputError(f"line {start}: a second network starts; save each in a file of its own")
        elif kind == "vertices":
            size = whole_number([*rest.split(), ""][0], start)
            first_mode = next((whole_number(word, start) for word in rest.split()[1:2] if word.isdigit()), 0)
            _vertices(draft, size, lines, start)
        elif kind in _LINKS and size is not None:
            # Each relation of a network has a section of its own: *Arcs :2 "dislikes"
            look = (
                {"relation": re.sub(r'^:\s*\d+\s+(?=")', "", rest.strip()).strip('":')} if ":" in rest else {}
            )
            if kind == "matrix":
                two_mode = (
                    0 < first_mode < size and sum(1 for _ in re.finditer(r"(?m)^ *[^\s%]", body)) < size
                )
                _matrix(draft, looks, look, lines, first_mode if two_mode else 0)
            else:
                _links(draft, looks, look, lines, kind)
        else:
            raise InputError(f"line {start}: did not expect {quoted('*' + heading)} here")
    if size is None:
        raise InputError("there is no *Vertices line")
    looks.name_kinds()
    draft.styling.add("z")
    draft.name_by_labels()


def _sections(text: str) -> Iterator[tuple[int, str, str]]:
    """Yield each heading's line number, the heading without its star, and the text from its end on."""
    before, *parts = re.split(r"\n[ \t]*\*(.*)", "\n" + text)
    line = before.count("\n") + 1
    for heading, body in zip(parts[::2], parts[1::2], strict=True):
        yield line, heading, body
        line += body.count("\n") + 1


def _vertices(draft: Draft, size: int, lines: _Lines, start: int) -> None:
    check_counts(nodes=size)
    listed: dict[int, tuple[int, dict[str, Any]]] = {}
    for line, text in lines:
        first, *words = _words(text)
        number = whole_number(first, line)
        if not 1 <= number <= size:
            raise InputError(f"line {line}: there is no vertex {number}; they count from 1 to {size}")
        if number in listed:
            raise InputError(f"line {line}: vertex {number} is repeated from line {listed[number][0]}")
        if text.count('"') == 1:
            raise InputError(f"line {line}: a quote never closes")
        listed[number] = line, _values(words)
    if 0 < len(listed) < size:
        draft.notices.append(
            f"Only {len(listed):,} of the {size:,} vertices are listed: is the file cut off?"
        )
    for number in range(1, size + 1):
        draft.add_node(str(number), *listed.get(number, (start, {})))


def _values(words: list[str]) -> dict[str, Any]:
    values: dict[str, Any] = {"label": words.pop(0)} if words else {}
    for axis in "xyz":
        if words and coordinate(words[0]) is not None:
            values[axis] = words.pop(0)
    if words and words[0].lower() in _SHAPES:
        words.pop(0)
    pairs = zip(words[::2], words[1::2], strict=False)
    return values | {key: value for key, value in pairs if key.lower() not in _DRAWING}


def _vector(draft: Draft, name: str, lines: _Lines, start: int) -> None:
    entries = [text for _, text in islice(lines, len(draft.ids) + 1)]
    if len(entries) != len(draft.ids):
        raise InputError(
            f"line {start}: {quoted(name)} must have one value for each of {len(draft.ids):,} vertices"
        )
    for values, entry in zip(draft.rows, entries, strict=True):
        values[name] = entry


def _links(draft: Draft, looks: Looks, look: dict[str, str], lines: _Lines, kind: str) -> None:
    for line, text in lines:
        tail, *heads = text.split()
        own = look
        if tail.endswith(":") and heads:  # the number of its relation
            own, (tail, *heads) = {"relation": tail[:-1]}, heads
        if not kind.endswith("list"):
            if heads[1:]:
                own = own | _arc_attributes(" ".join(heads[1:50]))
            heads = heads[:1] or [""]
        for head in heads:
            looks.add_arc(_vertex(draft, tail, line), _vertex(draft, head, line), line, own)
            if kind.startswith("edges"):
                draft.edges.add(draft.arcs[-1])


def _arc_attributes(text: str) -> dict[str, str]:
    """Read what follows an arc's ends: a value, and then pairs such as `c Red`."""
    words = _words(text)
    given = {"value": words.pop(0)} if coordinate(words[0]) is not None else {}
    pairs = zip(words[::2], words[1::2], strict=False)
    return given | {_ARC_LOOKS[key]: value for key, value in pairs if key in _ARC_LOOKS}


def _words(text: str) -> list[str]:
    return [word[2] or word[1].replace('\\"', '"') for word in islice(_WORD.finditer(text), 200)]


def _vertex(draft: Draft, word: str, line: int) -> str:
    return word if word in draft.index else str(whole_number(word, line))


def _matrix(draft: Draft, looks: Looks, look: dict[str, str], lines: _Lines, first_mode: int) -> None:
    """A two-mode matrix has a row for each vertex of the first sort, and a column for each of the rest."""
    tails, heads = draft.ids[: first_mode or None], draft.ids[first_mode:]
    cells, read = len(tails) * len(heads), 0
    if cells > MAX_VALUES:
        raise over_limit(MAX_VALUES, "values")
    for line, text in lines:
        for word in text.split():
            if (value := coordinate(word)) is None or read == cells:
                raise InputError(
                    f"line {line}: {quoted(word)} has no place in a matrix of "
                    f"{len(tails)} by {len(heads)} numbers"
                )
            if value:
                row, column = divmod(read, len(heads))
                looks.add_arc(tails[row], heads[column], line, look if value == 1 else look | {"value": word})
            read += 1
    if read < cells:
        raise InputError(f"the matrix is cut off in its row {read // len(heads) + 1} of {len(tails)}")
