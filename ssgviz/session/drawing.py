"""An instance as the editor holds it, and the way back. Numbers travel as text, which keeps every digit."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from ssgviz.model import Instance, Node, numbered
from ssgviz.model.amounts import plain
from ssgviz.model.errors import InputError, quoted
from ssgviz.story.excerpt import MAX_DRAWN_ARCS, MAX_DRAWN_NODES, drawable

# All that is drawn can be edited. docs/reference/app.md states the same figures.
MAX_CHARACTERS = 2_000_000
LIMITS = {"nodes": MAX_DRAWN_NODES, "arcs": MAX_DRAWN_ARCS, "characters": MAX_CHARACTERS}
_FARTHEST = 1e15


@dataclass(frozen=True)
class Keyed:
    """A graph and, for each of its nodes in order, the key that outlives a rename."""

    instance: Instance
    keys: tuple[str, ...]

    @classmethod
    def of(cls, instance: Instance) -> Keyed:
        """Return a graph that was not edited, whose keys are its ids."""
        return cls(instance, tuple(node.id for node in instance.nodes))

    def keys_of(self, ids: Iterable[str]) -> list[str]:
        """Return the keys of those ids that the graph has."""
        number_of = numbered(self.instance).number_of
        return [self.keys[number_of[node]] for node in ids if node in number_of]

    def ids(self, keys: Iterable[str]) -> tuple[str, ...]:
        """Return the ids of those keys that the graph has."""
        return tuple(self._id_of[key] for key in keys if key in self._id_of)

    @cached_property
    def _id_of(self) -> dict[str, str]:
        return {key: node.id for key, node in zip(self.keys, self.instance.nodes, strict=True)}


def obstacle(instance: Instance) -> str:
    """Return why the editor cannot hold this instance, or nothing if it can."""
    if not drawable(instance):
        return (
            f"This graph has {len(instance.nodes):,} nodes and {len(instance.arcs):,} arcs, "
            f"and up to {MAX_DRAWN_NODES:,} nodes and {MAX_DRAWN_ARCS:,} arcs can be edited."
        )
    length = sum(len(node.id) + len(plain(node.weight)) + len(node.label or "") for node in instance.nodes)
    length += sum(len(tail) + len(head) for tail, head in instance.arcs)
    # The other half is for the punctuation, and for what the user goes on to type.
    if length > MAX_CHARACTERS // 2:
        return (
            f"The names and weights in this graph are past the editor's {MAX_CHARACTERS // 2:,} characters."
        )
    return ""


def to_graph(keyed: Keyed, base: Instance | None = None) -> dict[str, Any]:
    """Return the nodes and arcs as plain data. The cells that `base` has for a key are left out."""
    instance, known = keyed.instance, _cells(base)
    keys = keyed.keys
    nodes = [
        {
            "key": key,
            "id": node.id,
            "weight": plain(node.weight),
            "label": node.label if node.name != node.id else None,
        }
        | ({} if node.value is None else {"value": plain(node.value)})
        | ({"columns": list(map(list, node.columns.items()))} if node.columns != known.get(key, {}) else {})
        | ({} if node.x is None or node.y is None else {"x": node.x, "y": node.y})
        for key, node in zip(keys, instance.nodes, strict=True)
    ]
    return {"nodes": nodes, "arcs": [list(arc) for arc in instance.arcs]}


def from_graph(graph: object) -> Instance:
    """Return the instance, with no budget or title, of what `to_graph` or the browser made."""
    nodes, arcs = _member(graph, "nodes", list), _member(graph, "arcs", list)
    for place, arc in enumerate(arcs, 1):
        if not _is_pair(arc):
            raise InputError(f"arc {place} of the drawing is not a pair of ids")
    return Instance(tuple(map(_node, nodes)), tuple(map(tuple, arcs)))


def over(base: Instance, graph: Any, description: str) -> Keyed:
    """Return `base` with the editor's nodes and arcs. A drawing of version 2 has no keys but its ids."""
    drawn, cells = from_graph(graph), _cells(base)
    keys = tuple(_member(entry, "key", str, type(None)) or entry["id"] for entry in graph["nodes"])
    nodes = (
        replace(node, columns=cells[key]) if key in cells and not node.columns else node
        for key, node in zip(keys, drawn.nodes, strict=True)
    )
    return Keyed(
        replace(base, nodes=tuple(nodes), arcs=drawn.arcs, budget=None, description=description), keys
    )


def _cells(base: Instance | None) -> dict[str, Mapping[str, str]]:
    return {node.id: node.columns for node in base.nodes if node.columns} if base else {}


def _node(entry: object) -> Node:
    name = _member(entry, "id", str)
    x, y = (_member(entry, axis, int, float, type(None)) for axis in "xy")
    if not all(value is None or abs(value) < _FARTHEST for value in (x, y)):
        raise InputError(f"the position of node {quoted(name)} is off the drawing")
    label, value = (_member(entry, key, str, type(None)) for key in ("label", "value"))
    cells = _member(entry, "columns", list, type(None)) or []
    if not all(map(_is_pair, cells)):
        raise InputError(f"the drawing is damaged: a column of node {quoted(name)} is no name with a text")
    return Node(name, _member(entry, "weight", str), label or None, x, y, value, dict(cells))


def _is_pair(entry: object) -> bool:
    return isinstance(entry, list) and len(entry) == 2 and all(isinstance(part, str) for part in entry)


def _member(holder: object, key: str, *kinds: type) -> Any:
    if not isinstance(holder, dict) or type(holder.get(key)) not in kinds:
        raise InputError(f"the drawing is damaged: {quoted(key)} is missing or of the wrong kind")
    return holder.get(key)
