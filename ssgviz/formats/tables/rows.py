"""Which rows of a task list are tasks, and which are headings, sums or the spare rows of a template.

A row that has links, or that links name, is always a node. For the others, the evidence is a formula, then
the arithmetic of their numbers, and only then a name.
"""

from __future__ import annotations

import math
import re
from collections import Counter
from collections.abc import Iterable
from contextlib import suppress
from itertools import accumulate, pairwise, takewhile
from typing import Literal

from ssgviz.formats.draft import Draft
from ssgviz.formats.parsing.cells import TOTAL
from ssgviz.formats.parsing.numerals import UNSAVED, looks_numeric, number_in
from ssgviz.formats.reading import about_rows, spans
from ssgviz.formats.tables.columns import Roles
from ssgviz.formats.tables.outline import Outline
from ssgviz.formats.tables.sheet import Row, Sheet
from ssgviz.model.errors import quoted

_HEADING = re.compile(
    r"(?:phase|section|stage|sprint|part|chapter|week|group)\b ?(?:[0-9]+|[A-Z]\b|:).*|.*:", re.IGNORECASE
)
_FIGURE = re.compile(
    r"(?:budget|capacity|available|remaining|average|avg|mean|median)\b.{0,12}|m(?:ax|in)imum", re.IGNORECASE
)
_EVERYTHING = re.compile(
    r"(?:in )?all(?: \w+)?|altogether|together|overall|combined|everything", re.IGNORECASE
)
_BLANK = {
    "",
    "0",
    "false",
    "-",
    UNSAVED,
}  # what a formula or a checkbox shows in a row that nobody has filled
_RANGE = re.compile(r"(?<![\w!:'\]])\$?([A-Z]{1,3})\$?([0-9]+)(?::\$?[A-Z]{1,3}\$?([0-9]+))?(?![\w(!])")
_AGGREGATE = re.compile(r"\b(?:SUM\w*|SUBTOTAL|AGGREGATE|AVERAGE\w*|MEDIAN|COUNT\w*)\(")
_ADDITION = re.compile(r"=\+?(?:\$?[A-Z]+\$?[0-9]+\+)+\$?[A-Z]+\$?[0-9]+")
_WHOLE_COLUMN = re.compile(r"\(\$?([A-Z]{1,3}):\$?\1\)")
_TABLE_COLUMN = re.compile(r"\[(?!@|\[?#This)[^\]]+\]\)")  # SUBTOTAL(109,[Hours])


class Rows:
    """Fills `left_out`, and `parts`: for each row that only adds up others, those rows."""

    def __init__(
        self, sheet: Sheet, rows: list[Row], roles: Roles, amounts: list[int], linked: set[int], draft: Draft
    ) -> None:
        assert draft.grid
        self._sheet, self._roles, self._amounts, self._linked, self._draft = (
            sheet,
            roles,
            amounts,
            linked,
            draft,
        )
        self._cells = dict(rows)
        self.left_out = draft.grid.left_out
        self.parts: dict[int, list[int]] = {}
        self._kept = draft.reading.keep_rows
        self._numbers = [{row: _number(cells[at], sheet.usual_mark) for row, cells in rows} for at in amounts]
        self._doubted: set[int] = set()

    def sort(self, outline: Outline) -> None:
        self.left_out |= dict.fromkeys(self._draft.reading.skip_rows & self._cells.keys(), "skipped")
        self._by_formulas()
        self._parents(outline)
        self._empty_rows()
        self._by_arithmetic()
        self._below_the_total()
        self._surcharges()
        hidden = [row for row in self._open() if row in self._sheet.hidden_rows]
        self._ask(hidden, "is hidden, or filtered out")
        struck = {row for row, column in self._sheet.struck if column in (self._roles.id, self._roles.label)}
        self._ask([row for row in self._open() if row in struck], "is struck out")

    def _open(self) -> list[int]:
        """Return the rows that are tasks so far, less those that a person has said are."""
        return [row for row in self._tasks() if row not in self._kept]

    def _tasks(self) -> list[int]:
        return [row for row in self._cells if row not in self.left_out and row not in self.parts]

    def _name(self, row: int) -> str:
        cells, label = self._cells[row], self._roles.label
        return ("" if label is None else cells[label]) or cells[self._roles.id] or next(filter(None, cells))

    def _ask(self, rows: Iterable[int], why: str) -> None:
        if rows := [row for row in rows if row not in self._doubted]:
            self._doubted.update(rows)
            more = f" (so too {self._sheet.unit} {spans(rows[1:])[:60]})" if rows[1:] else ""
            message = f"{self._draft.node_unit} {rows[0]}: {quoted(self._name(rows[0]), 40)} {why}{more}"
            self._draft.doubts.append(about_rows(message, rows))

    def _as_sum(self, row: int, parts: list[int]) -> None:
        """A sum is no task. If links hang on it, it stays as a node that weighs nothing."""
        if row in self._linked and parts:
            self.parts[row] = parts
            self.left_out.pop(row, None)
        else:
            self.left_out.setdefault(row, "sum")

    def _by_formulas(self) -> None:
        """Find the rows whose amount is a formula over other rows, and over none of their own cells."""
        doubtful, formulas = [], self._sheet.formulas
        uses = Counter(column for own in formulas.values() for column in own)
        for row in sorted(formulas.keys() & self._cells.keys() - self._kept):
            for column in formulas[row].keys() & self._amounts:
                formula = re.sub(r'"[^"]*"|\s', "", formulas[row][column].upper())
                ranges = _ranges(formula)
                adds = _AGGREGATE.search(formula) or _ADDITION.fullmatch(formula)
                if not adds or re.search(r"\[@|#THIS", formula) or any(row in rows for _, rows in ranges):
                    continue
                parts = [at for c, rows in ranges if c == column for at in rows[: len(self._cells) + 99]]
                parts = [at for at in parts if at in self._cells]
                whole = column in map(_column, _WHOLE_COLUMN.findall(formula)) or _TABLE_COLUMN.search(
                    formula
                )
                scaled = re.search(r"\)[*/]|[*/][A-Z(]", formula) and not TOTAL.search(self._name(row))
                if (parts or whole) and not scaled:
                    self._as_sum(row, parts)
                elif parts or (ranges and uses[column] == 1):
                    doubtful.append(row)
        self._ask([row for row in doubtful if row not in self.left_out], "is worked out from other rows")

    def _parents(self, outline: Outline) -> None:
        doubtful = []
        for row, parts in outline.parts.items():
            if row in self._kept or row in self.parts or self.left_out.get(row) == "sum":
                continue
            own = [numbers[row] for numbers in self._numbers]
            below = [[numbers[part] for part in parts] for numbers in self._numbers]
            pairs = list(zip(own, below, strict=True))
            if row in self.left_out:
                self._as_sum(row, parts)
            elif outline.rolled_up:
                self.parts[row] = parts
            elif (
                not outline.loose and self._amounts and not any(self._cells[row][at] for at in self._amounts)
            ):
                self._as_sum(row, parts)
                if row in self.left_out:
                    self.left_out[row] = "heading"
            elif any(total and _same(total, sum(some)) for total, some in pairs) or (
                not outline.loose and any(total and total >= max(some) for total, some in pairs)
            ):
                doubtful.append(row)
        self._ask(doubtful, "has subtasks, and may hold their total")

    def _weighs(self, row: int) -> bool:
        return any(numbers[row] for numbers in self._numbers)

    def _empty_rows(self) -> None:
        """Find headings, notes and spare rows. None of them has a weight."""
        roles, sheet, tasks = self._roles, self._sheet, self._tasks()
        rows = [row for row in self._open() if row not in self._linked and not self._weighs(row)]
        if not rows:
            return
        following, bold = dict(pairwise(self._cells)), self._bold(tasks)
        # Where each task has a label, a template's spare rows come after the last, and have only a number.
        label, weighted = roles.label or 0, list(filter(self._weighs, tasks))
        labelled = roles.label is not None and weighted and all(self._cells[row][label] for row in weighted)
        end = max(row for row in tasks if self._cells[row][label]) if labelled else math.inf
        for row in rows:
            cells, formulas = self._cells[row], sheet.formulas.get(row, {})
            said = [at for at, cell in enumerate(cells) if cell.lower() not in _BLANK and at not in formulas]
            if not cells[roles.id] or (cells[roles.id].lower() in _BLANK and roles.id in formulas):
                if len(said) < 2:
                    self.left_out[row] = "heading" if said else "empty row"
            elif row > end and cells[roles.id][-1].isdigit() and set(said).isdisjoint(self._amounts):
                self.left_out[row] = "empty row"
            elif sum(map(bool, cells)) == 1:
                merged = (row, roles.id + 1) in sheet.merged_across and len(cells) > 2
                styled = self._amounts and (row in bold or _HEADING.fullmatch(self._name(row)))
                if merged or styled or self.left_out.get(following.get(row, 0)) == "header":
                    self.left_out[row] = "heading"

    def _bold(self, tasks: list[int]) -> set[int]:
        return set() if self._sheet.bold.issuperset(tasks) else self._sheet.bold

    def _by_arithmetic(self) -> None:
        """Find the sums whose formulas are gone, as in any CSV file."""
        bold = self._bold(tasks := self._tasks())
        free = {row for row in tasks if row not in self._linked and row not in self._kept}
        sounds = {row: sound for row in sorted(free) if (sound := self._sound(row))}
        # Bold print, or a gap above the last row, sets a row apart.
        apart = {row for row in free if row in bold or (row == tasks[-1] and row - 1 not in self._cells)}
        plain = [row for row in tasks if row not in sounds]
        doubtful, stale = [], []
        # The file's total still counts a task that a person has left out.
        skipped = {row for row, what in self.left_out.items() if what == "skipped" and not self._sound(row)}
        groupings = [
            _Groups(self._cells, rows, self._numbers if sounds or apart else [])
            for rows in {frozenset(plain) - apart, frozenset(plain) - apart | skipped}
        ]
        for row in sorted(apart | sounds.keys()):
            size, sound = max(groups.added_up_by(row) for groups in groupings), sounds.get(row, "")
            if sound == "total" and (size or not self._weighs(row)):
                self.left_out[row] = "sum"
            elif sound == "total":
                stale.append(row)
            elif sound == "likely" and size > 1:
                self.left_out[row] = "sum"
            elif size > 1 or (size and sound == "likely"):
                doubtful.append(row)
        self._ask(stale, "sounds like a total, but is not the sum of the rows beside it")
        for numbers in () if self._draft.own else self._numbers:
            doubtful += _heads(plain, numbers, free) + _heads(plain[::-1], numbers, free)
        self._ask(sorted(set(doubtful)), "equals the sum of the rows beside it, and may be their total")

    def _sound(self, row: int) -> Literal["total", "likely", "perhaps", ""]:
        """Return how much a row's name says that it is a sum. `sum` is as good a name for a task as any."""
        cells, name = self._cells[row], self._name(row)[:100].rstrip(": ")
        nameless, word = not cells[self._roles.id], TOTAL.search(name)
        if cells[self._roles.id].startswith("'\""):  # ssgviz quotes a task so called
            return ""
        if not (word or nameless):
            return "perhaps" if _EVERYTHING.fullmatch(name) and not self._draft.own else ""
        if not word:
            return "total" if looks_numeric(name) and self._weighs(row) else "likely"
        if name.lower() in ("sum", "som"):
            return "perhaps" if name.islower() else "likely"
        if nameless or re.fullmatch(f"(?:grand |sub-?)?{re.escape(word[0])}", name, re.IGNORECASE):
            return "total"
        return "likely" if word[0].lower() != "sum" and word.start() == 0 else "perhaps"

    def _below_the_total(self) -> None:
        """Below the last total there may be notes, or further figures such as what is left to spend."""
        tasks, free = self._tasks(), set(self._open()) - self._linked
        last = max((row for row, what in self.left_out.items() if what == "sum"), default=0)
        tail = [row for row in tasks if row > last]
        if (
            last
            and tasks
            and tasks[0] < last
            and not self._opens_a_group(last, tail)
            and self._linked.isdisjoint(tail)
        ):
            notes = [row for row in tail if row in free and sum(map(bool, self._cells[row])) == 1]
            self.left_out |= dict.fromkeys(notes, "note")
            self._ask([row for row in tail if row in free and row not in notes], "stands below the total")
        elif not self._draft.own:
            figures = takewhile(lambda row: row in free and _FIGURE.fullmatch(self._name(row)), tasks[::-1])
            self._ask(sorted(figures), "may be a figure such as the budget, and no task")

    def _surcharges(self) -> None:
        """What stands between the only subtotal and the total is as likely a tax or a reserve as a task."""
        sums, tasks = sorted(row for row, what in self.left_out.items() if what == "sum"), self._tasks()
        if len(sums) == 2 and tasks and tasks[0] < sums[0] < tasks[-1] < sums[1]:
            between = [row for row in tasks if row > sums[0]]
            totals = ((numbers[sums[1]], sum(numbers[row] for row in tasks)) for numbers in self._numbers)
            if self._linked.isdisjoint(between) and any(own and _same(own, total) for own, total in totals):
                self._ask([row for row in between if row not in self._kept], "is added to the subtotal")

    def _opens_a_group(self, row: int, below: list[int]) -> bool:
        formulas = self._sheet.formulas.get(row, {}).values()
        if any(rows.start > row for formula in formulas for _, rows in _ranges(formula)):
            return True
        sums = ((numbers[row], sum(numbers[at] for at in below)) for numbers in self._numbers)
        return len(below) > 1 and any(own and _same(own, total) for own, total in sums)


class _Groups:
    """The tasks, cut into groups by the rows that are none. A total adds up one or more whole groups."""

    def __init__(self, rows: Iterable[int], tasks: frozenset[int], columns: list[dict[int, float]]) -> None:
        order = [row for row in rows if row in tasks]
        counts = zip(rows, accumulate((row in tasks for row in rows), initial=0), strict=False)
        self._before = {row: count for row, count in counts if row not in tasks}
        self._columns = columns
        self._sums = [list(accumulate((numbers[row] for row in order), initial=0.0)) for numbers in columns]
        cuts = {0, len(order), *self._before.values()}
        self._cuts = [{round(sums[cut], 6): cut for cut in cuts} for sums in self._sums]

    def added_up_by(self, row: int) -> int:
        """Return how many tasks above or below this row add up to its number, or 0."""
        here, sizes = self._before[row], [0]
        for numbers, sums, cuts in zip(self._columns, self._sums, self._cuts, strict=True):
            for step in (numbers[row], -numbers[row]) if numbers[row] else ():
                sizes.append(abs(cuts.get(round(sums[here] + step, 6), here) - here))
        return max(sizes)


def _heads(rows: list[int], numbers: dict[int, float], free: set[int]) -> list[int]:
    """Return the heads if all the rows fall into groups, each under a row that holds its sum."""
    heads, at = [], 0
    while at < len(rows):
        head, total, at = rows[at], 0.0, at + 1
        while at < len(rows) and (total < numbers[head] - 1e-9 or not numbers[rows[at]]):
            total, at = total + numbers[rows[at]], at + 1
        if head not in free or not total or not _same(total, numbers[head]):
            return []
        heads.append(head)
    spare = sum(bool(numbers[row]) for row in rows) - 2 * len(heads)
    return heads if spare >= 2 or (spare == 1 and _unlikely_sum([numbers[row] for row in rows])) else []


def _unlikely_sum(numbers: list[float]) -> bool:
    """1, 2, 3 and 50, 80, 130 add up by chance. 17, 26, 43 hardly do."""
    cents = [round(min(abs(number), 1e15) * 100) for number in numbers]
    return max(cents) > 21 * math.gcd(*cents)


def _same(one: float, other: float) -> bool:
    return abs(one - other) <= 1e-9 * max(abs(one), 1)


def _number(cell: str, mark: str) -> float:
    """Return a cell's number well enough to compare sums, or 0."""
    if type(cell) is str and cell.isdecimal() and len(cell) < 20:
        return float(cell)
    with suppress(ValueError):
        if number := number_in(cell):
            return min(float(number.digits.get(mark) or next(iter(number.digits.values()))), 1e300)
    return 0.0


def _ranges(formula: str) -> list[tuple[int, range]]:
    """Return the first column and the rows of each reference to this sheet."""
    return [(_column(at), range(int(a), int(b or a) + 1)) for at, a, b in _RANGE.findall(formula)]


def _column(letters: str) -> int:
    """Return 0 for A, and 26 for AA."""
    return sum(26**place * (ord(letter) - 64) for place, letter in enumerate(reversed(letters))) - 1
