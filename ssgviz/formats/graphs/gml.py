"""GML. networkx's reader refuses letters outside ASCII and repeated arcs, and rounds decimals."""

from __future__ import annotations

import html
import re
from typing import Any

from ssgviz.formats.draft import Draft
from ssgviz.formats.graphs.looks import Looks
from ssgviz.formats.parsing.decoding import line_at
from ssgviz.formats.parsing.limits import (
    check_attributes,
    check_depth,
)
from ssgviz.model.errors import InputError, quoted

_GAP = r"(?:\s++|#.*+|(?!))*+"
_ITEM = re.compile(
    rf'{_GAP}(?:(?P<key>[^\W\d][\w.-]*+){_GAP}(?:(?P<open>\[)|"(?P<string>[^"]*+)"|(?P<word>[^\s\[\]"]++))'
    r"|(?P<close>\])|(?P<end>\Z)|(?P<stray>\S++))"
)
_ENTITY = re.compile(r"&#?\w{1,30};")
_WHOLE = re.compile(r"(?:\+|(-))?0*([0-9]+?)(?:\.0*)?")
_ARROWS = {"first": ("standard", "none"), "both": ("standard", "standard"), "none": ("none", "none")}


def parse(text: str, draft: Draft) -> None:
    looks = Looks(draft)
    graph: dict[str, Any] | None = None
    values: dict[str, Any] = {}
    outer: list[tuple[str, int, dict[str, Any]]] = []  # for each open list: its key, its line, what holds it
    line, counted = 1, 0
    for item in _ITEM.finditer(text):
        kind = item.lastgroup
        check_attributes(len(values))
        if kind == "word":
            key, word = item["key"], item["word"]
            values[key] = _as_id(word) if key in ("id", "source", "target") else word
        elif kind == "string":
            values[item["key"]] = _ENTITY.sub(lambda entity: html.unescape(entity[0]), item["string"])
        elif kind == "open":
            line, counted = line + text.count("\n", counted, item.start("key")), item.start("key")
            outer.append((item["key"].lower(), line, values))
            check_depth(len(outer))
            values = {}
        elif kind == "close" and outer:
            inner, (key, start, values) = values, outer.pop()
            if key in ("node", "edge"):
                _add(draft, looks, key, inner, start, [name for name, _, _ in outer] == ["graph"])
            elif outer or key != "graph":
                values[key] = inner
            elif graph is None:
                graph = inner
            else:
                raise InputError(f"line {start}: a second graph starts; save each in a file of its own")
        elif kind != "end":
            place = line_at(text, item.end())
            raise InputError(
                f"line {place}: expected a key and its value, but found {quoted(item[kind or 0])}"
            )
    if outer:
        raise InputError(f"the file is cut off: the list that opens in line {outer[-1][1]} never closes")
    if graph is None:
        raise InputError("the file has no 'graph ['")
    draft.describe({"title": graph.get("label") or graph.get("name")} | graph)
    if draft.arcs and graph.get("directed") != "1":
        draft.edges.update(draft.arcs)
    looks.name_kinds()
    draft.check_arcs()
    draft.drop_frames(
        {node for node, own in zip(draft.ids, draft.rows, strict=True) if own.pop("isGroup", "") == "1"}
    )
    draft.name_by_labels()


def _as_id(word: str) -> str:
    """An id without quotes is a number, so 01 and +1 are both 1."""
    if word.isdigit() and word[0] != "0":
        return word
    number = _WHOLE.fullmatch(word[:100])
    return (number[1] or "") + number[2] if number and len(word) < 100 else word


def _add(draft: Draft, looks: Looks, kind: str, values: dict[str, Any], line: int, in_graph: bool) -> None:
    def take(key: str, holder: dict[str, Any] = values) -> str:
        value = holder.pop(key, "")
        return value if isinstance(value, str) else ""

    graphics = values.pop("graphics", None)
    if not in_graph:
        draft.skip(kind, f"line {line}", "only those directly within 'graph [' belong to it")
    elif kind == "node":
        values.pop("gid", None)  # the group that yEd draws the node in
        place = {axis: graphics.get(axis) for axis in "xy"} if isinstance(graphics, dict) else {}
        node = take("id")
        draft.add_node(node, line, place | values)
    elif isinstance(graphics, dict):
        heads = _ARROWS.get(take("arrow", graphics), ("none", "standard"))
        if "sourceArrow" in graphics or "targetArrow" in graphics:
            heads = take("sourceArrow", graphics) or "none", take("targetArrow", graphics) or "none"
        look = {"color": graphics.get("fill"), "style": graphics.get("style")}
        looks.add_as_drawn(take("source"), take("target"), line, look | values, heads)
    else:
        looks.add_arc(take("source"), take("target"), line, values)
