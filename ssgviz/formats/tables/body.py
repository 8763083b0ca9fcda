"""Cutting a sheet into its header and its body, and setting aside all that is neither."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice, zip_longest

from ssgviz.formats.attributes import WEIGHT_WORD
from ssgviz.formats.draft import Draft
from ssgviz.formats.parsing.numerals import looks_numeric
from ssgviz.formats.reading import NONE, Reading
from ssgviz.formats.tables import headers
from ssgviz.formats.tables.headers import Header
from ssgviz.formats.tables.sheet import Row, Sheet
from ssgviz.model.errors import InputError, quoted
from ssgviz.model.text import counted
from ssgviz.model.units import unit_named

NO_HEADER = (
    "no header was found: a table needs columns such as 'task, weight, depends on' or 'source, target'"
)
_RULE = re.compile("(?::?-{2,}:?)?")  # the line under a header in Markdown


def asked_names(reading: Reading) -> list[str]:
    given = (reading.id, *reading.needs, *reading.needed_by, reading.weight, reading.value)
    return [name for name in given if name not in (None, NONE, "1") and name]


def header_of(start: list[Row], reading: Reading) -> Header | None:
    """Return the header among the first rows of a sheet."""
    if start and start[0][0] == 0:  # the keys of JSON records
        return headers.as_header(*start[0])
    return headers.find_header(
        [row for row in start if row[0] not in reading.skip_rows], asked_names(reading)
    )


def cut(sheet: Sheet, draft: Draft) -> tuple[Header, Iterator[Row]]:
    """Return the header, and the rows below it, each as wide as it."""
    rest = iter(sheet.rows)
    start = list(islice(rest, headers.HEADER_WITHIN))
    headers.check_width(start)
    if not (header := header_of(start, draft.reading)):
        raise InputError(NO_HEADER)
    above, below = (
        [row for row in start if row[0] < header.row],
        [row for row in start if row[0] > header.row],
    )
    repeats = [header.names]
    if below and all(map(_RULE.fullmatch, below[0][1])):
        del below[0]
    elif below and below[0][0] not in draft.reading.keep_rows and _continues(header, below[0]):
        repeats.append(below[0][1])
        header = headers.as_header(below[0][0], _joined(header, below.pop(0)[1]))
    elif above and above[-1][0] == header.row - 1 and sum(map(bool, above[-1][1])) > 1:
        upper = [cell if not looks_numeric(cell) else "" for cell in above[-1][1]]
        names = [lower or higher for higher, lower in zip(upper, header.names, strict=False)]
        header = headers.as_header(header.row, names + header.names[len(names) :])
    names = list(header.names)
    for column, name in enumerate(names):  # a merged header of links holds for each of its columns
        if (
            not name
            and (header.row, column) in sheet.merged_across
            and headers.names_links(names[column - 1])
        ):
            names[column] = names[column - 1]
    header = headers.as_header(header.row, names)
    for line, cells in above:
        if line not in draft.reading.skip_rows:
            _read_preamble(line, cells, draft)
    return header, _body(header, repeats, chain(below, rest), draft)


def _continues(header: Header, row: Row) -> bool:
    """Whether a row is a second row of the header: it names no task, and holds units or further names."""
    line, cells = row
    if (
        line > header.row + 1
        or headers.is_written(header)
        or any(map(looks_numeric, cells))
        or cells == header.names
    ):
        return False
    pairs = list(zip_longest(header.names, cells, fillvalue=""))
    naming = header.called(headers.NAMING) or list(header.ends or [0])
    if all(pairs[column][1] in ("", pairs[column][0]) for column in naming):
        return any(
            lower and (not upper or WEIGHT_WORD.search(upper) or _is_unit(lower)) for upper, lower in pairs
        )
    return any(WEIGHT_WORD.search(upper) and _is_unit(lower) for upper, lower in pairs)


def _is_unit(cell: str) -> bool:
    """S and B are more likely a size and a grade."""
    return cell not in ("S", "B", "D", "H") and bool(unit_named(cell.strip("()[] ").removeprefix("in ")))


def _joined(header: Header, lower: list[str]) -> list[str]:
    """Return one name for each column of a header of two rows."""
    pairs = list(zip_longest(header.names, lower, fillvalue=""))
    names, group = [], ""
    for column, (upper, part) in enumerate(pairs):
        spans = not upper or any(not over and under for over, under in pairs[column + 1 : column + 2])
        group = upper or group
        if part in ("", upper) or headers.key_of(upper) in headers.NAMING:
            names.append(upper)
        elif headers.names_links(group) and not headers.names_links(part):
            names.append(group)
        elif spans and lower.count(part) == 1:
            names.append(part)
        else:
            names.append(f"{group} ({part.strip('()[] ')})".strip())
    return names


def _body(header: Header, repeats: list[list[str]], rows: Iterable[Row], draft: Draft) -> Iterator[Row]:
    width, previous, rest = len(header.names), header.row, iter(rows)
    repeats = [list(map(str.lower, names)) for names in repeats]
    firsts = {names[0] for names in repeats}
    for line, cells in rest:
        if cells[0].lower() in firsts and list(map(str.lower, cells)) in repeats:
            assert draft.grid
            draft.grid.left_out[line] = "header"
        elif line > previous + 1 and line not in draft.reading.keep_rows and headers.starts_another(cells):
            draft.notices.append(
                f"Left out a second table, of {counted(sum(1 for _ in rest), 'row')}, which starts in "
                f"{draft.node_unit} {line} with {quoted(', '.join(filter(None, cells)), 40)}."
            )
            return
        if len(cells) < width:
            cells = cells + [""] * (width - len(cells))
        elif any(cells[width:]) and line not in draft.reading.skip_rows:
            raise InputError(
                f"{draft.node_unit} {line}: there are more cells than the header's {width}; "
                "a cell that holds the delimiter must be in quotes"
            )
        yield line, cells
        previous = line


def _read_preamble(line: int, cells: list[str], draft: Draft) -> None:
    """Take the budget from a row above the header. Any other such row with a number may be a task."""
    given = filled = [cell for cell in cells if cell]
    if len(given) == 1:
        given = [part.strip() for part in re.split("[:=]", given[0], maxsplit=1)]
    if len(given) == 2 and headers.key_of(given[0]) == "budget" and looks_numeric(given[1]):
        draft.budget, draft.budget_place = given[1], f"{draft.node_unit} {line}"
        draft.notices.append(f"The budget was taken from {draft.budget_place}.")
    elif len(filled) > 1 and any(map(looks_numeric, filled)):
        draft.skip("row above the header", f"{draft.node_unit} {line}", plural="rows above the header")
