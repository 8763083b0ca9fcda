"""What students and textbooks write: edge lists, adjacency lists and adjacency matrices.

These have no signature, so `recognise` goes by the shape of the first rows, and each reader says in a notice
how it took the file.
"""

from __future__ import annotations

import re
from itertools import islice

from ssgviz.formats.draft import Draft
from ssgviz.formats.graphs import patterson
from ssgviz.formats.graphs import text as editor_text
from ssgviz.formats.graphs.plain import adjacency_list, edge_list, matrix
from ssgviz.formats.graphs.plain.rows import Row, Rows, content_lines, is_whole
from ssgviz.formats.tables.headers import NAMING, find_delimiter
from ssgviz.model.errors import InputError

EDGE_LIST, ADJACENCY_LIST, MATRIX = "edge list", "adjacency list", "adjacency matrix"
_SAMPLE_CHARACTERS, _SAMPLE_ROWS = 100_000, 300


def parse(text: str, draft: Draft) -> None:
    draft.format = recognise(text) or EDGE_LIST
    {EDGE_LIST: edge_list, ADJACENCY_LIST: adjacency_list, MATRIX: matrix}[draft.format].parse(text, draft)


def recognise(text: str) -> str | None:
    """Return which of the three the text is, or None if it is none, or is a table with a header.

    >>> [recognise(text) for text in ("a b\\nb c", "a: b c\\nb:", "0 1\\n0 0", "a: 2\\nb: 3")]
    ['edge list', 'adjacency list', 'adjacency matrix', None]
    """
    whole = len(text) <= _SAMPLE_CHARACTERS
    start = text if whole else text[:_SAMPLE_CHARACTERS].rpartition("\n")[0] or text[:_SAMPLE_CHARACTERS]
    lines = [line for _, line in islice(content_lines(start), _SAMPLE_ROWS)]
    statements = sum(map(editor_text.is_statement, lines))
    if statements == len(lines) or any("->" in line for line in lines):
        return None
    if adjacency_list.has_colons(start, whole):
        return ADJACENCY_LIST
    if statements or re.match(r'\s*(?:\[\s*)?\{\s*"[^"]*"\s*:', start):  # JSON that holds no graph
        return None
    rows = Rows(start, cut=True)
    sample = list(islice(rows, _SAMPLE_ROWS + 1))
    whole &= len(sample) <= _SAMPLE_ROWS
    if not sample or any(word.endswith(":") for _, words in sample[:2] for word in words[:2]):
        return None
    if adjacency_list.is_multiline(sample):
        raise InputError("this is networkx's multiline adjacency list; write it with write_adjlist instead")
    headed, counted = edge_list.has_header(sample), edge_list.promises_its_rows(sample)
    if not counted and len(sample[0][1]) == 2 and all(map(is_whole, sample[0][1])) and _is_project(text):
        return None
    if not headed and matrix.is_matrix(sample, whole):
        return MATRIX
    if counted:
        return EDGE_LIST
    if not rows.bracketed and _is_table(start, sample, rows.delimiter):
        return None
    if not headed and adjacency_list.is_ragged(sample, whole):
        return ADJACENCY_LIST
    return EDGE_LIST if edge_list.is_edge_list(sample) else None


def _is_table(start: str, sample: list[Row], delimiter: str) -> bool:
    if not (found := find_delimiter(start)):
        return False
    _, header = found
    if header.known > 1 or not edge_list.has_header(sample):
        # Where spaces divide the words, a table's reader sees one column, and may know a word in it.
        spaced = (
            not delimiter
            and len(sample[0][1]) > 1
            and not header.called(NAMING)
            and not header.needs + header.needed_by
        )
        return header.known > 1 or not spaced
    return False


def _is_project(text: str) -> bool:
    """Patterson's format is whole numbers too, and is told apart only by its counts coming out even."""
    try:
        patterson.parse(text, draft := Draft())
        draft.check_arcs()
    except InputError:
        return False
    return bool(draft.ids)
