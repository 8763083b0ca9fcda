"""A file as a grid, with a role above each column and a tick beside each row, and any question on it."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any

from ssgviz.formats import Doubt, Reading
from ssgviz.formats.file_graph import attribute_text, column_named
from ssgviz.formats.reading import NONE, Grid
from ssgviz.formats.weights import EACH_ONE
from ssgviz.model.text import capitalised, shortened
from ssgviz.payloads.player import theme_payload
from ssgviz.session.controls import Button, Choice, Control, Field, Several, Switch, Widget
from ssgviz.session.uploads import Attempt

Reread = Callable[[Reading], object]

_ROLES = {
    "": "Other",
    "id": "Id",
    "weight": "Weight",
    "value": "Value",
    "needs": "Needs",
    "needed_by": "Needed by",
}
_MOST_ROWS, _MOST_COLUMNS, _MOST_ANSWERS = 60, 60, 4


def answers(read: Attempt, reread: Reread, key: str = "upload") -> Iterator[Control]:
    """Yield a button for each answer to the file's question."""
    offered = read.error.answers if isinstance(read.error, Doubt) else {}
    if _lacks_weights(read):
        yield _default_weight(read, reread, key, labelled=False, width=150)
    shown = list(offered.items())
    for number, (words, changes) in enumerate(shown[: _MOST_ANSWERS - 1] + shown[_MOST_ANSWERS - 1 :][-1:]):
        yield Button(
            f"{key}-answer-{number}", capitalised(words), partial(reread, read.reading.answered(changes))
        )


def widget(read: Attempt, reread: Reread) -> Widget | None:
    if not (grid := read.grid or _of_attributes(read)):
        return None
    doubt = read.error if isinstance(read.error, Doubt) else Doubt("")
    roles = _roles(read, grid)
    # The first rows, and wherever they are, those in doubt and those that were left out.
    notable = {*(row + step for row in doubt.rows[:20] for step in (-1, 0, 1)), *sorted(grid.left_out)[:40]}
    rows = [row for at, row in enumerate(grid.rows) if at < _MOST_ROWS or row[0] in notable]
    filled = [at for at in range(len(grid.names)) if at in roles or any(cells[at] for _, cells in rows)]
    asked = [at for at, name in enumerate(grid.names) if name in doubt.columns]
    columns = sorted(list(dict.fromkeys([*roles, *asked, *filled]))[:_MOST_COLUMNS])
    data = {
        "theme": theme_payload(),
        "roles": [pair for pair in _ROLES.items() if read.grid or pair[0] != "id"],
        "columns": [
            {"name": grid.names[at], "role": roles.get(at, ""), "asked": at in asked} for at in columns
        ],
        "rows": [
            {
                "number": number,
                "cells": [shortened(cells[at], 40) for at in columns],
                "leftOut": grid.left_out.get(number, ""),
                "asked": number in doubt.rows,
            }
            for number, cells in rows
        ],
        "ticks": bool(read.grid),
        "more": len(grid.rows) - len(rows),
    }

    def on_event(event: dict[str, Any]) -> None:
        if event["kind"] == "role":
            reread(_with_role(read.reading, grid, roles, str(event["column"]), str(event["role"])))
        else:
            reread(read.reading.answered({"keep_rows" if event["kept"] else "skip_rows": event["row"]}))

    return Widget("file-grid", "grid", data, on_event)


def further_choices(read: Attempt, reread: Reread) -> Iterator[Control]:
    """Yield the parts of a reading that belong to no row or column, where the file has a use for them."""
    reading, draft, sheets = read.reading, read.draft, read.grid.sheets if read.grid else []

    def change(field: str, value: Any) -> None:
        reread(replace(reading, **{field: value}))

    if sheets[1:]:
        options = {sheet: sheet for sheet in sheets}
        yield Choice(
            "upload-sheet", "Sheet", sheets[0], lambda sheet: reread(Reading(sheet)), options, width=180
        )
    if reading.default_weight is not None and not _lacks_weights(read):
        yield _default_weight(read, reread, "upload", width=180)
    if draft and len(draft.arc_kinds) > 1:
        kinds = {kind: f"{kind} ({count:,})" for kind, count in draft.arc_kinds.items()}
        chosen = [kind for kind in reading.without_arcs if kind in kinds]
        yield Several(
            "upload-kinds",
            "Arcs to leave out",
            chosen,
            lambda some: change("without_arcs", some or NONE),
            kinds,
            width=260,
        )
    if draft and draft.edges and reading.undirected:
        ways = {"as-written": "The first end needs the second", "both": "The ends need each other"}
        yield Choice(
            "upload-edges",
            "An undirected edge",
            reading.undirected,
            partial(change, "undirected"),
            ways,
            width=260,
        )
    if read.instance:
        counting = reading.value == EACH_ONE
        yield Switch(
            "upload-count", "Take as many nodes as fit", counting, lambda on: change("value", EACH_ONE * on)
        )


def _lacks_weights(read: Attempt) -> bool:
    error = read.error
    return error is not None and ("default-weight W" in error.hint or "the default weight" in error.message)


def _default_weight(read: Attempt, reread: Reread, key: str, **looks: Any) -> Field:
    def enter(text: str) -> None:
        reread(replace(read.reading, default_weight=text.strip() or None))

    text = read.reading.default_weight or ""
    return Field(f"{key}-default", "Weight of an empty cell", text, enter, "Weight, such as 3", **looks)


def _of_attributes(read: Attempt) -> Grid | None:
    """Return the nodes of a graph's file as a table, if they have attributes to choose from."""
    draft = read.draft
    if not draft or not (
        names := [name for name in draft.attributes if name not in (*draft.styling, "id", "x", "y")]
    ):
        return None
    rows = [
        (number, [node, *(_cell(own.get(name, draft.defaults.get(name))) for name in names)])
        for number, (node, own) in enumerate(zip(draft.ids[:_MOST_ROWS], draft.rows, strict=False), 1)
    ]
    grid = Grid(["id", *names], {0: "label"}, rows)
    for role in ("needs", "needed_by"):
        grid.roles |= {at: role for at, name in enumerate(grid.names) if name in getattr(read.reading, role)}
    return grid


def _cell(value: object) -> str:
    return ", ".join(map(attribute_text, value[:9])) if isinstance(value, list) else attribute_text(value)


def _roles(read: Attempt, grid: Grid) -> dict[int, str]:
    roles, draft = dict(grid.roles), read.draft
    value = read.reading.value if read.reading.value is not None else draft and draft.value_by_format
    for role, name in (("value", value), ("weight", read.stored.get("weight"))):
        if name and name != EACH_ONE and (column := column_named(name, grid.names)) is not None:
            roles[column] = role
    return roles


def _with_role(reading: Reading, grid: Grid, roles: dict[int, str], name: str, role: str) -> Reading:
    """Return the reading in which a column has this role, and no longer its earlier one."""
    column = column_named(name, grid.names)
    earlier = roles.get(-1 if column is None else column, "")
    changes: dict[str, Any] = {}
    if earlier in (unset := {"id": None, "weight": EACH_ONE, "value": ""}):
        changes[earlier] = unset[earlier]
    if role in unset:
        changes[role] = name
    if not {role, earlier}.isdisjoint({"needs", "needed_by"}):
        now = {at: each for at, each in roles.items() if at != column} | {column or 0: role}
        changes["needs"] = [NONE, *(grid.names[at] for at in now if now[at] == "needs")]
        changes["needed_by"] = [grid.names[at] for at in now if now[at] == "needed_by"]
    return replace(reading, **changes)
