"""The editor's text. docs/reference/graph-formats.md gives the grammar, which the editor implements too."""

from __future__ import annotations

import json
import re
from itertools import pairwise
from typing import Any

from ssgviz.formats.draft import Draft, spare_name
from ssgviz.formats.instance_file import dumps
from ssgviz.formats.parsing.decoding import numbered_lines
from ssgviz.formats.parsing.limits import check_attributes
from ssgviz.formats.parsing.names import likely_typos
from ssgviz.formats.parsing.numerals import looks_numeric
from ssgviz.model import Instance
from ssgviz.model.amounts import plain
from ssgviz.model.errors import InputError, quoted

_STRING = r'"(?:[^"\\\n]++|\\.|(?!))*+"'
_BARE = r'(?:[^":=#-]++|-(?!>)|(?!))++'
_NAME = rf"\s*+({_STRING}|{_BARE})\s*+"
_COMMENT = r"(?:#(.*))?"
_NODE = re.compile(rf'{_NAME}:([^"#]*+)({_STRING})?\s*+{_COMMENT}')
_VALUE = re.compile(r"(?<![a-z])value(?![a-z])", re.IGNORECASE | re.ASCII)
_BUDGET = re.compile(rf"budget\s*=([^#]*+){_COMMENT}", re.IGNORECASE)
_LINK = re.compile(rf"{_NAME}(?:(->)|{_COMMENT}$)")
_STATEMENT = re.compile(rf"(?:{_STRING}|#.*|[^;]|(?!))++")
_SAFE = re.compile(r"(?:[\w.]|-(?!>))(?:[\w ./+()'&]|-(?!>))*(?<! )")


def parse(text: str, draft: Draft) -> None:
    draft.own = True
    for number, line in numbered_lines(text):
        if line[0] == "#":
            about = _hidden(line[1:])
            draft.describe({key: about.get(key) for key in ("title", "description", "unit")})
        elif "->" in line and (arcs := _arcs(line, number)):
            for tail, head in arcs:
                draft.add_arc(tail, head, number)
        elif node := _NODE.fullmatch(line):
            _add_node(draft, node, number)
        elif budget := _BUDGET.fullmatch(line):
            if draft.budget is not None:
                raise InputError(f"line {number}: the budget is given a second time")
            draft.budget, draft.budget_place = budget[1].strip(), f"line {number}"
        else:
            raise InputError(
                f"line {number}: expected 'a: 2', 'a -> b' or 'budget = 6', but found {quoted(line)}"
            )
    if not draft.arcs and len(draft.ids) > 1 and all(own["weight"] in draft.index for own in draft.rows):
        example = f"{draft.ids[0]} -> {draft.rows[0]['weight']}"
        draft.notices.append(
            "Each line was read as a node and its weight, not as an adjacency list; "
            f"an arc is written {quoted(example)}."
        )
    if not draft.ids:
        draft.arcs_only = bool(draft.arcs)
        draft.imply_nodes()
        draft.notices += likely_typos(draft.index)
        for name, place in zip(draft.ids, draft.node_places, strict=True):
            if re.search(r"(?:[<-]|\w \[.*\])\Z", name[-200:]) and f'"{name}"' not in text:
                raise InputError(f"line {place}: {quoted(name)} is from another notation; write 'a -> b'")


def is_statement(line: str) -> bool:
    """Whether a line gives a budget, or a node whose weight is a number."""
    if node := _NODE.fullmatch(line):
        weight = _VALUE.split(node[2])[0].strip(", ")
        return looks_numeric(weight) or bool(re.fullmatch("[0-9:]+", weight))  # a time, such as 1:30
    return bool(_BUDGET.match(line.strip()))


def _add_node(draft: Draft, node: re.Match[str], line: int) -> None:
    name = _name(node[1], line)
    weight, *value = map(str.strip, _VALUE.split(node[2], maxsplit=1))
    values: dict[str, Any] = {"weight": weight, "label": node[3] and _name(node[3], line)}
    if value == [""]:
        raise InputError(f"line {line}: the value of node {quoted(name)} is missing")
    if value:
        values.update(weight=weight.removesuffix(",").strip(), value=value[0])
        draft.value_by_format = "value"
    if hidden := _hidden(node[4]):
        values.update(x=hidden.get("x"), y=hidden.get("y"))
        if isinstance(columns := hidden.get("columns"), dict):
            check_attributes(len(columns))
            values |= {spare_name(column, bool(value)): cell for column, cell in columns.items()}
    draft.add_node(name, line, values)


def _arcs(line: str, number: int) -> list[tuple[str, str]]:
    """A semicolon at the end of a line or between two arcs ends a statement, as it does in DOT."""
    if ";" in line:
        chains = [_chain(part, number) for part in _STATEMENT.findall(line) if part.strip()[:1] not in "#"]
        if chains and all(chains):
            return [arc for names in chains for arc in pairwise(names)]
    return list(pairwise(_chain(line, number)))


def _chain(line: str, number: int) -> list[str]:
    """Return the names in `a -> b -> c`, or none if the line is no chain."""
    names, start = [], 0
    while link := _LINK.match(line, start):
        names.append(_name(link[1], number))
        if not link[2]:
            return names if len(names) > 1 else []
        start = link.end()
    return []


def _name(token: str, line: int) -> str:
    if token[0] != '"':
        return token.strip()
    try:
        return str(json.loads(token))
    except ValueError:
        raise InputError(
            f"line {line}: {quoted(token)} is not a JSON string; write a backslash twice"
        ) from None


def _hidden(comment: str | None) -> dict[str, Any]:
    """What the grammar has no room for is kept in comments of the form #@ {...}."""
    if comment and comment.startswith("@ {"):
        try:
            return dict(json.loads(comment[2:]))
        except (ValueError, RecursionError):
            pass
    return {}


def write(instance: Instance) -> str:
    def hide(**values: object) -> str:
        given = {key: value for key, value in values.items() if value not in (None, "", {})}
        return f"#@ {dumps(given)}" if given else ""

    names = {node.id: node.id if _SAFE.fullmatch(node.id) else dumps(node.id) for node in instance.nodes}
    lines = [hide(title=instance.title, description=instance.description, unit=instance.unit)]
    if instance.budget is not None:
        lines.append(f"budget = {plain(instance.budget)}")
    for node in instance.nodes:
        parts = (
            f"{names[node.id]}: {plain(node.weight)}",
            None if node.value is None else f"value {plain(node.value)}",
            node.label and dumps(node.label),
            hide(x=node.x, y=node.y, columns=dict(node.columns)),
        )
        lines.append(" ".join(filter(None, parts)))
    lines += [f"{names[tail]} -> {names[head]}" for tail, head in instance.arcs]
    return ("\n".join(filter(None, lines)) or "# no nodes") + "\n"
