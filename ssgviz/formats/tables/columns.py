"""Which column names the tasks, and which hold links. The cells decide, and the names only break ties."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache
from itertools import islice

from ssgviz.formats import links
from ssgviz.formats.attributes import VALUE_WORD, WEIGHT_WORD, mostly_numbers
from ssgviz.formats.draft import Draft
from ssgviz.formats.file_graph import column_named
from ssgviz.formats.links import NodeFinder
from ssgviz.formats.parsing.cells import TOTAL, unguard
from ssgviz.formats.reading import NONE, Answers, Doubt
from ssgviz.formats.tables import headers
from ssgviz.formats.tables.headers import Header
from ssgviz.formats.tables.sheet import Row, Sheet
from ssgviz.model.errors import InputError, quoted
from ssgviz.model.text import listed

_SAMPLE = 200  # cells of a column
_ROUNDED = re.compile(r"[0-9][.,][0-9]+E\+[0-9]+")  # what Excel makes of a long id
# Links may name rows by numbers that no column holds. `--id` takes these names too.
_COUNTS = {
    "position": "count the tasks from 1",
    "offset": "count all rows below the header",
    "row": "take the numbers of the rows",
}


@dataclass
class Roles:
    """Columns are numbers. `keys` has, for each row, the text by which links name it."""

    id: int
    label: int | None
    needs: list[int]
    needed_by: list[int]
    keys: dict[int, str] = field(default_factory=dict)
    worded: list[int] = field(default_factory=list)  # links that say their own direction: "Blocks #12"

    @property
    def links(self) -> list[int]:
        return self.needs + self.needed_by + self.worded


def column_of(name: str, names: list[str]) -> int:
    if (column := column_named(name, names)) is None:
        raise Doubt(
            f"there is no column {quoted(name)}; the columns are {listed(list(map(quoted, names)), 12)}"
        )
    return column


class Columns:
    """The evidence in the columns of a task list. `names` has a different name for each."""

    def __init__(self, sheet: Sheet, header: Header, names: list[str], rows: list[Row], draft: Draft) -> None:
        self._sheet, self._header, self._names, self._rows, self._draft = sheet, header, names, rows, draft
        self._reading = draft.reading
        self._tells_apart: Callable[[int], bool] = cache(self._distinct_and_filled)
        self._needs, self._needed_by = self._named_links()
        self._links = self._needs + self._needed_by

    def roles(self) -> Roles:
        """Return the roles. What the cells leave open goes to the draft's doubts."""
        column = self._likely_id()
        roles = Roles(column, None, self._needs, self._needed_by, self._keys(column))
        roles.label = self._label(column)
        finder = self.finder(roles.keys, roles.label)
        for columns in (roles.needs, roles.needed_by):
            roles.worded += [column for column in columns if self._is_worded(column, finder)]
            columns[:] = [column for column in columns if column not in roles.worded]
        cells = [
            cell
            for column in roles.needs + roles.needed_by
            if not headers.issue_link(self._header.names[column])  # Jira's links may lead out of the file
            for cell in self._sample(column)
            if cell[1] != "0"
        ]
        if cells:
            self._follow(cells, roles)
        self._drop_unfitting(roles)
        self._look_for_links(roles)
        return roles

    def _named_links(self) -> tuple[list[int], list[int]]:
        """Return the columns that the reading names, and unless it says none, those that the header names."""
        asked = self._reading.needs, self._reading.needed_by
        needs, needed_by = ([column_of(name, self._names) for name in some if name != NONE] for some in asked)
        if NONE not in asked[0] + asked[1]:
            taken = {*needs, *needed_by, self._asked_id()}
            needs += [column for column in self._header.needs if column not in taken]
            needed_by += [column for column in self._header.needed_by if column not in taken]
        return sorted(set(needs)), sorted(set(needed_by))

    def _asked_id(self) -> int | None:
        asked = self._reading.id
        if asked is None or (asked in _COUNTS and column_named(asked, self._names) is None):
            return None
        return column_of(asked, self._names)

    def _likely_id(self) -> int:
        if (asked := self._asked_id()) is not None:
            return asked
        named = [column for column in self._header.called(headers.NAMING) if column not in self._links]
        for at in named:
            cells = [cells[at] for _, cells in self._rows[:_SAMPLE] if cells[at]]
            weak = self._header.keys[at] == "code" or (cells and all(map(_ROUNDED.fullmatch, cells)))
            if (cells or not self._rows) and (not weak or self._tells_apart(at)):
                return at
        others = [column for column in range(len(self._names)) if self._may_name(column)]
        worded = [column for column in others if self._header.names[column]]  # pandas adds a nameless index
        column = next((at for at in named + worded + others if self._tells_apart(at)), None)
        if column is None and (named or (0 in worded)):
            column = (named or worded)[0]
        cells = [cell for at in self._links for _, cell in self._sample(at)]
        if (
            column
            and column not in named
            and cells
            and not any(map(self.finder(self._keys(column)).fits, cells))
        ):
            column = None
        if column is None:
            raise InputError(
                f"{self._draft.node_unit} {self._header.row}: this is a task list, but no column names the "
                "tasks; add one called 'id' or 'task'"
            )
        self._draft.notices.append(f"The nodes are named by {quoted(self._names[column])}.")
        return column

    def _may_name(self, column: int) -> bool:
        name = self._names[column]
        amount = WEIGHT_WORD.search(name) or VALUE_WORD.search(name) or name == self._reading.weight
        return column not in self._links and not (amount and self._is_numeric(column))

    def _label(self, column: int) -> int | None:
        """Beside a column that gives each task a name in words, "Name" is somebody's."""
        keys = self._header.keys
        coded = keys[column] not in headers.THINGS or all(
            (len(cell) < 3 and cell.isupper()) or any(map(str.isdigit, cell))
            for _, cell in self._sample(column)
        )
        for label in self._header.called(headers.LABELS if coded else ["label", *headers.TITLES]):
            flags = {cell.lower() for _, cell in self._sample(label)}  # Microsoft Project's "Summary"
            worded = keys[label] == "label" or not (
                self._is_numeric(label) or (flags and flags <= {"yes", "no"})
            )
            if label not in (column, *self._links) and worded:
                return label
        after = column + 1
        named = after < len(keys) and keys[after].endswith("name") and keys[column] in headers.ROW_NUMBERS
        return after if named else None

    def _follow(self, cells: list[tuple[int, str]], roles: Roles) -> None:
        """Find what the links name: the id, another column, or the number of a row."""

        def targets(keys: dict[int, str], aliases: int | None = None) -> list[list[int] | None]:
            finder = self.finder(keys, aliases)
            row_of = {key: row for row, key in keys.items()}
            found = ([row_of.get(name, -1) for name in finder.several(cell)] for _, cell in cells)
            return [None if -1 in rows else rows for rows in found]

        own = targets(roles.keys, roles.label)
        asked = self._asked_id() is not None
        if None not in own and self._tells_apart(roles.id):
            rivals = [] if asked else self._header.called(["wbs", "wbscode", *headers.ROW_NUMBERS])
            for column in rivals:
                if column != roles.id and None not in (other := targets(self._keys(column))) and other != own:
                    first, second = (self._names[at] for at in (roles.id, column))
                    answers = {f"go by {quoted(name)}": {"id": name} for name in (first, second)}
                    message = f"the links fit both {quoted(first)} and {quoted(second)}, and differ by them"
                    self._draft.doubts.append(Doubt(message, answers, columns=[first, second]))
            return
        named = self._header.called(headers.NAMING)
        others = [at for at in range(len(self._names)) if at == 0 or not self._is_numeric(at, whole=True)]
        columns = [at for at in dict.fromkeys(named + others) if self._may_name(at) and at != roles.id][:12]
        misses = {at: targets(self._keys(at)).count(None) for at in columns if self._tells_apart(at)}
        best = min(misses, key=misses.__getitem__, default=None)
        sound = self._tells_apart(roles.id)
        strict = own.count(None) if sound else targets(roles.keys).count(None)
        if self._reading.id not in _COUNTS and best is not None and misses[best] < strict:
            roles.keys = self._keys(best)
            if roles.label is None and not self._is_numeric(best):
                roles.label = best
            if not asked and not (sound and self._header.keys[roles.id] in headers.IDS + headers.ROW_NUMBERS):
                earlier, roles.id = roles.id, best
                coded = self._is_numeric(best) or self._header.keys[best] in headers.CODES
                roles.label = earlier if coded and sound else self._label(best) if coded else None
        elif own.count(None) == len(own) and not self._is_numeric(roles.id):
            self._count_rows(cells, roles, targets)

    def _count_rows(
        self, cells: list[tuple[int, str]], roles: Roles, targets: Callable[..., list[list[int] | None]]
    ) -> None:
        """Tools differ in which rows they count, so each way is tried. A task does not need itself."""
        tasks = [row for row, cells in self._rows if sum(map(bool, cells)) > 1 or len(self._names) < 3]
        ways = {
            "position": {row: str(place) for place, row in enumerate(tasks, 1)},
            "offset": {row: str(row - self._header.row) for row in tasks},
            "row": {row: str(row) for row in tasks},
        }
        fits: dict[str, list[list[int] | None]] = {}
        for way in [self._reading.id] if self._reading.id in ways else ways:
            found = targets(ways[way])
            pairs = zip(cells, found, strict=True)
            if (
                all(rows is not None and row not in rows for (row, _), rows in pairs)
                and found not in fits.values()
            ):
                fits[way] = found
        if len(fits) > 1:
            row, cell = cells[0]
            message = (
                f"{self._draft.node_unit} {row}: the link {quoted(cell)} fits several ways to count rows"
            )
            answers = {_COUNTS[way]: {"id": way} for way in fits}
            self._draft.doubts.append(Doubt(message, answers, [row]))
        for way in list(fits)[:1]:
            roles.keys = ways[way]
            self._draft.notices.append(f"The links name rows by number; they were read to {_COUNTS[way]}.")

    def _drop_unfitting(self, roles: Roles) -> None:
        """Once a person has named the links, a column that only sounds like them must name some row."""
        asked = [column_named(name, self._names) for name in self._reading.needs + self._reading.needed_by]
        finder = self.finder(roles.keys, roles.label)
        for column in roles.links if asked else ():
            cells = self._sample(column)
            if column not in asked and cells and not any(finder.fits(cell) for _, cell in cells):
                (roles.needs if column in roles.needs else roles.needed_by).remove(column)

    def _look_for_links(self, roles: Roles) -> None:
        """Ask about a hidden column of links, and about a column of any other name that names other rows."""
        draft, names = self._draft, self._names
        settled = bool(self._reading.needs or self._reading.needed_by)
        for column in () if settled else roles.links:
            if column in self._sheet.hidden_columns and self._sample(column):
                side = "needs" if column in roles.needs else "needed_by"
                shown = {
                    option: [names[at] for at in columns if at not in self._sheet.hidden_columns]
                    for option, columns in (("needs", roles.needs), ("needed_by", roles.needed_by))
                }
                answers: Answers = {
                    "use it": {side: names[column]},
                    "leave it out": shown | {"needs": [NONE, *shown["needs"]]},
                }
                message = f"the column of links {quoted(names[column])} is hidden"
                draft.doubts.append(Doubt(message, answers, columns=[names[column]]))
        naming = [] if draft.own else self._header.called(headers.NAMING)
        numbers = headers.ROW_NUMBERS + headers.IDS
        if not draft.own and all(self._header.keys[at] in numbers for at in naming):
            naming += [at for at in range(min(len(names), 4)) if not self._is_numeric(at)]
        naming = [at for at in dict.fromkeys(naming) if at not in roles.links and self._tells_apart(at)]
        keyed = {at: self._keys(at) for at in naming if at not in (roles.id, roles.label)} | {
            roles.id: roles.keys
        }
        finders = {
            at: self.finder(keys, roles.label if at == roles.id else None) for at, keys in keyed.items()
        }
        tracked = bool(roles.links) or "issuekey" in self._header.keys
        found = []
        for column, name in enumerate(names):
            key = self._header.keys[column]
            if column in (roles.id, roles.label, *roles.links) or key in headers.NAMING + headers.OUTLINES:
                continue
            if self._header.names[column].startswith("'\"") or name.lower() in headers.ABOUT:
                continue
            sample = self._sample(column)
            if self._is_worded(column, finders[roles.id]):
                if NONE not in self._reading.needs:
                    roles.worded.append(column)
            elif name not in (self._reading.weight, self._reading.value) and any(
                links.names_others(
                    name, [(keys.get(row, ""), cell) for row, cell in sample], len(self._rows), finders[at]
                )
                for at, keys in keyed.items()
                if at != column
            ):
                found.append(name)
        links.mention_unread(
            found, draft, tracked or bool(roles.worded), [names[at] for at in roles.needs[:1]]
        )

    def finder(self, keys: dict[int, str], label: int | None = None) -> NodeFinder:
        """Return a finder of these keys, which also knows each row's label and Jira's number for it."""
        columns = [*([] if label is None else [label]), *self._header.called(["issueid"])]
        aliases = (
            (unguard(cells[at]), keys[row])
            for at in columns
            for row, cells in self._rows
            if row in keys and cells[at]
        )
        return NodeFinder(keys.values(), aliases)

    def _keys(self, column: int) -> dict[int, str]:
        cells = ((row, cells[column]) for row, cells in self._rows if cells[column])
        return {row: unguard(cell) if cell[0] == "'" else cell for row, cell in cells}

    def _sample(self, column: int) -> list[tuple[int, str]]:
        """Return the first cells of a column that say something, each with its row."""
        skipped = self._reading.skip_rows
        cells = ((row, cells[column]) for row, cells in self._rows if cells[column] and row not in skipped)
        return list(islice(((row, cell) for row, cell in cells if not links.is_nothing(cell)), _SAMPLE))

    def _is_worded(self, column: int, finder: NodeFinder) -> bool:
        cells = [cell for _, cell in self._sample(column)]
        return bool(cells) and all(links.worded(cell, finder) and not finder.one(cell) for cell in cells)

    def _is_numeric(self, column: int, whole: bool = False) -> bool:
        cells = [cell for _, cell in self._sample(column)]
        return mostly_numbers(cells) and (not whole or all(map(str.isdigit, cells)))

    def _distinct_and_filled(self, column: int) -> bool:
        """Headings and sums may leave it empty or repeat a word, and a task may take a row for each link."""
        first: dict[str, list[str]] = {}
        empty = 0
        for row, cells in self._rows:
            if row in self._reading.skip_rows:
                continue
            if not (cell := cells[column]):
                if any(cells[at] for at in self._links):
                    return False
                empty += sum(map(bool, cells)) > 2
            elif first.setdefault(cell, cells) is not cells and not (
                adds_a_link(self._links, first[cell], cells)
                or TOTAL.search(cell[:100])
                or sum(map(bool, cells)) == 1
            ):
                return False
        return len(first) > empty

    def others_that_name(self, column: int) -> list[str]:
        named = self._header.called(headers.NAMING)
        return [self._names[at] for at in named if at != column and self._tells_apart(at)]


def adds_a_link(columns: list[int], first: list[str], cells: list[str]) -> bool:
    """Whether a row repeats a task only to give another of its links, as the rows of a database query do."""
    differing = {
        column for column, (one, other) in enumerate(zip(first, cells, strict=False)) if one != other
    }
    return not differing.isdisjoint(columns) and not any(
        cells[column] for column in differing.difference(columns)
    )
