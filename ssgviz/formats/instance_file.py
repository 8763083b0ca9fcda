"""The instance file."""

from __future__ import annotations

from decimal import Decimal
from itertools import chain
from typing import Any

from ssgviz.formats.draft import Draft, spare_name
from ssgviz.formats.parsing.exact_json import dumps as dumps
from ssgviz.formats.parsing.exact_json import loads as loads
from ssgviz.formats.parsing.limits import check_counts
from ssgviz.formats.parsing.numerals import coordinate, coordinate_text
from ssgviz.model import Instance, Node
from ssgviz.model.errors import InputError, quoted

VERSION = 2  # the newest. It adds a node's "value" and "columns"; without them, version 1 is written
_OTHER_DOCUMENTS = {"ssgviz-scenes": "a scene list", "ssgviz-answers": "a student's answer file"}


def to_document(instance: Instance) -> dict[str, Any]:
    """Return the instance file as plain data. It may hold Decimals, so write it with `dumps`."""
    about = {"title": instance.title, "description": instance.description, "budget": instance.budget}
    about["unit"] = instance.unit
    return {
        "format": "ssgviz",
        "version": 2 if any(node.value is not None or node.columns for node in instance.nodes) else 1,
        **{key: value for key, value in about.items() if value},
        "nodes": [_node_entry(node) for node in instance.nodes],
        "arcs": [list(arc) for arc in instance.arcs],
    }


def from_document(document: object) -> Instance:
    """Return the instance that `document` describes, whoever made it."""
    draft = Draft()
    fill(document, draft)
    draft.finish()
    return draft.instance()


def write(instance: Instance) -> str:
    """One node or arc a line, so that the file can be read, edited and compared."""
    members = []
    for key, value in to_document(instance).items():
        if isinstance(value, list) and value:
            members.append(f' "{key}": [\n  ' + ",\n  ".join(map(dumps, value)) + "\n ]")
        else:
            members.append(f' "{key}": {dumps(value)}')
    return "{\n" + ",\n".join(members) + "\n}\n"


def fill(document: object, draft: Draft) -> None:
    if not isinstance(document, dict):
        raise InputError('an instance must be an object with "nodes" and "arcs"')
    version = _version(document)
    nodes, arcs = entries(document, "nodes"), entries(document, "arcs")
    if "nodes" not in document:
        raise InputError('there is no "nodes" list')
    check_counts(len(nodes), len(arcs))
    known = ("format", "version", "title", "description", "budget", "unit", "nodes", "arcs")
    if unknown := [quoted(key) for key in document if key not in known]:
        draft.notices.append(f"Ignored {', '.join(unknown[:5])}, which an instance file does not have.")
    draft.node_unit, draft.arc_unit = "node", "arc"
    draft.own = True
    draft.describe(document)
    draft.defaults["weight"] = None  # so that a missing weight is reported at its node
    for place, node in enumerate(nodes, 1):
        if not isinstance(node, dict):
            raise InputError(f'node {place}: expected an object such as {{"id": "a", "weight": 2}}')
        values = _with_columns(node, place) if "columns" in node and version > 1 else node
        draft.add_node(as_id(node.get("id"), "node", place), place, values)
    if version > 1:
        draft.defaults["label"] = None  # so that a column called "name" stays a column
    if version > 1 and any(node.get("value") is not None for node in nodes):
        draft.value_by_format = "value"
    for place, arc in enumerate(arcs, 1):
        if not isinstance(arc, (list, tuple)) or len(arc) != 2:
            raise InputError(f'arc {place}: expected two ids such as ["a", "b"]')
    if set(map(type, chain.from_iterable(arcs))) - {str}:
        arcs = [[as_id(end, "arc", place) for end in arc] for place, arc in enumerate(arcs, 1)]
    draft.arcs = list(map(tuple, arcs))  # in bulk, since this is the format that large instances come in
    draft.arc_places.extend(range(1, len(arcs) + 1))


def refuse_other_documents(document: object) -> None:
    """ssgviz writes other JSON too, and some of it has a "budget" or "nodes" as an instance does."""
    if not isinstance(document, dict):
        return
    kind = document.get("format")
    if isinstance(kind, str) and kind.startswith("ssgviz-"):
        what = _OTHER_DOCUMENTS.get(kind, f"a file of the format {quoted(kind)}")
        raise InputError(f"this is {what}, not an instance")
    if document.keys() >= {"problem", "method", "optimal", "nodes"}:
        raise InputError("this is the answer to an instance, not an instance")


def entries(document: dict[str, Any], key: str) -> list[Any]:
    found = document.get(key, [])
    if not isinstance(found, list):
        raise InputError(f'"{key}" must be a list')
    return found


def as_id(value: object, unit: str, place: int) -> str:
    if isinstance(value, str):
        return value
    if value is None:
        return ""
    if isinstance(value, bool) or not isinstance(value, int | float | Decimal):
        raise InputError(f"{unit} {place}: an id must be text or a number")
    return str(value)


def _with_columns(node: dict[str, Any], place: int) -> dict[str, Any]:
    """Return a node's members and its columns side by side, so that a column can be chosen as the weight."""
    values = dict(node)
    columns = values.pop("columns")
    if not isinstance(columns, dict) or any(isinstance(cell, list | dict) for cell in columns.values()):
        raise InputError(f'node {place}: "columns" must be an object such as {{"team": "Infra"}}')
    for name, cell in columns.items():
        values[spare_name(name, node.get("value") is not None)] = cell
    return values


def _version(document: dict[str, Any]) -> float:
    if document.get("format", "ssgviz") != "ssgviz":
        raise InputError('"format" must be "ssgviz"')
    version = document.get("version", 1)
    number = coordinate(version)
    if number is None or number < 1:
        raise InputError(f'"version" must be a number, such as {VERSION}')
    if number > VERSION:
        raise InputError(
            f"this is a version {coordinate_text(number)} instance file; upgrade ssgviz to read it"
        )
    return number


def _node_entry(node: Node) -> dict[str, Any]:
    entry = {
        "id": node.id,
        "weight": node.weight,
        "value": node.value,
        "label": node.label,
        "x": node.x,
        "y": node.y,
        "columns": dict(node.columns) or None,
    }
    return {key: value for key, value in entry.items() if value is not None}
