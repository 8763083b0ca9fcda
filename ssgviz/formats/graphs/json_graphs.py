"""JSON: the instance file, and graphs as networkx, D3 and Cytoscape write them."""

from __future__ import annotations

from typing import Any

from ssgviz.formats import instance_file
from ssgviz.formats.draft import Draft
from ssgviz.formats.graphs.looks import Looks, drop_second_mentions
from ssgviz.formats.instance_file import as_id, entries, loads
from ssgviz.formats.parsing.limits import check_counts
from ssgviz.model.errors import InputError, quoted

write = instance_file.write

_ARC_LISTS = ("edges", "links", "arcs")
# What D3's simulation, React Flow and Cytoscape keep on a node for their own use.
_STYLING = {
    "index",
    "vx",
    "vy",
    "fx",
    "fy",
    "width",
    "height",
    "selected",
    "dragging",
    "shared_name",
    "color",
}


def parse(text: str, draft: Draft) -> None:
    document = loads(text)
    instance_file.refuse_other_documents(document)
    draft.node_unit, draft.arc_unit = "node", "arc"
    if _are_elements(document.get("nodes") if isinstance(document, dict) else document):
        document = {"elements": document}
    if not isinstance(document, dict) or not document.keys() & {"nodes", "elements", "format"}:
        from ssgviz.formats.tables import sheet, table

        draft.describe(document if isinstance(document, dict) else {})
        table.fill(sheet.of_records(_records(document)), draft)
        return
    if document.get("format") == "ssgviz":
        instance_file.fill(document, draft)
        return
    looks = Looks(draft)
    (_cytoscape if "elements" in document else _node_link)(document, draft, looks)
    looks.name_kinds()
    draft.styling |= _STYLING
    if document.get("directed") is False:
        draft.edges.update(draft.arcs)
        if "adjacency" in document or not document.get("multigraph", True):
            drop_second_mentions(draft)
    _name_unread(document, draft)


def _records(document: object) -> list[dict[str, Any]]:
    """Return a list of objects, which may be the only such list within an object."""
    lists = list(document.values()) if isinstance(document, dict) else [document]
    found = [each for each in lists if type(each) is list and each and all(type(x) is dict for x in each)]
    if len(found) != 1:
        raise InputError(
            'this JSON holds no graph: it has no "nodes" or "elements", and is no list of records such as '
            '[{"id": "a", "weight": 2, "needs": ["b"]}]'
        )
    return found[0]


def _name_unread(document: dict[str, Any], draft: Draft) -> None:
    """Arcs may also stand under a key that we do not know."""
    for key, items in document.items():
        if key not in (*_ARC_LISTS, "nodes", "elements", "adjacency", "graph", "data") and isinstance(
            items, list
        ):
            for item in items:
                parts = item.values() if isinstance(item, dict) else item if isinstance(item, list) else ()
                if sum(isinstance(part, str) and part in draft.index for part in parts) > 1:
                    under = f"under {quoted(key)}"
                    draft.skip(f"entry {under}", "", 'arcs must be under "edges"', f"entries {under}")


def _are_elements(items: object) -> bool:
    """Cytoscape's elements, whose ids are within their data, may come without the object round them."""
    return (
        isinstance(items, list)
        and bool(items)
        and all(isinstance(item, dict) and "data" in item and "id" not in item for item in items)
        and any("id" in _attributes(item["data"]) for item in items)
    )


def _node_link(document: dict[str, Any], draft: Draft, looks: Looks) -> None:
    draft.format = "node-link JSON"
    draft.describe(document)
    draft.describe(_attributes(document.get("graph")))
    nodes = [node if isinstance(node, dict) else {"id": node} for node in entries(document, "nodes")]
    arcs = [arc for key in _ARC_LISTS for arc in entries(document, key)]
    if "adjacency" in document:
        arcs += _adjacency(nodes, entries(document, "adjacency"))
    elif not document.keys() & _ARC_LISTS:
        draft.notices.append('The file has no "edges", "links" or "arcs", so the graph has no arcs.')
    check_counts(len(nodes), len(arcs))
    ends = [_ends(arc, place) for place, arc in enumerate(arcs, 1)]
    key = next((key for key in ("id", "key", "name", "label") if any(key in node for node in nodes)), None)
    names = [
        _id(node.get(key), "node", place) if key else str(place - 1) for place, node in enumerate(nodes, 1)
    ]
    # D3's older form counts nodes from 0, whether or not they have ids.
    counted = bool(ends) and all(type(end) is int for pair in ends for end in pair)
    if counted and key in ("id", "key"):
        counted = all(isinstance(node.get(key), str) and not node[key].isdigit() for node in nodes)
    if counted and key in ("name", "label") and len(set(names)) < len(names):
        names = [str(place) for place in range(len(nodes))]
    if counted and any(name != str(place) for place, name in enumerate(names)):
        known = set(names)
        if all(str(end) in known for pair in ends for end in pair):
            draft.notices.append(
                "The numbers in the links were taken to count the nodes from 0, not to name them."
            )
    for place, (name, node) in enumerate(zip(names, nodes, strict=True), 1):
        draft.add_node(name, place, _flattened(node))
    if key == "key":
        draft.styling.add(key)
    for place, (pair, arc) in enumerate(zip(ends, arcs, strict=True), 1):
        if counted and not all(0 <= end < len(names) for end in pair):
            raise InputError(
                f"arc {place}: it joins {quoted(pair)}, but the nodes count from 0 to {len(names) - 1}"
            )
        tail, head = (names[end] if counted else _id(end, "arc", place, key) for end in pair)
        looks.add_arc(tail, head, place, _arc_attributes(arc))


def _flattened(node: dict[str, Any]) -> dict[str, Any]:
    """graphology keeps a node's values under "attributes", React Flow under "data" and "position"."""
    for key in ("position", "data"):
        if key in node:
            node = _attributes(node[key]) | node
    return node | _attributes(node.get("attributes"))


def _arc_attributes(arc: Any) -> dict[str, Any] | None:
    if len(arc) == 2:
        return None
    if isinstance(arc, dict):
        return _flattened(arc)
    return arc[2] if isinstance(arc[2], dict) else {"label": arc[2]}


def _ends(arc: object, place: int) -> tuple[Any, Any]:
    if isinstance(arc, list) and len(arc) >= 2:
        return arc[0], arc[1]
    for tail, head in (("source", "target"), ("from", "to")):
        if isinstance(arc, dict) and tail in arc and head in arc:
            return arc[tail], arc[head]
    raise InputError(f'arc {place}: expected a "source" and a "target"')


def _id(value: object, unit: str, place: int, key: str | None = None) -> str:
    if isinstance(value, dict) and key:  # D3's simulation puts the node itself in its links
        value = value.get(key)
    if isinstance(value, list):  # a tuple in networkx, as in its grids
        return f"({', '.join(as_id(part, unit, place) for part in value)})"
    return as_id(value, unit, place)


def _adjacency(nodes: list[dict[str, Any]], lists: list[Any]) -> list[list[Any]]:
    if len(lists) != len(nodes) or not all(isinstance(heads, list) for heads in lists):
        raise InputError('"adjacency" must hold one list for each node')
    check_counts(arcs=sum(map(len, lists)))
    return [
        [node.get("id"), head, head if isinstance(head, dict) else {}]
        for node, heads in zip(nodes, lists, strict=True)
        for head in heads
    ]


def _cytoscape(document: dict[str, Any], draft: Draft, looks: Looks) -> None:
    draft.format = "Cytoscape JSON"
    about = _attributes(document.get("data"))
    draft.describe({"title": about.get("name")} | about)
    if isinstance(groups := document["elements"], dict):
        nodes, arcs = entries(groups, "nodes"), entries(groups, "edges")
    else:
        nodes, arcs = [], []
        for element in entries(document, "elements"):
            data = _attributes(_attributes(element).get("data"))
            (arcs if "source" in data and "target" in data else nodes).append(element)
    check_counts(len(nodes), len(arcs))
    for place, node in enumerate(map(_attributes, nodes), 1):
        values = _attributes(node.get("data")) | _attributes(node.get("position"))
        # networkx repeats the node's key as "value", and that is what its arcs name.
        key = "value" if "multigraph" in document and "value" in values else "id"
        name = _id(values.pop(key, None), "node", place)
        values.pop("SUID", None)
        draft.add_node(name, place, values)
    for place, arc in enumerate(arcs, 1):
        link = _attributes(arc).get("data")
        tail, head = (_id(end, "arc", place) for end in _ends(link, place))
        looks.add_arc(tail, head, place, _arc_attributes(link))


def _attributes(value: object) -> dict[str, Any]:
    if isinstance(value, list):  # networkx writes a graph's attributes as pairs in two of its forms
        return {
            str(pair[0]): pair[1]
            for pair in value
            if isinstance(pair, list) and len(pair) == 2 and isinstance(pair[0], str)
        }
    return value if isinstance(value, dict) else {}
