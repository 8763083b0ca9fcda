"""Instances and plans as CSV or as a workbook, in which text stays text and no cell is a formula."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from itertools import zip_longest
from typing import TypeAlias

from ssgviz.formats.draft import spare_name
from ssgviz.formats.links import NodeFinder, names_others
from ssgviz.formats.parsing.cells import guard, in_quotes, list_cell
from ssgviz.formats.parsing.numerals import coordinate_text
from ssgviz.formats.tables import headers
from ssgviz.model import Instance, Node, column_names, has_values
from ssgviz.model.amounts import Amount, plain
from ssgviz.model.errors import InputError, quoted

Cell: TypeAlias = str | Amount | float | None
Cells: TypeAlias = Sequence[Cell]

PLAN_COLUMNS = (
    "order",
    "plan",
    "mark",
    "running total",
    "weight to add",
    "value to add",
    "why",
    "plan problem",
)
_EXACT_DIGITS = 15  # a spreadsheet rounds a longer number, so that goes in as text
_NOT_XML = re.compile("[\0-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_SHAPING = [*headers.OUTLINES, *headers.CODES, *headers.ROW_NUMBERS]


class Verbatim(str):
    """A cell that is already as it must be in the file."""


def write(instance: Instance) -> str:
    nodes = instance.nodes
    heads: dict[str, list[str]] = {node.id: [] for node in nodes}
    for tail, head in instance.arcs:
        heads[tail].append(head)
    columns: dict[str, Cells] = {
        "id": [node.id for node in nodes],
        "label": [node.label for node in nodes],
        "weight": [node.weight for node in nodes],
        **({"value": [node.value for node in nodes]} if has_values(instance) else {}),
        "depends on": [links_cell(names, heads) for names in heads.values()],
        **other_columns(instance, nodes),
        "x": [node.x for node in nodes],
        "y": [node.y for node in nodes],
    }
    for name in ("x", "y", *([] if may_label(column_names(instance)) else ["label"])):
        if all(cell in (None, "") for cell in columns[name]):
            del columns[name]
    return _csv(columns | about_columns(instance)).decode()


def may_label(names: Collection[str]) -> bool:
    """Whether one of these columns would be read as the labels, unless an empty column of labels is there."""
    return any(headers.key_of(name) in headers.LABELS for name in names)


def links_cell(names: list[str], ids: Collection[str]) -> str:
    return Verbatim(list_cell(names, ids))


def other_columns(instance: Instance, nodes: Sequence[Node]) -> dict[str, Cells]:
    """Return the nodes' own columns, under headers that the reader takes for nothing else."""
    columns: dict[str, Cells] = {}
    finder = NodeFinder((node.id for node in nodes), ((node.label, node.id) for node in nodes if node.label))
    for name in column_names(instance):
        header, cells = spare_name(name, has_values(instance)), [node.columns.get(name) for node in nodes]
        sample = [(node.id, guard(cell)) for node, cell in zip(nodes, cells, strict=True) if cell][:200]
        mistakable = (
            headers.names_links(header)
            or headers.key_of(header) in _SHAPING
            or header.lower() in headers.ABOUT
            or header != " ".join(header.split())
            or names_others(header, sample, len(nodes), finder)
        )
        columns[Verbatim(in_quotes(header)) if mistakable else header] = cells
    return columns


def about_columns(instance: Instance) -> dict[str, Cells]:
    about = (
        instance.budget,
        instance.unit,
        "value" * has_values(instance),
        instance.title,
        instance.description,
    )
    return {name: [cell] for name, cell in zip(headers.ABOUT, about, strict=True) if cell}


def writer(extension: str) -> Callable[[Mapping[str, Cells]], bytes]:
    writers = {".csv": _csv, ".xlsx": _xlsx}
    if extension.lower() not in writers:
        raise InputError(f"cannot write a plan as {quoted(extension)}; choose from {', '.join(writers)}")
    return writers[extension.lower()]


def _rows(columns: Mapping[str, Cells]) -> Iterator[Cells]:
    yield list(columns)
    yield from zip_longest(*columns.values())


def _text(cell: Cell) -> str:
    if cell is None or isinstance(cell, str):
        return cell or ""
    return coordinate_text(cell) if isinstance(cell, float) else plain(cell)


def _csv(columns: Mapping[str, Cells]) -> bytes:
    out = io.StringIO()
    rows = ([guard(cell) if type(cell) is str else _text(cell) for cell in row] for row in _rows(columns))
    csv.writer(out).writerows(rows)
    text = out.getvalue()
    return text.encode("utf-8" if text.isascii() else "utf-8-sig")  # or Excel assumes a local code page


def _xlsx(columns: Mapping[str, Cells]) -> bytes:
    import openpyxl
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.utils import get_column_letter

    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet("Plan")
    sheet.freeze_panes = "A2"
    for place, (name, cells) in enumerate(columns.items(), 1):
        longest = max(len(_text(cell)) for cell in (name, *cells))
        sheet.column_dimensions[get_column_letter(place)].width = min(70, 3 + longest)

    def entry(cell: Cell) -> object:
        text = _text(cell)
        if not text or (not isinstance(cell, str) and len(text.replace(".", "")) <= _EXACT_DIGITS):
            return cell if text else None
        made = WriteOnlyCell(sheet, _NOT_XML.sub(lambda found: f"_x{ord(found[0]):04X}_", text))
        made.data_type = "s"  # or a text that starts with = would be a formula
        return made

    for row in _rows(columns):
        sheet.append(list(map(entry, row)))
    book.save(out := io.BytesIO())
    return out.getvalue()
