"""Excel workbooks (.xlsx), through openpyxl: each sheet's cells as it shows them."""

from __future__ import annotations

import io
import re
import warnings
import zipfile
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from functools import lru_cache
from typing import Any

from ssgviz.formats.parsing.limits import MAX_COLUMNS, MAX_UNPACKED, MAX_WORKBOOK_CELLS, over_limit
from ssgviz.formats.parsing.numerals import UNSAVED, Shown
from ssgviz.formats.tables.sheet import Sheet
from ssgviz.model.errors import InputError, quoted
from ssgviz.model.units import unit_named

# openpyxl makes a cell for each one that such a range covers.
_RANGE = re.compile(rb"""(?:mergeCell|hyperlink)\s[^<>]*?\bref=["']([A-Za-z$]+[0-9]+:[A-Za-z$]+[0-9]+)""")
_FORMAT_PART = re.compile(
    r'"([^"]*)"|\\(.)|\[\$([^\]-]*)[^\]]*\]|\[[^\]]*\]|[_*].|(general|[0#?][0#?,.]*)|(.)', re.IGNORECASE
)
_MEDIA = ("xl/media/", "xl/embeddings/")
_LONGEST_DAYS = 10_000  # a larger number that is shown as a time of day is a date


@lru_cache(maxsize=1)  # each answer to a question reads the file again
def sheets_of(data: bytes) -> tuple[list[Sheet], list[str]]:
    """Return the sheets that are in view and not empty, and the titles of the hidden ones."""
    try:
        unpacked = _unpacked(data)
        import openpyxl

        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about parts that it would lose in saving, which we never do
            book = openpyxl.load_workbook(unpacked, keep_links=False)
            formulas = {page.title: _formulas(page) for page in book.worksheets}
            if any(formulas.values()):
                book = openpyxl.load_workbook(unpacked, data_only=True, keep_links=False)
        shown = [
            _sheet(page, formulas[page.title]) for page in book.worksheets if page.sheet_state == "visible"
        ]
    except InputError:
        raise
    except Exception as error:  # zipfile, zlib and the XML parser raise a dozen kinds on a damaged file
        raise InputError("this is not an .xlsx workbook, or it is damaged or cut off") from error
    hidden = [page.title for page in book.worksheets if page.sheet_state != "visible"]
    return [sheet for sheet in shown if sheet.rows], hidden


def _unpacked(data: bytes) -> io.BytesIO:
    """Return the workbook uncompressed, and with empty pictures, if it is one and is within the limits."""
    from openpyxl.utils import range_boundaries

    archive = zipfile.ZipFile(io.BytesIO(data))
    names = archive.namelist()
    if "content.xml" in names and "mimetype" in names:
        raise InputError("this is an OpenDocument file (.ods); save it as .xlsx or CSV")
    if "[Content_Types].xml" not in names:
        if any(name.endswith(".iwa") for name in names):
            raise InputError("this is a file of Apple's Numbers; export it as .xlsx or CSV")
        inner = next((name for name in names if name.lower().endswith((".csv", ".xlsx", ".json"))), None)
        raise InputError(
            f"this is a zip archive; unpack it, and open {quoted(inner) if inner else 'a file in it'}"
        )
    if "xl/workbook.bin" in names or any(name.startswith(("word/", "ppt/")) for name in names):
        raise InputError("this is an Office file, but no .xlsx workbook; save its table as .xlsx or CSV")
    if (
        sum(part.file_size for part in archive.infolist() if not part.filename.startswith(_MEDIA))
        > MAX_UNPACKED
    ):
        raise InputError(f"{over_limit(MAX_UNPACKED // 10**6, 'MB once unpacked')}; save it as CSV")
    cells, out = 0, io.BytesIO()
    with zipfile.ZipFile(out, "w") as copy:
        for part in archive.infolist():
            if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise zipfile.BadZipFile  # the other methods cannot be unpacked a little at a time
            with archive.open(part) as stream:
                # Asked for all of a part, zipfile inflates it whole, however small it claims to be.
                content = b"" if part.filename.startswith(_MEDIA) else stream.read(part.file_size + 1)
            copy.writestr(part.filename, content)
            content = content.replace(b"\0", b"")  # it may be in UTF-16
            if b"<!ENTITY" in content:
                raise InputError(f"{quoted(part.filename)} declares XML entities, which is not allowed")
            for found in _RANGE.findall(content):
                left, top, right, bottom = range_boundaries(found.decode())
                cells += (right - left + 1) * (bottom - top + 1)
    if cells > MAX_WORKBOOK_CELLS:
        raise over_limit(MAX_WORKBOOK_CELLS, "merged cells")
    return out


def _cells(page: Any) -> list[Any]:
    """`iter_rows` would make every cell up to the farthest one that has a colour."""
    return [cell for _, cell in sorted(page._cells.items())]


def _formulas(page: Any) -> dict[int, dict[int, str]]:
    formulas: dict[int, dict[int, str]] = {}
    own_sheet = rf"(?<![\w' ])'?{re.escape(page.title)}'?!"
    for cell in _cells(page):
        if cell.data_type == "f":
            text = str(getattr(cell.value, "text", cell.value))
            formulas.setdefault(cell.row, {})[cell.column - 1] = re.sub(own_sheet, "", text)
    return formulas


def _sheet(page: Any, formulas: dict[int, dict[int, str]]) -> Sheet:
    sheet = Sheet([], "Excel", "row", "", page.title, formulas=formulas)
    cells = _cells(page)
    results = [cell.value for cell in cells if cell.column - 1 in formulas.get(cell.row, ())]
    # A script that writes formulas cannot work them out, and saves nothing or 0 as the value of each.
    uncalculated = page.parent.calculation.fullCalcOnLoad and all(result in (0, None) for result in results)
    texts: dict[int, dict[int, str]] = {}
    for cell in cells:
        row, column, value = cell.row, cell.column - 1, cell.value
        if column in formulas.get(row, ()) and (
            (value is None and cell.data_type == "n") or (uncalculated and type(value) is int)
        ):
            texts.setdefault(row, {})[column] = UNSAVED
        elif value is not None and (text := _shown(value, cell)):
            texts.setdefault(row, {})[column] = text
            if isinstance(value, str):
                indent = int(cell.alignment.indent) if cell.has_style else 0
                if indent := indent or (len(value) - len(value.lstrip(" "))) // 2:
                    sheet.levels.setdefault(row, indent)
                if cell.has_style and cell.font.b:
                    sheet.bold.add(row)
                if cell.has_style and cell.font.strike:
                    sheet.struck.add((row, column))
    for merge in page.merged_cells.ranges:
        top, left = merge.min_row, merge.min_col - 1
        sheet.merged_across.update(
            (top, column) for column in range(left + 1, min(merge.max_col, MAX_COLUMNS))
        )
        for row in range(top + 1, merge.max_row + 1):
            if row in texts and left in texts.get(top, ()):
                texts[row][left] = texts[top][left]
                sheet.merged_down.setdefault(left, set()).add(row)
    for row, sizes in page.row_dimensions.items():
        sheet.hidden_rows.update([row] if sizes.hidden else [])
        sheet.levels.update(
            {row: sheet.levels.get(row, 0) + sizes.outlineLevel} if sizes.outlineLevel else {}
        )
    for sizes in page.column_dimensions.values():
        sheet.hidden_columns.update(range(sizes.min - 1, min(sizes.max, MAX_COLUMNS)) if sizes.hidden else [])
    width = max((max(row) + 1 for row in texts.values()), default=0)
    if width > MAX_COLUMNS:
        raise over_limit(MAX_COLUMNS, "columns")
    if width * len(texts) > 10 * MAX_WORKBOOK_CELLS:
        raise over_limit(10 * MAX_WORKBOOK_CELLS, "cells")
    sheet.rows = [(row, [own.get(column, "") for column in range(width)]) for row, own in texts.items()]
    return sheet


def _shown(value: object, cell: Any) -> str:
    from openpyxl.utils.datetime import to_excel
    from openpyxl.utils.escape import unescape

    if isinstance(value, str):
        return str(unescape(value)).replace("\r\n", "\n").replace("\r", "\n").strip()
    if type(value) in (int, float):
        return _number(value, cell.number_format)
    if isinstance(value, date | time | timedelta):
        code = re.sub(r'"[^"]*"|\[\$[^\]]*\]|\\.', "", cell.number_format.lower())
        days = to_excel(value, cell.parent.parent.epoch)
        if not isinstance(value, date) or ("y" not in code and "h" in code and days < _LONGEST_DAYS):
            minutes, seconds = divmod(round(days * 86_400), 60)  # h:mm shows 25 hours as 1:00
            return f"{minutes // 60}:{minutes % 60:02}" + f":{seconds:02}" * bool(seconds)
    return str(value).removesuffix(" 00:00:00") if isinstance(value, datetime) else str(value)


def _number(value: Any, code: str) -> Shown:
    """Return a number with the zeros, marks and words of its format, such as 001, T-1 or 25%, but unrounded.

    >>> [_number(*cell) for cell in ((1, '"T-"000'), (0.255, "0%"), (101102, "#,##0"), (0.1 + 0.2, "0.0"))]
    ['T-001', '25.5%', '101,102', '0.3']
    """
    before, pattern, after = _format_parts(code)
    whole = value == int(value) and abs(value) <= 2**53
    number = Decimal(value if whole or type(value) is int else f"{value:.15g}")  # a sheet shows 15 digits
    if "%" in after and "%" in re.sub(r'"[^"]*"|\\.', "", code):
        number = (number * 100).normalize()
    digits = format(number, "f")
    integral, _, decimals = pattern.partition(".")
    head, _, tail = format(abs(number), ",f" if "," in integral.rstrip(",") else "f").partition(".")
    tail = tail.ljust(decimals.count("0"), "0")
    text = f"{'-' * (number < 0)}{before}{head.zfill(integral.count('0'))}{'.' * bool(tail)}{tail}{after}"
    return Shown(
        text.strip(),
        digits,
        unit_named(after.strip()) or unit_named(before.strip()) * (not before.strip().isalpha()),
    )


@lru_cache(maxsize=1000)
def _format_parts(code: str) -> tuple[str, str, str]:
    """Return the text before a format's digits, the pattern of those, and the text after them."""
    before, pattern, after = "", "", ""
    for *literals, digits, other in _FORMAT_PART.findall(code[:255]):
        if other == ";":
            break
        if (digits and pattern) or other in ("E", "e", "/", "@"):  # scientific, a fraction or text
            return "", "", ""
        pattern = digits or pattern
        text = "".join(literals) + other
        before, after = (before, after + text) if pattern else (before + text, after)
    return (before, pattern, after) if pattern else ("", "", "")
