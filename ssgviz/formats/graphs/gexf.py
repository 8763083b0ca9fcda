"""GEXF, as Gephi writes it. networkx's reader refuses Gephi's own namespace."""

from __future__ import annotations

import math
from datetime import UTC, datetime
from typing import Any

from ssgviz.formats.draft import Draft
from ssgviz.formats.graphs.looks import Looks
from ssgviz.formats.parsing.limits import check_attributes
from ssgviz.formats.parsing.numerals import coordinate
from ssgviz.formats.parsing.xml_events import XmlReader
from ssgviz.model.errors import InputError

_Period = tuple[float, float]  # its end, then its start, so that the latest compares greatest
_TIMES = {"start", "startopen", "end", "endopen", "timestamp", "timestamps", "intervals"}


def parse(text: str, draft: Draft) -> None:
    reader = _Reader(draft)
    reader.read(text)
    if reader.edge_type is None:
        raise InputError("the file has no <graph>")
    reader.looks.name_kinds()
    if reader.changing:
        draft.notices.append("Some values change over time: the last of each was taken.")
    if reader.passing:
        draft.notices.append("Some nodes or edges exist only for a time: all were read.")


class _Reader(XmlReader):
    root = "gexf"

    def __init__(self, draft: Draft) -> None:
        super().__init__()
        self.draft = draft
        self.looks = Looks(draft)
        self.edge_type: str | None = None
        self.changing = self.passing = False
        self._titles: dict[tuple[str, str], str] = {}  # by class and id: nodes and edges may share ids
        self._class = self._declared = ""
        self._nodes: list[tuple[dict[str, Any], dict[str, _Period]]] = []  # the open ones: nodes nest
        self._edge: dict[str, str] = {}
        self._edge_line = 0

    def opened(self, tag: str, attributes: dict[str, str]) -> None:
        get = attributes.get
        if tag == "spell" or (tag in ("node", "edge") and not _TIMES.isdisjoint(attributes)):
            self.passing = True
        if tag == "edge":
            self._edge, self._edge_line = attributes, self.line
        elif tag == "node":
            self._nodes.append(({"label": get("label")}, {}))
            self.draft.add_node(get("id", ""), self.line, self._nodes[-1][0])
        elif tag == "attvalue":
            self._attribute(attributes)
        elif tag == "position" and self.path[-1] == "node":
            y = coordinate(get("y"))  # Gephi's grows upward
            self._nodes[-1][0].update(x=get("x"), y=y and -y)
        elif self.path[-1] == "edge" and tag == "color":
            self._edge["color"] = get("hex") or f"rgb {get('r')} {get('g')} {get('b')}"
        elif self.path[-1] == "edge" and tag == "shape":
            self._edge["style"] = get("value", "")
        elif tag == "graph":
            self.edge_type = get("defaultedgetype", "undirected")
        elif tag == "attributes":
            self._class = get("class", "")
        elif tag == "attribute":
            self._declared = self._titles[self._class, get("id", "")] = get("title") or get("id", "")
        elif tag in ("default", "description"):
            self.start_text()
        if tag == "parent" or (tag == "node" and ("pid" in attributes or len(self._nodes) > 1)):
            why = "lying within a node is no arc"
            self.draft.skip("link to a parent", f"line {self.line}", why, "links to a parent")

    def _attribute(self, attributes: dict[str, str]) -> None:
        owner, key = "".join(self.path[-2:-1]), attributes.get("for", attributes.get("id", ""))
        name = self._titles.get((owner, key), key)
        if owner == "edge" and name not in ("source", "target"):
            self._edge["relation" if name == "type" else name] = attributes.get("value", "")
            check_attributes(len(self._edge))
        elif owner == "node":
            (values, periods), period = self._nodes[-1], _period(attributes)
            self.changing |= name in periods
            if period >= periods.get(name, period):
                values[name], periods[name] = attributes.get("value"), period
            check_attributes(len(values))

    def closed(self, tag: str) -> None:
        if tag == "node":
            self._nodes.pop()
        elif tag == "edge":
            self._add_edge()
        elif tag in ("default", "description"):
            text = self.end_text().strip()
            if tag == "description":
                self.draft.description = text
            elif self._class == "node" and text:
                self.draft.defaults[self._declared] = text

    def _add_edge(self) -> None:
        edge = self._edge
        tail, head, kind = edge.pop("source", ""), edge.pop("target", ""), edge.pop("type", self.edge_type)
        edge.pop("id", None)
        self.looks.add_arc(tail, head, self._edge_line, edge)
        if kind == "mutual":
            self.looks.add_arc(head, tail, self._edge_line, edge)
        elif kind != "directed":
            self.draft.edges.add((tail, head))


def _period(attributes: dict[str, str]) -> _Period:
    """Return when a value holds. With no end it holds for ever, and with no start it always did."""

    def time(side: str, unbounded: float) -> float:
        text = attributes.get(side) or attributes.get(side + "open") or attributes.get("timestamp") or ""
        if (number := coordinate(text)) is not None:
            return number
        try:
            moment = datetime.fromisoformat(text)
            return moment.replace(tzinfo=moment.tzinfo or UTC).timestamp()
        except (ValueError, OverflowError):
            return unbounded

    if len(attributes) < 3:  # as most have: only a key and a value
        return math.inf, -math.inf
    return time("end", math.inf), time("start", -math.inf)
