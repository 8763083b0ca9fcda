"""Adjacency matrices: an entry in row a and column b is an arc from a to b.

The nodes' names may stand above the columns, before the rows, in both places or in neither.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import chain, islice
from typing import NamedTuple

from ssgviz.formats.draft import Draft
from ssgviz.formats.graphs.plain.rows import Row, Rows, is_number, is_whole
from ssgviz.formats.parsing.limits import MAX_VALUES, over_limit
from ssgviz.formats.parsing.names import casefolded
from ssgviz.formats.tables.headers import find_header
from ssgviz.model.errors import InputError, quoted

_NO_ARC = {"0", "", "-", "–", ".", "·", "inf", "infinity", "∞", "false", "nan"}
_ARC = {"1", "x", "×", "✓", "true"}
_TELLING_ROWS = 6


class Shape(NamedTuple):
    size: int
    skipped: int  # rows above the entries: the number of nodes, or their names
    column_names: list[str]
    rows_named: bool


def parse(text: str, draft: Draft) -> None:
    rows = Rows(text)
    fill(rows, draft, ragged=bool(rows.delimiter))
    rows.mention_titles(draft)


def fill(rows: Iterable[Row], draft: Draft, ragged: bool) -> None:
    """Read rows that `is_matrix` has accepted. `ragged`: a row may lack its last empty cells."""
    rest = iter(rows)
    first = list(islice(rest, _TELLING_ROWS))
    shape, unit = shape_of(first), draft.node_unit
    if not shape:
        raise InputError("this is no adjacency matrix: its first rows are not rows of numbers")
    size = shape.size
    if size * size > MAX_VALUES:
        raise over_limit(MAX_VALUES, "values")
    names: list[str] = []
    lines: list[int] = []
    in_order = shape.column_names or [str(number + 1) for number in range(size)]
    lengths = False
    for line, words in islice(chain(first, rest), shape.skipped, None):
        if len(names) == size:
            raise InputError(
                f"{unit} {line}: the matrix has {size} columns, but more rows; it must be square"
            )
        entries = words[shape.rows_named :]
        if ragged and shape.rows_named:
            entries += [""] * (size - len(entries))
        if len(entries) < size or any(entries[size:]):
            raise InputError(f"{unit} {line}: this row of the matrix has {len(entries)} entries, not {size}")
        for column, word in enumerate(entries):
            if word != "0" and (number := _entry(word)) != 0:
                if number is None:
                    raise InputError(f"{unit} {line}: {quoted(word)} is no entry of a matrix, such as 0 or 1")
                draft.add_arc(str(len(names)), str(column), line)
                lengths |= number != 1
        names.append(words[0] if shape.rows_named else in_order[len(names)])
        lines.append(line)
    if len(names) < size:
        raise InputError(f"the matrix is cut off: it has {size} columns, but only {len(names)} rows")
    for name, line in zip(names, lines, strict=True):
        draft.add_node(name, line, {})
    by_fold = {casefolded(name): name for name in names}
    heads = [
        name if name in draft.index else by_fold.get(casefolded(name), "") for name in shape.column_names
    ] or names
    if stray := set(names).difference(heads):
        name = min(stray, key=draft.index.__getitem__)
        raise InputError(f"{unit} {lines[draft.index[name]]}: the matrix has no column for {quoted(name)}")
    draft.arcs[:] = [(draft.ids[int(row)], heads[int(column)]) for row, column in draft.arcs]
    draft.arcs_only = True
    _explain(draft, bool(shape.column_names or shape.rows_named), lengths)


def _explain(draft: Draft, named: bool, lengths: bool) -> None:
    nodes = "" if named else f" of the nodes 1 to {len(draft.ids):,}"
    draft.notices.append(f"Read as an adjacency matrix{nodes}.")
    if lengths:
        draft.notices.append("Each entry but 0 is an arc. Its size was not used: weights are on nodes.")
    arcs = set(draft.arcs)
    if arcs and all((head, tail) in arcs for tail, head in arcs):
        draft.notices.append("The matrix is symmetric, so nodes that are joined are joined both ways.")


def shape_of(first: Sequence[Row]) -> Shape | None:
    """Return how a matrix that starts with these rows is laid out, or None if none does."""
    rows = [words for _, words in first]
    counted = len(rows) > 1 and len(rows[0]) == 1 and is_whole(rows[0][0]) and len(rows[1]) > 1
    rows = rows[counted:]
    if len(rows) < 2:
        return None
    top, below = rows[0], rows[1:]
    # The corner is empty or a caption. Between spaces, an empty one leaves the top row short.
    short = len(top) < max(map(len, below)) and top[0] != ""
    names = top[not short : len(top) - (top[-1] == "")]
    beside = [words[0] for words in below]
    # Names that are numbers could be a first row of entries, unless there is an empty corner.
    named = not is_number(top[0]) or (beside == top[: len(beside)] and min(map(len, below)) > len(top))
    strays = len(set(map(casefolded, beside)) - set(map(casefolded, names)))
    # Beside an empty corner the names say enough, and the reader will name a slip in them or in an entry.
    sure = not top[0] and len(below) > 1 and 2 * strays <= len(set(beside))
    likely = not strays and _entries(words[1:] for words in below)
    if named and len({*names, ""}) > len(names) > 1 and (sure or likely):
        return Shape(len(names), counted + 1, names, True)
    if _entries(rows):
        return Shape(_usual_width(rows), counted, [], False)
    if _entries(below) and all(top) and not any(map(is_number, top)):
        return Shape(len(top), counted + 1, top, False)
    if _entries(words[1:] for words in rows) and len(top) > 2:
        return Shape(_usual_width(rows) - 1, counted, [], True)
    return None


def _usual_width(rows: list[list[str]]) -> int:
    """One row may be short or long, the first too."""
    widths = [len(words) - (words[-1] == "") for words in rows]
    return max(widths, key=lambda width: (widths.count(width), width == len(rows)))


def is_matrix(sample: Sequence[Row], whole: bool) -> bool:
    """Whether these rows are a matrix and not a list, even if it has a slip. `whole`: no more follow."""
    shape = shape_of(sample[:_TELLING_ROWS])
    if not shape:
        return False
    if shape.column_names and shape.rows_named:
        return True
    if shape.column_names and (shape.size < 3 or ((header := find_header(sample[:1])) and header.known)):
        return False  # a table's header above a few small numbers
    rows = [words[shape.rows_named :] for _, words in sample[shape.skipped :]]
    square = len(rows) == shape.size and all(
        len(words) >= shape.size and not any(words[shape.size :]) for words in rows
    )
    entries = [_entry(word) for word in chain.from_iterable(rows[:_TELLING_ROWS])]
    slips = sum(entry not in (0, 1) for entry in entries) + sum(len(words) != shape.size for words in rows)
    # Nothing but 0 and 1, less one slip, is no list of edges.
    bare = not (shape.column_names or shape.rows_named)
    if shape.size > 2 and (slips < 2 if len(rows) == shape.size else bare and not slips):
        return True
    # Few columns are as likely to be an edge list, and names on one side a table of nodes.
    if not square and (
        shape.size < max(4, len(rows) - 1) or (whole and (shape.column_names or shape.rows_named))
    ):
        return False
    diagonal = [words[place] for place, words in enumerate(rows[: shape.size]) if place < len(words)]
    return all(entry in (0, 1, None) for entry in entries) or not any(map(_entry, diagonal))


def _entries(rows: Iterable[list[str]]) -> bool:
    """Whether the words are entries. Among many, one may be a slip, which the reader will name."""
    entries = [_entry(word) for words in rows for word in words]
    return entries.count(None) <= (len(entries) > 7)


def _entry(word: str) -> float | None:
    """Return 0 for no arc, and None for what is no entry."""
    if (word := word.lower()) in _NO_ARC or word in _ARC:
        return float(word in _ARC)
    return float(word.replace(",", ".")) if is_number(word) else None
