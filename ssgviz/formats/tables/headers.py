"""Finding a table's delimiter and header, and what the name of a column suggests."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Collection, Sequence
from itertools import chain, islice
from typing import NamedTuple

from ssgviz.formats.attributes import WEIGHT_WORD
from ssgviz.formats.parsing.limits import MAX_COLUMNS, over_limit
from ssgviz.formats.parsing.names import casefolded
from ssgviz.formats.parsing.numerals import looks_numeric
from ssgviz.formats.tables.sheet import Row, csv_rows

HEADER_WITHIN = 30  # rows that are not empty
# Columns that describe the whole instance. Only one of their rows is filled.
ABOUT = {f"graph {key}": key for key in ("budget", "unit", "objective", "title", "description")}


def _words(text: str) -> list[str]:
    return [word.replace(" ", "") for word in text.split(", ")]


# Compared without case, spaces, punctuation or a remark in brackets. In each list the best comes first.
_THINGS = _words("task, node, activity, job, item, issue, ticket, step, feature, package, module, vertex")
THINGS = [thing + end for end in ("name", "", "s") for thing in _THINGS]
IDS = ["id", *(thing + end for end in ("key", "id", "no", "number") for thing in _THINGS), "key"]
ROW_NUMBERS = ["#", "no", "nr", "number"]
TITLES = ["title", "summary", "subject"]
LABELS = ["label", *THINGS, "name", *TITLES]
CODES = ["wbs", "wbscode", "outlinenumber"]  # 2.1 is a part of 2
NAMING = [*IDS, *ROW_NUMBERS, "code", *THINGS, "name", "label", *TITLES, *CODES]
NEEDS = _words(
    "depends on, depends, depend on, dependent on, dependency, dependencies, deps, requires, needs, after, "
    "predecessor, predecessors, immediate predecessor, immediate predecessors, preceded by, "
    "prerequisite, prerequisites, prereq, prereqs, blocked by, is blocked by, points at"
)
NEEDED_BY = _words("successor, successors, blocks, blocking, required by, needed by, dependents")
_ENDS = [
    _words(pair)
    for pair in (
        "source, target", "from, to", "tail, head", "src, dst", "source, destination", "source id, target id",
        "from id, to id", "from node, to node", "parent, child", "node1, node2",
    )
]  # fmt: skip
OUTLINES = ["outlinelevel", "outlinenumber"]
# Jira repeats a column for each link. pandas then adds ".1" to its name, R turns the brackets into dots too.
_ISSUE_LINK = re.compile(
    r"(in|out)ward[ ._]issue[ ._]link[ ._]{0,2}"
    r"\(?(block(?:s|er)|depend(?:s|ency|ent)?|requires)\)?[ ._]{0,2}[0-9]*",
    re.IGNORECASE,
)
_KNOWN = {*IDS, "code", *LABELS}
_HEADER_WORDS = {*_KNOWN, *chain.from_iterable(_ENDS)}


class Header(NamedTuple):
    """What the names alone suggest. Columns are numbers."""

    row: int
    names: list[str]
    keys: list[str]  # the names in the form of the lists above
    needs: list[int]
    needed_by: list[int]
    ends: tuple[int, int] | None  # of an arc list
    known: int  # how many names were recognised

    def called(self, keys: Sequence[str]) -> list[int]:
        """Return the columns that have one of these names, the best first."""
        return [self.keys.index(key) for key in keys if key in self.keys]


def as_header(row: int, cells: list[str], asked: Collection[str] = ()) -> Header:
    """`asked` holds the names that a person gave, which count as known."""
    keys = list(map(key_of, cells))
    needs, needed_by = (
        [column for column, key in enumerate(keys) if _link_key(key) in names] for names in (NEEDS, NEEDED_BY)
    )
    ends = next(((keys.index(a), keys.index(b)) for a, b in _ENDS if a in keys and b in keys), None)
    if (needs or needed_by) and not set(keys).isdisjoint(NAMING):
        ends = None  # a task list's "from" and "to" are dates
    elif ends is None and len(needs) == len(needed_by) == 1 and min(needs + needed_by) == 0:
        ends = needed_by[0], needs[0]
    # A task's name may hold a word such as "cost" too, so those count once, and never beside a number.
    weighted = any(WEIGHT_WORD.search(cell[:200]) for cell in cells) and not any(map(looks_numeric, cells))
    known = sum(key in _KNOWN for key in keys) + len(needs + needed_by) + weighted + 2 * bool(ends)
    known += 2 * len({key_of(name) for name in asked}.intersection(filter(None, keys)))
    return Header(row, cells, keys, needs, needed_by, ends, known)


def find_header(rows: Sequence[Row], asked: Collection[str] = ()) -> Header | None:
    """Return the first of the rows with the most known names, or else the first full row of words."""
    headers = [as_header(row, cells[: MAX_COLUMNS + 1], asked) for row, cells in rows]
    widths = [sum(map(bool, header.names)) for header in headers]
    # A lone cell above wider rows is a title, and a row with a number in it is data.
    worded = [
        (header, width)
        for header, width in zip(headers, widths, strict=True)
        if (width > 1 or max(widths) == 1) and (header.known > 1 or not any(map(looks_numeric, header.names)))
    ]
    if not worded:
        return None
    full = next((header for header, width in worded if width == max(widths) > 1), None)
    best = max((header for header, _ in worded), key=lambda header: header.known)
    if best.known > 1 or (best.known and (full is None or (full.row >= best.row and not full.known))):
        return best
    numbers_follow = any(looks_numeric(cell) for _, cells in rows for cell in cells[1:])
    return full if full and (full.known or numbers_follow) else None


def check_width(rows: Sequence[Row]) -> None:
    if any(any(cells[MAX_COLUMNS:]) for _, cells in rows):
        raise over_limit(MAX_COLUMNS, "columns")


def find_delimiter(text: str, asked: Collection[str] = ()) -> tuple[str, Header] | None:
    start = text[:200_000]
    declared = re.match(r'"?sep=(.)"?\n', start, re.IGNORECASE)  # a hint for Excel
    found = []
    for delimiter in declared[1].replace('"', ",") if declared else ",;\t|":
        rows = list(islice(csv_rows(start, delimiter, whole=False), HEADER_WITHIN))
        if header := find_header(rows, asked):
            found.append((delimiter, header))
    return max(found, key=lambda pair: (pair[1].known, len(pair[1].names)), default=None)


def starts_another(cells: list[str]) -> bool:
    """Whether a row that follows a gap is the header of another table."""
    first = next(filter(None, cells))
    if first.lower().replace(" ", "") not in _HEADER_WORDS or any(map(looks_numeric, cells)):
        return False
    other = as_header(0, cells[:MAX_COLUMNS])
    return bool(other.ends) or sum(key in _KNOWN for key in other.keys) > 1


def is_written(header: Header) -> bool:
    """Whether the table starts as those that ssgviz writes, in which a row is a sum only by chance."""
    return header.names[:1] == ["id"] and "weight" in header.names[1:3] and "depends on" in header.names


def names_links(name: str) -> bool:
    """Whether a column of this name holds links."""
    return _link_key(key_of(name)) in (*NEEDS, *NEEDED_BY)


def issue_link(name: str) -> re.Match[str] | None:
    """Return the direction and the type of one of Jira's columns of links."""
    return _ISSUE_LINK.fullmatch(unicodedata.normalize("NFKC", name[:200]))  # （Blocks） is (Blocks)


def key_of(name: str) -> str:
    if link := issue_link(name):
        # Outward, an issue "blocks" another, or "depends on" it.
        return "blocks" if (link[1].lower() == "out") == link[2].lower().startswith("block") else "blockedby"
    if name.startswith("'\""):  # ssgviz wrote it so that it has no role
        return ""
    return "#" if name == "#" else re.sub(r"\([^()]*\)|[\W_]", "", casefolded(name[:200]))


def _link_key(key: str) -> str:
    """Return "predecessor" for "predecessor2" and "predecessorids"."""
    return re.sub(r"(?:ids?|tasks?)?[0-9]*$", "", key)
