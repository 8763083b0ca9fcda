"""Writing names into a table's cells and reading them back: escaped, and several to a cell."""

from __future__ import annotations

import json
import re
from collections.abc import Collection
from contextlib import suppress

from ssgviz.formats.parsing.exact_json import dumps

# A name with such a word may be that of a row of sums.
TOTAL = re.compile(
    r"\b(?:(?:sub-?)?tota(?:ls?|le|al|ux)|sum|summ[ae]|som(?:m[ae])?|suma|gesamt\w*|\w*ergebnis|zwischensumme"
    r"|insgesamt|razem|итого|всего)\b|合[计計]|总计|小[计計]",
    re.IGNORECASE,
)

_FORMULA_STARTS = ("=", "+", "-", "@")
# Where lists are divided by semicolons, a spreadsheet starts a cell at each, and a row at each line break.
_INNER_FORMULA = r'[;\n](?=[\s"\\]{0,9}[-=+@])'
_FRAGILE = re.compile(f"[\0-\x09\x0b-\x1f\ud800-\udfff]|^['\\s]|\\s\\Z|{_INNER_FORMULA}")
# What a spreadsheet would turn into another number or a date: 007, 1.10, 1e5, 3-4, or over 15 digits.
_ALTERED = re.compile(r"0[0-9]+|[0-9]*\.[0-9]*0|[0-9.]+[eE][-+]?[0-9]+|[0-9]{1,2}[-/][0-9]{1,2}|[0-9]{16,}")
_LISTABLE = re.compile(r"\w[\w ./:()+-]*(?<! )")


def guard(text: str) -> str:
    """Return a cell that a spreadsheet takes as text, and from which `unguard` gets every character back."""
    if _FRAGILE.search(text) or TOTAL.fullmatch(text.rstrip(":")):
        return in_quotes(text)
    return "'" + text if text.startswith(_FORMULA_STARTS) or _ALTERED.fullmatch(text) else text


def in_quotes(text: str) -> str:
    return "'" + _without_formula(dumps(text))


def _without_formula(json_text: str) -> str:
    return re.sub(_INNER_FORMULA, r"\\u003b", json_text)


def unguard(cell: str) -> str:
    if not cell.startswith("'"):
        return str(cell)  # a workbook's numbers come as a subclass
    if cell.startswith("'\""):
        with suppress(ValueError):
            return str(json.loads(cell[1:]))
    return cell[1:] if cell.startswith(_FORMULA_STARTS, 1) or _ALTERED.fullmatch(cell, 1) else cell


def list_cell(names: list[str], ids: Collection[str]) -> str:
    """Return `a; b`, or a JSON list where that could be misread."""
    cell = "; ".join(names)
    clear = all(map(_LISTABLE.fullmatch, names)) and (len(names) == 1 or cell not in ids)
    return cell if clear and not _ALTERED.fullmatch(cell) else _without_formula(dumps(names))
