"""GraphML, with yEd's labels, positions and groups.

networkx's reader skips a key's default, rounds decimals to floats and invents the nodes of stray arcs.
"""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import Any

from ssgviz.formats.draft import Draft, spare_name
from ssgviz.formats.graphs.looks import Looks
from ssgviz.formats.parsing.limits import check_attributes
from ssgviz.formats.parsing.numerals import coordinate, coordinate_text, looks_numeric
from ssgviz.formats.parsing.xml_events import XmlReader
from ssgviz.model import Instance, column_names, has_values
from ssgviz.model.amounts import plain
from ssgviz.model.errors import InputError, quoted

# XML cannot hold these at all. They are written as _xHHHH_, and the graph's attribute `escaped` says so.
_UNWRITABLE = "[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]"
_ENTITIES = str.maketrans(
    {"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "\n": "&#10;", "\r": "&#13;", "\t": "&#9;"}
)
_MOST_DEFAULTS = 10  # of edges, each of which gets a copy


def parse(text: str, draft: Draft) -> None:
    reader = _Reader(draft)
    reader.read(text)
    if not reader.graphs:
        raise InputError("the file has no <graph>")
    reader.looks.name_kinds()
    draft.styling |= {"r", "g", "b"}  # Gephi's colours
    draft.describe(reader.about)
    if reader.about.get("escaped") == "ssgviz":
        draft.own = True
        _unescape(draft)
    draft.drop_frames(reader.groups)


@dataclass(slots=True)
class _Edge:
    source: str
    target: str
    line: int
    values: dict[str, Any]
    directed: bool
    heads: tuple[str, str] | None = None  # yEd's arrowheads


class _Reader(XmlReader):
    root = "graphml"

    def __init__(self, draft: Draft) -> None:
        super().__init__()
        self.draft = draft
        self.looks = Looks(draft)
        self.about: dict[str, Any] = {}
        self.graphs = 0
        self.groups: set[str] = set()  # yEd's frames round other nodes
        self._keys: dict[str, str | None] = {}  # None for yEd's drawing data
        self._key: dict[str, str] = {}
        self._nodes: list[dict[str, Any]] = []  # the values of the open nodes: graphs nest
        self._edges: list[_Edge] = []
        self._edge_defaults: dict[str, Any] = {}
        self._directed: list[bool] = []
        self._target: tuple[dict[str, Any] | None, str] | None = None

    def opened(self, tag: str, attributes: dict[str, str]) -> None:
        parent, get = self.path[-1], attributes.get
        if tag == "edge" and parent == "graph":
            directed = get("directed") == "true" or (self._directed[-1] and get("directed") != "false")
            ends = get("source", ""), get("target", "")
            self._edges.append(_Edge(*ends, self.line, self._edge_defaults.copy(), directed))
        elif tag == "node" and parent == "graph":
            self._nodes.append({})
            self.draft.add_node(get("id", ""), self.line, self._nodes[-1])
            if "yfiles.foldertype" in attributes:
                self.groups.add(attributes["id"])
        elif tag == "data" and parent in ("node", "edge", "graph", "graphml"):
            # Some writers use keys that they never declare.
            name = self._keys.get(get("key", ""), get("key"))
            self._target = None
            if name:
                self._target = (self._owner(parent), name)
                self.start_text()
        elif tag == "key":
            self._key = attributes
            self._keys[get("id", "")] = None if "yfiles.type" in attributes else get("attr.name", get("id"))
        elif tag == "default" and parent == "key":
            self.start_text()
        elif tag == "graph":
            self._directed.append(get("edgedefault") != "undirected")
            self.graphs += parent == "graphml"
            if self.graphs > 1:
                raise InputError(f"line {self.line}: a second graph starts; save each in a file of its own")
        elif tag == "hyperedge":
            raise InputError(f"line {self.line}: a hyperedge cannot be read as an arc")
        elif tag == "locator":
            self.draft.skip("graph in another file", f"line {self.line}", plural="graphs in other files")
        elif self._edges:
            self._target = None
            self._edge_drawing(tag, attributes, self._edges[-1])
        elif self._nodes:
            self._target = None  # data that holds elements is no value
            self._drawing(tag, attributes, self._nodes[-1])

    def _owner(self, element: str) -> dict[str, Any] | None:
        """Return the values that data within this element belongs to. A nested graph has none."""
        if element == "node":
            return self._nodes[-1] if self._nodes else None
        if element == "edge":
            return self._edges[-1].values if self._edges else None
        return self.about if len(self._directed) < 2 else None

    def _edge_drawing(self, tag: str, attributes: dict[str, str], edge: _Edge) -> None:
        if tag == "Arrows":
            edge.heads = attributes.get("source", "none"), attributes.get("target", "none")
        elif tag == "LineStyle":
            edge.values.update(color=attributes.get("color"), style=attributes.get("type"))
        elif tag == "EdgeLabel":
            self.start_text()

    def _drawing(self, tag: str, attributes: dict[str, str], values: dict[str, Any]) -> None:
        if tag in ("NodeLabel", "Label.Text"):
            self.start_text()
        elif tag == "Label" and "Text" in attributes:  # yEd Live
            values.setdefault("label", attributes["Text"])
        elif tag in ("Geometry", "RectD"):
            box = {name.lower(): coordinate(value) for name, value in attributes.items()}
            for axis, extent in (("x", "width"), ("y", "height")):
                if (corner := box.get(axis)) is not None:
                    values.setdefault(axis, corner + (box.get(extent) or 0) / 2)

    def closed(self, tag: str) -> None:
        if tag == "data" and self._target:
            (values, name), text = self._target, self.end_text()
            if values is None and looks_numeric(text):
                own = f"{quoted(name)} of a nested graph"
                self.draft.skip(f"number {own}", f"line {self.line}", "it is no node's", f"numbers {own}")
            elif values is not None and text:
                values[name] = text
                check_attributes(len(values))
            self._target = None
        elif tag == "edge" and self.path[-1] == "graph":
            edge = self._edges.pop()
            if not (edge.directed or edge.heads):
                self.draft.edges.add((edge.source, edge.target))
            if edge.heads:
                self.looks.add_as_drawn(edge.source, edge.target, edge.line, edge.values, edge.heads)
            elif edge.values:
                self.looks.add_arc(edge.source, edge.target, edge.line, edge.values)
            else:
                self.draft.add_arc(edge.source, edge.target, edge.line)
        elif tag == "EdgeLabel" and self._edges:
            self._edges[-1].values["label"] = self.end_text().strip() or self._edges[-1].values.get("label")
        elif tag == "node" and self.path[-1] == "graph":
            self._nodes.pop()
        elif tag == "graph":
            self._directed.pop()
        elif tag in ("NodeLabel", "Label.Text") and self._nodes:
            if label := self.end_text().strip():
                self._nodes[-1].setdefault("label", label)
        elif tag == "default" and self.path[-1] == "key":
            text, owner = self.end_text().strip(), self._key.get("for", "all")
            if text and (key := self._keys.get(self._key.get("id", ""))):
                if owner in ("node", "all"):
                    self.draft.defaults[key] = text
                if owner == "edge" and len(self._edge_defaults) < _MOST_DEFAULTS:
                    self._edge_defaults[key] = text
                if owner in ("graph", "all"):
                    self.about[key] = text


def _unescape(draft: Draft) -> None:
    def restore(text: str) -> str:
        return re.sub("_x([0-9A-F]{4})_", lambda match: chr(int(match[1], 16)), text)

    draft.rename(list(map(restore, draft.ids)))
    draft.title, draft.description = restore(draft.title), restore(draft.description)
    draft.rows = [
        {restore(name): restore(cell) if isinstance(cell, str) else cell for name, cell in values.items()}
        for values in draft.rows
    ]
    draft.styling.clear()


def write(instance: Instance) -> str:
    nodes = instance.nodes
    texts = [instance.title, instance.description, *(node.id + (node.label or "") for node in nodes)]
    columns = {name: f"column{number}" for number, name in enumerate(column_names(instance), 1)}
    # The mark also tells the reader that no column is a colour, or links.
    escaped = bool(columns or re.search(_UNWRITABLE, "".join(texts)))
    named = any(name.strip().lower() == "name" for name in columns)  # it would stand in for missing labels

    def escape(text: str) -> str:
        if escaped:
            text = re.sub(f"{_UNWRITABLE}|_(?=x[0-9A-F]{{4}})", lambda match: f"_x{ord(match[0]):04X}_", text)
        return text.translate(_ENTITIES)

    def data(values: dict[str, str | None]) -> str:
        return "".join(f'<data key="{key}">{escape(text)}</data>' for key, text in values.items() if text)

    about = {
        "budget": instance.budget and plain(instance.budget),
        "unit": instance.unit,
        "objective": "value" * has_values(instance),
        "title": instance.title,
        "description": instance.description,
        "escaped": "ssgviz" if escaped else None,
    }
    keys = [
        ("graph", key, _type([instance.budget]) if key == "budget" else "string")
        for key in about
        if about[key]
    ]
    keys += [("node", "weight", _type([node.weight for node in nodes])), ("node", "label", "string")]
    keys += [("node", "x", "double"), ("node", "y", "double")]
    if valued := has_values(instance):
        keys.append(("node", "value", _type([node.value for node in nodes])))
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">',
    ]
    lines += [
        f' <key id="{key}" for="{owner}" attr.name="{key}" attr.type="{kind}"/>' for owner, key, kind in keys
    ]
    lines += [
        f' <key id="{key}" for="node" attr.name="{escape(spare_name(name, valued))}" attr.type="string"/>'
        for name, key in columns.items()
    ]
    lines.append(
        ' <graph edgedefault="directed">' + data({key: str(text) for key, text in about.items() if text})
    )
    names = {node.id: escape(node.id) for node in nodes}
    for node in nodes:
        x, y = (None if place is None else coordinate_text(place) for place in (node.x, node.y))
        value = None if node.value is None else plain(node.value)
        label = node.name if named else node.label
        values = data({"weight": plain(node.weight), "value": value, "label": label, "x": x, "y": y})
        values += data({columns[name]: cell for name, cell in node.columns.items()})
        lines.append(f'  <node id="{names[node.id]}">{values}</node>')
    lines += [f'  <edge source="{names[tail]}" target="{names[head]}"/>' for tail, head in instance.arcs]
    return "\n".join([*lines, " </graph>", "</graphml>", ""])


def _type(amounts: list[Any]) -> str:
    return "long" if all(isinstance(amount, int) and amount < 2**63 for amount in amounts) else "double"
