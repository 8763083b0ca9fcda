"""Rows that stand above their subtasks, and the arcs of such a summary."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ssgviz.formats.draft import Draft
from ssgviz.formats.links import NodeFinder
from ssgviz.formats.parsing.limits import check_depth
from ssgviz.formats.parsing.names import casefolded
from ssgviz.formats.tables.columns import Roles
from ssgviz.formats.tables.headers import CODES, OUTLINES, Header, is_written
from ssgviz.formats.tables.sheet import Row, Sheet
from ssgviz.model.errors import InputError, quoted
from ssgviz.model.text import counted

_CODE = re.compile(r"[0-9]{1,9}(?:\.[0-9]{1,9})*")
_GROUPS = {"phase", "summary", "summary task", "group", "section", "stage"}
_PARENTS = ["parent", "parentid", "parenttask", "parentkey", "parentitem", "epiclink"]


class Outline(NamedTuple):
    parts: dict[int, list[int]]  # by row: the rows directly below it
    rolled_up: bool = False  # a project tool wrote it, and filled each parent with its subtasks' totals
    loose: bool = False  # a parent is usually a task of its own, as in a tracker


def find_outline(sheet: Sheet, header: Header, rows: list[Row], roles: Roles, finder: NodeFinder) -> Outline:
    """Return the first outline that the table shows."""

    def cells(column: int) -> dict[int, str]:
        return {row: casefolded(cells[column]) for row, cells in rows if cells[column]}

    for column in header.called(OUTLINES)[:1]:
        codes = cells(column)
        for row, code in codes.items():
            if not _CODE.fullmatch(code):
                name = quoted(header.names[column])
                raise InputError(
                    f"{sheet.unit} {row}: {name} holds {quoted(code)}, but must hold a number such as 2"
                )
        if header.keys[column] == "outlinelevel":
            return Outline(
                _by_levels((row, int(code.partition(".")[0])) for row, code in codes.items()), True
            )
        return Outline(_by_codes(codes), True)
    if is_written(header):
        return Outline({})
    for column in (*header.called(CODES), roles.id):
        if any("." in cells[column] for _, cells in rows):
            codes = {
                row: code.removesuffix(".0") for row, code in cells(column).items() if _CODE.fullmatch(code)
            }
            if parts := _by_codes(codes):
                return Outline(parts)
    if sheet.levels and (parts := _by_levels((row, sheet.levels.get(row, 0)) for row, _ in rows)):
        return Outline(parts, loose=sheet.format != "Excel")  # in a text, spaces may only align the cells
    for column in header.called(["type", "tasktype", "issuetype", "kind"]):
        depths = {row: int(kind not in _GROUPS) for row, kind in cells(column).items()}
        if parts := _by_levels(depths.items()):
            return Outline(parts)
    for column in header.called(["summary"]):  # Microsoft Project's flag
        if set((flags := cells(column)).values()) == {"yes", "no"}:
            return Outline(_by_levels((row, flag == "no") for row, flag in flags.items()))
    for column in header.called(["level", "indent"]):
        if all(map(str.isdecimal, (levels := cells(column)).values())):
            return Outline(_by_levels((row, int(level[:9])) for row, level in levels.items()), loose=True)
    for column in header.called(_PARENTS)[:1]:
        row_of = {key: row for row, key in roles.keys.items()}
        parents = ((row, row_of.get(finder.one(cells[column]) or "")) for row, cells in rows if cells[column])
        return Outline(_grouped((row, parent) for row, parent in parents if parent != row), loose=True)
    return Outline({})


def _grouped(parents: Iterable[tuple[int, int | None]]) -> dict[int, list[int]]:
    parts: dict[int, list[int]] = {}
    for row, parent in parents:
        if parent is not None:
            parts.setdefault(parent, []).append(row)
    return parts


def _by_codes(codes: dict[int, str]) -> dict[int, list[int]]:
    """2.1 is a subtask of 2, wherever the rows are."""
    check_depth(max((code.count(".") for code in codes.values()), default=0))
    row_of = {code: row for row, code in codes.items()}
    return _grouped((row, row_of.get(code.rpartition(".")[0])) for row, code in codes.items())


def _by_levels(levels: Iterable[tuple[int, int]]) -> dict[int, list[int]]:
    above: list[tuple[int, int]] = []  # the rows that are still open, outermost first
    parents = []
    for row, level in levels:
        while above and above[-1][1] >= level:
            above.pop()
        parents.append((row, above[-1][0] if above else None))
        above.append((row, level))
    return _grouped(parents)


def add_summaries(subtasks: dict[str, list[str]], draft: Draft) -> None:
    """Make each summary a node that weighs nothing and needs its subtasks, which need what it needs."""
    present = set(draft.arcs)

    def add(tail: str, head: str, place: int, kind: str = "") -> None:
        if (tail, head) not in present:
            present.add((tail, head))
            draft.add_arc(tail, head, place, kind)

    for (tail, head), at in {arc: at for at, arc in enumerate(draft.arcs) if arc[0] in subtasks}.items():
        if head not in (within := dict.fromkeys(_descendants(tail, subtasks))):
            for task in within:
                if task not in subtasks:
                    add(task, head, draft.arc_places[at], draft.kind_of(at))
    for summary, tasks in subtasks.items():
        for task in tasks:
            add(summary, task, draft.node_places[draft.index[task]])
    draft.summaries = {draft.index[summary] for summary in subtasks}
    first = next(iter(subtasks))
    draft.notices.append(
        f"Found {counted(len(subtasks), 'summary row')}, such as {quoted(first)} in "
        f"{draft.place_of(draft.index[first])}. A summary counts 0, since its subtasks hold its numbers; "
        "it needs them, and they need what it needs."
    )


def _descendants(summary: str, subtasks: dict[str, list[str]]) -> Iterator[str]:
    seen, waiting = {summary}, [summary]
    while waiting:
        for task in subtasks.get(waiting.pop(), ()):
            if task not in seen:
                seen.add(task)
                waiting.append(task)
                yield task
