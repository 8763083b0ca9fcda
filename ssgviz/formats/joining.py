"""Two files as one graph: one gives the nodes with their weights, and the other gives the arcs."""

from __future__ import annotations

from collections import Counter

from ssgviz.formats.draft import Draft
from ssgviz.formats.links import NodeFinder
from ssgviz.formats.parsing.names import near_miss
from ssgviz.formats.reading import Doubt, naming
from ssgviz.model.errors import InputError, quoted
from ssgviz.model.text import counted, listed


def goes_with(first: Draft, second: Draft) -> bool:
    """Whether two files look like the nodes and the arcs of one graph, even if a name is mistyped."""
    nodes, arcs = _nodes_and_arcs(first, second)
    if nodes.arcs or nodes.arcs_only or not arcs.arcs or arcs.likely_weight:
        return False
    found = list(_matches(nodes, arcs).values())
    unknown = found.count(None)
    # A graph may well have nodes of its own, but a list of arcs only refers to the table's.
    return unknown < len(found) and (unknown <= 1 if arcs.arcs_only else 2 * unknown <= len(found) + 1)


def join(first: Draft, second: Draft) -> Draft:
    """Return the draft of the nodes, with the other's arcs added. The two may come in either order."""
    nodes, arcs = _nodes_and_arcs(first, second)
    both = f"{first.name} and {second.name}"
    if nodes.arcs_only:
        raise InputError(f"{both}: one must list nodes and one arcs, but both are arc lists")
    if not (arcs.arcs or arcs.arcs_only):
        raise InputError(
            f"{both}: one must list nodes and one arcs, but neither has columns such as 'source, target'"
        )
    ids = _matches(nodes, arcs)
    unknown = [name for name, node in ids.items() if node is None]
    # An arc list only refers to nodes, so a name of its own is a typo. A graph may well have more nodes.
    if unknown and (arcs.arcs_only or len(unknown) == len(ids)):
        where, hint = arcs.place_of(arcs.index[unknown[0]]), near_miss(unknown[0], nodes.ids)
        raise InputError(f"{arcs.name}: {where}: {quoted(unknown[0])} is no node in {nodes.name}{hint}")
    with naming(arcs.name):
        if not arcs.arcs_only:
            _merge_nodes(nodes, arcs, ids)
        for at, ((tail, head), place) in enumerate(zip(arcs.arcs, arcs.arc_places, strict=True)):
            nodes.add_arc(ids[tail] or tail, ids[head] or head, place, arcs.kind_of(at))
    nodes.edges |= {(ids[tail] or tail, ids[head] or head) for tail, head in arcs.edges if tail in ids}
    nodes.doubts += [Doubt(f"{arcs.name}: {each.message}", hint="mend that file") for each in arcs.doubts]
    nodes.notices = list(dict.fromkeys(nodes.notices + arcs.notices))
    nodes.format += f" with {arcs.format}"
    return nodes


def _nodes_and_arcs(first: Draft, second: Draft) -> tuple[Draft, Draft]:
    nodes, arcs = sorted((first, second), key=lambda draft: (draft.arcs_only, bool(draft.arcs)))
    return nodes, arcs


def _matches(nodes: Draft, arcs: Draft) -> dict[str, str | None]:
    """Return the node that each id of the arcs' file means. Where ids say nothing, as "node7", labels do."""
    finder = NodeFinder.of(nodes)
    ids = {name: finder.one(name) for name in arcs.ids}
    labels = [label if isinstance(label, str) else "" for label in arcs.column(arcs.find("label"))]
    uses, taken = Counter(labels), set(ids.values())
    for name, label in zip(arcs.ids, labels, strict=True):
        if ids[name] is None and label and uses[label] == 1 and (node := finder.one(label)) not in taken:
            ids[name] = node
    return ids


def _merge_nodes(nodes: Draft, graph: Draft, ids: dict[str, str | None]) -> None:
    """Add the graph's own nodes and attributes. Where both files have an attribute, `nodes` decides."""
    nodes.weight_by_format = nodes.likely_weight or graph.weight_by_format
    matched = set(ids.values())
    alone = [node for node in nodes.ids if node not in matched]
    shared = {name: nodes.find(name) for name in graph.attributes}
    nodes.styling |= {name for name in graph.styling if nodes.find(name) is None}
    defaults = {name: cell for name, cell in graph.defaults.items() if cell is not None}
    for at, (name, own) in enumerate(zip(graph.ids, graph.rows, strict=True)):
        if ids[name] is None:
            nodes.other_places[len(nodes.ids)] = f"with {graph.name}, {graph.place_of(at)}"
            nodes.add_node(name, graph.node_places[at], {})
        merged = nodes.rows[nodes.index[ids[name] or name]]
        for attribute, cell in (defaults | own).items():
            key = shared.get(attribute) or attribute
            if merged.get(key) in (None, ""):
                merged[key] = cell
    nodes.forget_attributes()
    nodes.unit, nodes.value_by_format = (
        nodes.unit or graph.unit,
        nodes.value_by_format or graph.value_by_format,
    )
    nodes.budget = graph.budget if nodes.budget is None else nodes.budget
    nodes.title, nodes.description = nodes.title or graph.title, nodes.description or graph.description
    for draft, names in ((graph, [name for name in ids if ids[name] is None]), (nodes, alone)):
        if names:
            some = listed([quoted(name, 40) for name in names])
            nodes.notices.append(f"Only {draft.name} has {counted(len(names), 'node')}: {some}.")
