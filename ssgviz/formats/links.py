"""Finding the nodes that a cell names, however it spells and separates them, and the columns that do so."""

from __future__ import annotations

import csv
import json
import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import cached_property
from graphlib import CycleError, TopologicalSorter
from itertools import chain, islice
from urllib.parse import unquote

from ssgviz.formats.attributes import VALUE_WORD, WEIGHT_WORD
from ssgviz.formats.draft import NO_NEED, Draft
from ssgviz.formats.parsing.cells import unguard
from ssgviz.formats.parsing.names import casefolded
from ssgviz.formats.parsing.numerals import Shown, looks_numeric
from ssgviz.formats.reading import NONE, Answers, Doubt
from ssgviz.model.errors import InputError, quoted
from ssgviz.model.text import listed

_NOTHING = {"", "-", "–", "—", "--", "none", "n/a", "na", "nan", "null", "[]"}
# Each is tried in turn, until all the pieces are nodes.
_SEPARATORS = [re.compile(pattern) for pattern in (r"[;\n]", r"[,\n]", r"[;,|\n]")]
_LOOSE_SEPARATORS = [re.compile(pattern) for pattern in (r"[;,|\n&+/]| and ", r"[;,|\s]")]
_MOST_PIECES = 12  # of one name that holds separators
_LONGEST_SEARCHED = 32_767  # characters: the most that a spreadsheet's cell holds
# 3.0 is how pandas writes 3 in a column with gaps, and #3 how a tracker does.
_NUMBER = re.compile(r"#?([0-9]+)(?:\.0)?")
# A planner's link has a type and a lag.
_PLANNED = re.compile(
    r"""(.*[0-9])(?:
        [FSEADC]{2}(?:\ ?[-+]\ ?[0-9.]+[\ %?]*[^\W\d]*\??)?  # Microsoft Project: 3FS+2d, or 3EA in German
        | :\ [FS]{2}(?:\ -?[0-9.]+\w?)?                  # Primavera: A100: SS 2
        | -[FS]{2}(?:[=>]-?P-?[0-9]+[A-Z])?              # GanttProject: 3-FS=P2D
    )""",
    re.VERBOSE,
)
_ADDRESS = re.compile(r" \(https?://[^\s()]*\)")  # Notion puts one after each name
_PAGE = re.compile(r"(?:\S*/)?([^/\s]+?)(?:%20[0-9a-f]{32})?\.md")  # or writes the path of its page
# Redmine says the direction in each link. The first group is what a task needs, the second what needs it.
_PHRASE = re.compile(
    r"(?:((?:is )?blocked by|follows|depends on|requires|needs|after)|(blocks|precedes|required by|before)"
    r"|related to|is duplicate of|has duplicate|duplicates|duplicated by|copied (?:to|from))"
    r":? (?:\([^()]*\) )?(.+?)(?: \([-0-9]+ \w+\))?",
    re.IGNORECASE,
)
_LINK_WORD = re.compile(
    r"link|dep(?:end|s\b)|pre(?:dec|req|ced|ds?\b)|succ(?:essor|s?\b)|block|requir|needs|parent|child|sub-?task"
    r"|after|before|follow|wait|relat|upstream|downstream",
    re.IGNORECASE,
)
_HIERARCHY = re.compile("parent|child|sub-?task|epic", re.IGNORECASE)
_MEASURE = re.compile("prio|rank|order|level|sprint|phase|week|count|quantity|qty|risk|size|%", re.IGNORECASE)
_SAMPLE = 200  # cells of an attribute


class NodeFinder:
    """Finds a node by its id, else by another of its names, else in another letter case."""

    def __init__(self, ids: Iterable[str], others: Iterable[tuple[str, str]] = ()) -> None:
        self._ids, self._others = set(ids), others  # `others` is gone through only if it is needed

    @classmethod
    def of(cls, draft: Draft) -> NodeFinder:
        labels = zip(draft.column(draft.find("label")), draft.ids, strict=True)
        return cls(draft.ids, ((str(label), node) for label, node in labels if label))

    def one(self, name: str) -> str | None:
        index = self._ids
        if name in index:
            return name
        if number := _NUMBER.fullmatch(name):
            for spelling in (number[1], number[1] + ".0", "#" + number[1]):
                if spelling in index:
                    return spelling
        if found := self.aliases.get(casefolded(unguard(name))) or (
            number and self.aliases.get(_digits(number[1]))
        ):
            return found
        planned = len(name) < 200 and _PLANNED.fullmatch(name)
        if not planned and len(name) < 1000 and (page := _PAGE.fullmatch(name)):
            return self.aliases.get(casefolded(unquote(page[1])))
        return self.one(planned[1]) if planned else None

    def fits(self, cell: str) -> bool:
        """Whether a cell names some nodes, and nothing else."""
        return bool(names := self.several(cell)) and all(map(self._ids.__contains__, names))

    def several(self, cell: str) -> list[str]:
        """Return ids. A name that fits no node is returned as it is, for the caller to report."""
        if cell.startswith("["):
            with suppress(ValueError, RecursionError):
                listed = json.loads(cell)
                if all(isinstance(name, str) for name in listed):
                    return self._found(listed)
        if cell in self._ids:
            return [cell]
        if is_nothing(cell) or (cell == "0" and not self.one(cell)):
            return []
        names = list(map(str.strip, cell.split(";")))
        if "\n" not in cell and cell[0] != "[" and all(map(self._ids.__contains__, names)):
            return names  # the usual cell, without the search below
        if " (http" in cell:
            names = [name for part in _ADDRESS.split(cell) if (name := part.strip(", "))]
            if all(map(self.one, names)):
                return self._found(names)
        for separator in (*_SEPARATORS, *_LOOSE_SEPARATORS):
            names = _split(cell, separator)
            if names and all(map(self._ids.__contains__, names)):
                return names
            if names and all(map(self.one, names)):
                return self._found(names)
        if whole := self.one(cell):
            return [whole]
        if '"' in cell and all(map(self.one, names := _quoted_names(cell))):
            return self._found(names)
        return self._found(self._longest_names(cell))

    def other_reading(self, cell: str, taken: list[str]) -> str | None:
        """Return a name with a comma that the cell may have meant, though it was read as several nodes."""
        if (
            "," not in cell
            or len(taken) < 2
            or self._most_pieces == 1
            or cell.startswith(("[", '"'))
            or ";" in cell
        ):
            return None
        names = self._longest_names(cell)
        return next((name for name in names if "," in name and self.one(name) not in taken), None)

    @cached_property
    def aliases(self) -> dict[str, str | None]:
        """The node for each folded name; None if several fit."""
        found: dict[str, str | None] = {}
        # A link may give 1 for an id that shows as 001 or T-1.
        numbers = ((_digits(node), node) for node in self._ids if node[:1] == "0" or type(node) is Shown)
        for name, node in chain(((node, node) for node in self._ids), numbers, self._others):
            if found.setdefault(alias := casefolded(name), node) != node:
                found[alias] = None
        return found

    @cached_property
    def _most_pieces(self) -> int:
        most = max((len(_SEPARATORS[2].findall(name)) for name in self.aliases), default=0)
        return min(most + 1, _MOST_PIECES)

    def _found(self, names: list[str]) -> list[str]:
        return [self.one(name) or name for name in names]

    def _longest_names(self, cell: str) -> list[str]:
        """Split a list whose names may hold commas, so that the fewest pieces are left that are no node."""
        if self._most_pieces == 1 or cell.startswith("[") or len(cell) > _LONGEST_SEARCHED:
            return _split(cell, _SEPARATORS[2])
        pieces = [found.span() for found in re.finditer(r"[^;,|\s][^;,|\n]*", cell)]

        def name(first: int, end: int) -> str:
            return cell[pieces[first][0] : pieces[end - 1][1]].strip()

        # For each piece: how many from there on stay unknown, and where the name that it starts ends.
        unknown, ends = [0] * (len(pieces) + 1), [0] * len(pieces)
        for first in reversed(range(len(pieces))):
            unknown[first], ends[first] = unknown[first + 1] + 1, first + 1
            for end in range(first + 1, min(first + self._most_pieces, len(pieces)) + 1):
                if unknown[end] <= unknown[first] and self.one(name(first, end)):
                    unknown[first], ends[first] = unknown[end], end
        names, first = [], 0
        while first < len(pieces):
            names.append(name(first, ends[first]))
            first = ends[first]
        return names


def _digits(name: str) -> str:
    return (
        name.number.digits["."] if isinstance(name, Shown) else name.lstrip("0") if name.isdigit() else name
    )


def is_nothing(cell: str) -> bool:
    return len(cell) < 5 and cell.lower() in _NOTHING


def worded(cell: str, finder: NodeFinder) -> list[tuple[str, bool | None]]:
    """Read "Blocks #12, Follows #9": each node, and whether it is needed; None for a link that is no need."""
    phrases = [_PHRASE.fullmatch(part.strip()[:300]) for part in re.split("[,;\n]", cell)]
    named = [(finder.one(found[3]) or found[3], found) for found in phrases if found]
    if len(named) < len(phrases) or not all(finder.one(name) or name[0] == "#" for name, _ in named):
        return []
    return [(name, True if found[1] else False if found[2] else None) for name, found in named]


def names_others(name: str, cells: Sequence[tuple[str, str]], rows: int, finder: NodeFinder) -> bool:
    """Whether a column looks like links. `cells` are its first filled ones, each after its own node."""
    if cells and "issue link" in name.lower():  # Jira's may all lead out of the file
        return True
    called_links = _LINK_WORD.search(name[:200]) and not WEIGHT_WORD.search(name[:200])
    numeric = all(looks_numeric(cell) for _, cell in cells)
    measure = any(words.search(name[:200]) for words in (WEIGHT_WORD, VALUE_WORD, _MEASURE))
    if numeric and measure and not called_links:
        return False
    named = [(node, finder.several(cell[:500])) for node, cell in cells]
    named = [(node, others) for node, others in named if others]
    hits = {node: others for node, others in named if node not in others and all(map(finder.one, others))}
    if called_links:
        return bool(hits)
    if not numeric:
        mentions = any(re.search(r"#[0-9]", cell) for _, cell in cells) and all(
            any(map(finder.one, re.findall("#[0-9]+", cell[:500]))) for _, cell in cells
        )
        return mentions or 2 * len(hits) > len(named)
    # Where nodes are numbered, any column of small numbers seems to name them. Links leave some row
    # without any, never name their own row, form no cycle, and are not just a few classes.
    classes = len(named) > 30 and len({cell for _, cell in cells}) < 8
    if classes or not 0 < len(hits) == len(named) < rows:
        return False
    if len(cells) > len(named):  # with 0 for none it looks like any count, unless all point up or all down
        return len({(len(node), node) < (len(other), other) for node in hits for other in hits[node]}) == 1
    try:
        TopologicalSorter(hits).prepare()
    except CycleError:
        return False
    return True


def mention_unread(names: list[str], draft: Draft, has_links: bool, known: Sequence[str] = ()) -> None:
    """Ask about the first of these columns, which name other nodes but made no arcs.

    Beside real links, one such as "Parent" or "Relates" is no need, and gets only a notice.
    """
    harmless = [name for name in names if has_links and (_HIERARCHY.search(name) or NO_NEED.search(name))]
    doubtful = [name for name in names if name not in harmless]
    if doubtful and not (draft.reading.needs or draft.reading.needed_by):
        # "Dep 1" and "Dep 2" are one list, spread over columns.
        stems = [re.sub(r"[\W_0-9]+$", "", name[:200]) for name in doubtful]
        alike = [name for name, stem in zip(doubtful, stems, strict=True) if stem == stems[0]]
        some = listed(list(map(quoted, doubtful)))
        answers: Answers = {
            "read it as what each node needs": {"needs": alike},
            "read it as what needs each node": {"needed_by": alike},
            "leave it out": {"needs": list(known) or NONE},
        }
        verb = "they name" if doubtful[1:] else "it names"
        draft.doubts.append(Doubt(f"{some} may be links, as {verb} other nodes", answers, columns=doubtful))
    elif harmless:
        draft.notices.append(f"No arcs were made from {listed(list(map(quoted, harmless)), 8)}.")


def add_attribute_links(draft: Draft) -> None:
    """In a graph's file, make arcs of the attributes that the reading names, and ask about any others."""
    finder, reading = NodeFinder.of(draft), draft.reading

    def cells(name: str) -> Iterable[tuple[str, str]]:
        for node, own in zip(draft.ids, draft.rows, strict=True):
            if (cell := own.get(name)) not in (None, "", []) and not isinstance(cell, dict):
                yield node, json.dumps(list(map(str, cell))) if isinstance(cell, list) else str(cell)

    for asked in set(reading.needs + reading.needed_by) - {NONE}:
        if (name := draft.find(asked)) is None:
            raise InputError(f"no node has {quoted(asked)} to take its links from")
        for node, cell in cells(name):
            for other in finder.several(cell):
                arc = (node, other) if asked in reading.needs else (other, node)
                draft.add_arc(*arc, draft.node_places[draft.index[node]])
        draft.check_arcs()
    ignored = {"id", "x", "y", "label", draft.find("label") or draft.find("name"), *draft.styling}
    names = [
        name
        for name in ([] if draft.own else draft.attributes)
        if name not in ignored
        and (not draft.arcs or _LINK_WORD.search(name[:200]))
        and names_others(name, list(islice(cells(name), _SAMPLE)), len(draft.ids), finder)
    ]
    mention_unread(names, draft, bool(draft.arcs))


def _split(cell: str, separator: re.Pattern[str]) -> list[str]:
    if cell.startswith("[") and cell.endswith("]"):  # a list as Python prints it
        return [name for part in cell[1:-1].split(",") if (name := part.strip(" '\""))]
    return [name for part in separator.split(cell) if (name := part.strip())]


def _quoted_names(cell: str) -> list[str]:
    """Airtable writes a list as a row of CSV, with quotes round a name that holds a comma."""
    try:
        return [name.strip() for name in next(csv.reader([cell], skipinitialspace=True))]
    except csv.Error:
        return [cell]
