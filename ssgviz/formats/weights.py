"""Choosing and reading a file's weights and values."""

from __future__ import annotations

from itertools import pairwise

from ssgviz.formats.attributes import QUANTITY, WEIGHT_WORD, says_weight, unit_in
from ssgviz.formats.file_graph import FileGraph
from ssgviz.formats.parsing.numerals import RESAVE, UNSAVED, Column, looks_numeric, read_column
from ssgviz.formats.reading import Doubt, Reading, spans
from ssgviz.model.amounts import Amount, plain
from ssgviz.model.errors import InputError, Notice, quoted
from ssgviz.model.text import counted, listed
from ssgviz.model.units import in_unit, unit_named, written

EACH_ONE = "1"  # as the weight or the value


def weight_attribute(graph: FileGraph, reading: Reading, notices: list[str]) -> str | None:
    """Return the attribute that holds the weights, or None if all nodes are to weigh the same."""
    asked = reading.weight
    if asked == EACH_ONE or not graph.ids:
        return None
    name = graph.likely_weight if asked is None else graph.find(asked)
    loose = [each for each in graph.weight_names if WEIGHT_WORD.search(each)]
    if name is None and asked is not None:
        cause = f"no node has {quoted(asked)}"
    elif name is None and len(loose) == 1:
        cause = f"only a word in its name suggests that {quoted(loose[0])} is the weight{_why_none(graph)}"
    elif name is None and graph.weight_names:
        cause = f"it is not clear what the weight is{_why_none(graph)}"
    elif name is None and reading.default_weight is None:
        cause = f"the nodes have no weights{_why_none(graph)}"
    elif asked is None and name in graph.hidden:
        cause = f"the weights would come from {quoted(name)}, but that column is hidden"
    elif asked is None and name and (quantity := _quantity(graph, name)):
        cause = f"{quoted(name)} may be for one piece only, as there is a {quoted(quantity)} too"
    else:
        if name and asked is None:
            others = [quoted(each) for each in loose if each != name and says_weight(each)]
            if others or name != graph.find(graph.weight_by_format):
                rest = f", not from {listed(others)}" if others else ""
                notices.append(f"The weights were taken from {quoted(name)}{rest}.")
        return name
    names = list(dict.fromkeys([*loose, *graph.weight_names]))[:6]
    answers = {f"weigh by {quoted(each, 30)}": {"weight": each} for each in names}
    raise Doubt(cause, answers | {"give each node weight 1": {"weight": EACH_ONE}}, columns=names)


def _quantity(graph: FileGraph, weight: str) -> str | None:
    """Return the attribute by which a bill of materials would multiply this one."""
    counts = [] if graph.own or "total" in weight.lower() else filter(QUANTITY.fullmatch, graph.weight_names)
    return next((name for name in counts if not {None, "", "1", 1}.issuperset(graph.column(name))), None)


def value_attribute(
    graph: FileGraph, asked: str | None, weight: str | None, notices: list[str]
) -> str | None:
    """Return the attribute that holds the values, or None if there are none or they count nodes."""
    if asked is None:
        name = graph.find("value")
        if not graph.value_by_format and name != weight and name in graph.weight_names:
            sentence = (
                f"The nodes have a {quoted(name)}, but it was not asked for, so only the weights count."
            )
            notices.append(Notice(sentence, hint=f"--value {name} finds the most valuable set."))
        return graph.value_by_format
    if asked in (EACH_ONE, "") or not graph.ids:
        return None
    if (name := graph.find(asked)) is None:
        answers = {f"maximise {quoted(each, 30)}": {"value": each} for each in graph.value_names[:6]}
        answers["count the nodes"] = {"value": EACH_ONE}
        raise Doubt(f"no node has {quoted(asked)} to take as its value", answers)
    return name


def read_weights(graph: FileGraph, name: str | None, reading: Reading, notices: list[str]) -> Column:
    """Return each node's weight. The reading's default fills the empty cells."""
    if reading.weight == EACH_ONE:
        return Column([int(v not in graph.summaries) for v in range(len(graph.ids))], "", "")
    default = reading.default_weight
    column, empty = _read(graph, name, "weight", reading, once=default is not None)
    if empty and default is None:
        rows = frozenset(graph.node_places[node] for node in empty)
        others = f"; {len(empty):,} nodes need one: {_names(graph, empty)}" if empty[1:] else ""
        them = "them" if empty[1:] else "it"
        answers = {f"give {them} weight 0": {"default_weight": "0"}}
        skip = {f"leave {them} out": {"skip_rows": rows}} if graph.grid and len(rows) < 20 else {}
        what = f"{graph.place_of(empty[0])}: the weight of node {quoted(graph.ids[empty[0]])}"
        hint = "--default-weight W fills every empty weight, and W may be 0"
        hint += f"; --skip-rows {spans(rows)} leaves {them} out" if skip else ""
        raise Doubt(f"{what} is missing{others}", {**answers, **skip}, rows, [name or ""], hint)
    fill = 0 if default is None else in_unit(default, column.unit, "the default weight", column.mark or ".")
    if fill < 0:
        raise InputError(f"the default weight is {plain(fill)}, but weights cannot be negative")
    for node in empty:
        column.amounts[node] = fill
    if (at := column.converted) is not None:
        example = (
            f"{quoted(graph.column(name)[at])} is {written(column.amounts[at], column.unit, exact=True)}"
        )
        notices.append(f"The weights, and a budget with no unit, are in {column.unit}: {example}.")
    if column.mark and (at := column.two_ways) is not None:
        cell, amount = quoted(graph.column(name)[at]), plain(column.amounts[at])
        notices.append(f"The decimal mark is {quoted(column.mark)}, so a weight such as {cell} is {amount}.")
    if empty:
        notices.append(_filled_notice(graph, f"weight {plain(fill)}", empty))
    return column


def read_values(graph: FileGraph, name: str, reading: Reading, notices: list[str]) -> list[Amount]:
    """Return each node's value. An empty cell is 0."""
    column, empty = _read(graph, name, "value", reading, once=True)
    if empty:
        notices.append(_filled_notice(graph, "value 0", empty))
    return column.amounts


def _read(
    graph: FileGraph, name: str | None, noun: str, reading: Reading, once: bool
) -> tuple[Column, list[int]]:
    """Return a column with 0 for summaries and empty cells, and the nodes whose cell is empty.

    With `once`, a merged cell counts in its first row, and is empty in the others.
    """
    cells, empty = graph.column(name), []
    merged = {row for row in graph.merged.get(name or "", ()) if row not in reading.keep_rows}
    shared = [node for node, row in enumerate(graph.node_places) if row in merged] if merged else []
    if shared and not once:
        rows = frozenset(graph.node_places[node] for node in shared)
        raise Doubt(
            f"{graph.node_unit} {spans(rows)}: the cell under {quoted(name)} is merged with the one above",
            {"count it once": {"default_weight": "0"}, "count it in each row": {"keep_rows": rows}},
            rows,
            [name or ""],
        )
    for node in shared:
        cells[node] = None
    for node, cell in enumerate(cells):
        if node in graph.summaries:
            cells[node] = 0
        elif cell is None or (isinstance(cell, str) and cell.strip() in ("", "-", "–", "—")):
            cells[node] = 0
            empty.append(node)

    for node, unit in enumerate(_units_beside(graph, name)):
        cells[node] = f"{cells[node]} {unit}" if unit and cells[node] else cells[node]

    def what(node: int) -> str:
        return f"{graph.place_of(node)}: the {noun} of node {quoted(graph.ids[node])}"

    own = name == graph.find(graph.weight_by_format)
    column = read_column(cells, what, graph.usual_mark, (own and graph.unit) or unit_in(name or ""))
    for node, amount in enumerate(column.amounts):
        if amount < 0:
            raise InputError(f"{what(node)} is {plain(amount)}, but {noun}s cannot be negative")
    return column, empty


def _units_beside(graph: FileGraph, name: str | None) -> list[str]:
    """Return each node's unit, if the next column gives them and they differ: 2 days, 3 hours."""
    beside = dict(pairwise(graph.attributes)).get(name or "", "")
    if graph.own or beside.lower() not in ("unit", "units", "currency"):
        return []
    units = [str(cell or "") for cell in graph.column(beside)]
    distinct = {unit_named(unit) or unit for unit in units if unit}
    are_units = beside.lower() == "currency" or any(map(unit_named, distinct))  # or they are departments
    return units if are_units and len(distinct) > 1 else []


def _why_none(graph: FileGraph) -> str:
    """Return a clause on why a file has no weights, starting with a comma, or else nothing."""
    if graph.arcs_only:
        return ", as no column holds them" if "task list" in graph.format else ", as this is a list of arcs"
    for name in filter(says_weight, graph.attributes):
        if UNSAVED in graph.column(name):
            return f", as {quoted(name)} holds {RESAVE}"
        for value in graph.column(name):
            if value not in (None, "") and not looks_numeric(value):
                return f", as {quoted(name)} holds {quoted(value)}, which is not a number"
    return ""


def _names(graph: FileGraph, nodes: list[int]) -> str:
    return listed([quoted(graph.ids[node], 40) for node in nodes], 6)


def _filled_notice(graph: FileGraph, amount: str, nodes: list[int]) -> str:
    return f"Gave {amount} to {counted(len(nodes), 'node')} with none: {_names(graph, nodes)}."
