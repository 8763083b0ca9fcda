"""Rows of cells, with all that a file shows about them; and the sheet of a CSV file or of JSON records."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import chain
from typing import Any

from ssgviz.formats.parsing.decoding import each_line
from ssgviz.formats.parsing.exact_json import dumps
from ssgviz.formats.parsing.limits import MAX_COLUMNS, MAX_LINE, MAX_VALUES, over_limit
from ssgviz.formats.parsing.numerals import Shown
from ssgviz.model.errors import InputError, quoted

Row = tuple[int, list[str]]  # its number in the file, and its cells without stray spaces


@dataclass
class Sheet:
    """`rows` holds those that are not empty. Rows count from 1, and columns from 0."""

    rows: Iterable[Row]
    format: str
    unit: str = "line"  # what the numbers of the rows count
    usual_mark: str = "."
    title: str = ""
    # The rest is what only a workbook shows.
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    formulas: dict[int, dict[int, str]] = field(default_factory=dict)  # by row and column
    merged_down: dict[int, set[int]] = field(
        default_factory=dict
    )  # by column: rows that repeat the one above
    merged_across: set[tuple[int, int]] = field(
        default_factory=set
    )  # cells that the one on their left covers
    levels: dict[int, int] = field(default_factory=dict)  # how far a row is grouped or indented
    bold: set[int] = field(default_factory=set)
    struck: set[tuple[int, int]] = field(default_factory=set)  # cells with a line through them


def csv_rows(text: str, delimiter: str, whole: bool = True) -> Iterator[Row]:
    """Yield the rows that are not empty, each with the line on which it starts."""
    # The setting is global, so it is only ever raised. One cell may list every other task.
    csv.field_size_limit(max(csv.field_size_limit(), MAX_LINE))
    # Strict mode would refuse a space after a quote, so an open quote is caught by what it swallows.
    lines = chain((line + "\n" for line in each_line(text)), "\0")
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            if cells and cells[-1].endswith("\0"):
                if whole and cells != ["\0"]:
                    raise InputError(f"line {line}: a quote never closes; the file may be cut off")
                return
            cells = list(map(str.strip, cells))
            if any(cells):
                yield line, cells
            line = reader.line_num + 1
    except csv.Error:
        raise InputError(
            f"line {line}: a quote never closes, or {over_limit(MAX_LINE, 'characters in a cell')}"
        ) from None


def of_records(records: list[dict[str, Any]]) -> Sheet:
    """Return a JSON list of objects as a table. Their keys are its header, in row 0."""
    names = list(dict.fromkeys(chain.from_iterable(records)))
    if len(names) > MAX_COLUMNS:
        raise over_limit(MAX_COLUMNS, "columns")
    if len(names) * len(records) > MAX_VALUES:
        raise over_limit(MAX_VALUES, "cells")
    rows = [
        (number, [_record_cell(record.get(name), name, number) for name in names])
        for number, record in enumerate(records, 1)
    ]
    return Sheet([(0, names), *(row for row in rows if any(row[1]))], "JSON", "record")


def _record_cell(value: Any, name: str, record: int) -> str:
    if isinstance(value, list):
        if re.search("child|sub|task|item", name, re.IGNORECASE) and any(type(x) is dict for x in value):
            raise InputError(f"record {record}: {quoted(name)} holds records too; list them all side by side")
        names = [
            cell for item in value if type(item) is not list and (cell := _record_cell(item, name, record))
        ]
        return dumps(names) if names else ""
    if isinstance(value, dict):  # a reference to something, such as {"id": 7, "name": "Kim"}
        inner = next((value[key] for key in ("id", "key", "name") if key in value), None)
        return "" if isinstance(inner, list | dict) else _record_cell(inner, name, record)
    if type(value) in (int, Decimal):
        return Shown(str(value))
    return "" if value is None else value.strip() if isinstance(value, str) else dumps(value)
