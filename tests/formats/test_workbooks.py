"""The .xlsx format's own rules. openpyxl writes the files, or reads them as a second opinion."""

import io
import random
import re
import zipfile
from datetime import date

import openpyxl
import pytest

from ssgviz import InputError
from tests.formats.samples import contents, load
from tests.formats.test_bad_input import mutate

HEADER = ["task", "hours", "depends on"]
SHEET = "xl/worksheets/sheet1.xml"
MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"


def saved(rows, merged=(), formats=None):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for cells in merged:
        book.active.merge_cells(cells)
    for cell, code in (formats or {}).items():
        book.active[cell].number_format = code
    book.save(out := io.BytesIO())
    return out.getvalue()


def rewritten(data, changes):
    """Return the workbook with each named part replaced by a function of its text."""
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(out := io.BytesIO(), "w") as new:
        parts = dict.fromkeys(changes, "") | {name: old.read(name).decode() for name in old.namelist()}
        for name, text in parts.items():
            new.writestr(name, changes.get(name, str)(text))
    return out.getvalue()


def test_a_merged_cell_holds_for_each_of_its_rows():
    rows = [
        ["Plan"],
        [*HEADER, None],
        ["Phase 1"],
        ["a", 2],
        ["b", 3, "a"],
        ["c"],
        ["d", 1, "a", "b"],
        [None, None, "c"],
    ]
    instance = load(saved(rows, ["A1:D1", "C2:D2", "A3:D3", "B5:B6", "C5:C6", "A7:A8"]), keep_rows=6)
    arcs = [("b", "a"), ("c", "a"), ("d", "a"), ("d", "b"), ("d", "c")]
    assert contents(instance) == ({"a": 2, "b": 3, "c": 3, "d": 1}, arcs)
    assert "Left out 1 heading in row 3." in instance.notices


@pytest.mark.parametrize(
    "code", ["h:mm", "[h]:mm", "hh:mm:ss", 'h" h "mm', "[$-F400]h:mm:ss\\ AM/PM", "d h:mm"]
)
def test_hours_past_24(code):
    data = saved([HEADER, ["a", 30 / 24], ["b", 1.5 / 24]], formats={"B2": code, "B3": code})
    assert contents(load(data))[0] == {"a": 1800, "b": 90}


def test_other_number_formats_change_nothing():
    rows = [[*HEADER, "due"], ["a", 1.25, None, date(2025, 3, 1)], ["b", 2]]
    instance = load(saved(rows, formats={"B2": '0.0 "hours"', "B3": "[Red]#,##0\\ \\h;General"}))
    assert (instance.total, instance.nodes[0].columns) == (3.25, {"due": "2025-03-01"})


def test_a_formula_with_no_saved_value_is_not_an_empty_cell():
    with pytest.raises(InputError, match="row 3: an id or a link is a formula with no saved value"):
        load(saved([HEADER, ["a", 2], ["b", 3, "=A2"]]))
    with pytest.raises(InputError, match=r"row 3: the weight of node 'b' .*formula with no saved value"):
        load(saved([HEADER, ["a", 2], ["b", "=B2*2"]]))
    instance = load(saved([HEADER, ["a", 2], ["Total", "=SUM(B2:B2)"]]))
    assert instance.total == 2


def test_a_formula_counts_as_its_saved_value():
    def with_values(number):
        changes = {"<f>B2</f><v />": f"<f>B2</f><v>{number}</v>", '"C3"><f>': '"C3" t="str"><f>'}
        pattern = re.compile("|".join(changes))
        data = saved([HEADER, ["a", 2], ["b", "=B2", '=""']])
        return load(rewritten(data, {SHEET: lambda xml: pattern.sub(lambda found: changes[found[0]], xml)}))

    assert (with_values(2).total, len(with_values(2).notices)) == (4, 1)
    with pytest.raises(InputError, match="no saved value"):
        with_values(0)


def test_cells_and_sheets_that_are_not_read_are_named():
    book = openpyxl.load_workbook(io.BytesIO(saved([HEADER, ["a", 2], ["b", 3, None, "x"]])))
    old = book.create_sheet("Old")
    old.append(HEADER)
    old.sheet_state = "hidden"
    book.save(out := io.BytesIO())
    notices = " ".join(load(out.getvalue()).notices)
    assert "1 cell with no header in row 3" in notices
    assert "only 'Sheet' was read, and not 'Old'" in notices


def test_damaged_parts_raise_nothing_but_input_error():
    data = saved([HEADER, ["a", 2], ["b", 0.5, "a"], ["c", "=1"]], ["C3:C4"], {"B3": "h:mm"})
    rng = random.Random(2)
    for _ in range(200):
        part = rng.choice([SHEET, SHEET, "xl/workbook.xml", "xl/styles.xml", "xl/_rels/workbook.xml.rels"])
        try:
            assert load(rewritten(data, {part: lambda xml: mutate(xml, rng)}), weight=1).nodes
        except InputError as error:
            assert "\n" not in str(error)
