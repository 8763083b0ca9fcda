"""Our graphs and charts as pyvis's and plotly's own objects.

The app and the exported pages pass theirs through these objects. The static site has neither library, and
sends the plain data that they are made from; a test holds the two ways equal. pyvis's own page is not used,
because it links to a CDN.
"""

from __future__ import annotations

import json
from collections.abc import Hashable, Mapping
from importlib.util import find_spec
from typing import Any

from ssgviz.layout import theme
from ssgviz.payloads.network import network
from ssgviz.story.story import Frame, Picture, State

_checked: set[Hashable] = set()


def through_pyvis(drawing: dict[str, Any]) -> dict[str, Any]:
    """Return the result of `network` as a pyvis Network gives it back, or as it is with no pyvis."""
    if not find_spec("pyvis"):
        return drawing
    nodes, edges, *_, options = _network(drawing).get_network_data()
    return {**drawing, "nodes": nodes, "edges": edges, "options": json.loads(options)}


def through_plotly(figure: Mapping[str, Any]) -> Mapping[str, Any]:
    """Return a figure once plotly, if it is installed, has checked it or one with the same properties.

    A check takes longer than a small run, and most figures differ from an earlier one only in their numbers.
    """
    if (properties := _properties(figure)) not in _checked and find_spec("plotly"):
        to_plotly(figure)
        _checked.add(properties)
    return figure


def _properties(part: object) -> Hashable:
    if isinstance(part, Mapping):
        return tuple((name, _properties(value)) for name, value in part.items())
    if isinstance(part, list) and part and isinstance(part[0], Mapping):
        return frozenset(map(_properties, part))
    return None


def to_plotly(figure: Mapping[str, Any]) -> Any:
    from plotly.graph_objects import Figure

    # An empty template keeps plotly's own colours and grids out.
    return Figure(figure["data"], {**figure["layout"], "template": {}})


def to_pyvis(picture: Picture, frame: Frame) -> Any:
    """Return one step as a pyvis Network in vis-network's stock shapes, since ours need our script."""
    drawing, colours, states = network(picture), theme.PALETTES["light"], frame.states
    group_of = {member: group for group in frame.folded for member in picture.items[group].members}
    nodes, edges = {}, {}
    for v, node in enumerate(drawing["nodes"]):
        if states[v] == State.HIDDEN or v in group_of or ("members" in node and v not in frame.folded):
            continue
        style = theme.STYLES[State(states[v])]
        corner = theme.NODE_HEIGHT / 2 if style.shape == "pill" else theme.SIZES.corner
        nodes[v] = {
            **{key: node[key] for key in ("id", "x", "y")},
            "label": f"{node['label']} | {node['weight']}" if node["weight"] else node["label"],
            "shape": "box",
            "shapeProperties": {"borderRadius": corner, "borderDashes": style.dashed},
            "borderWidth": style.width,
            "color": {"background": colours[style.fill], "border": colours[style.border]},
            "font": {"color": colours[style.text], "size": theme.FONT_SIZE},
        }
    lit = {tuple(group_of.get(v, v) for v in arc) for arc in frame.arcs}
    for edge in drawing["edges"]:
        tail, head = (group_of.get(edge[end], edge[end]) for end in ("from", "to"))
        if tail != head and tail in nodes and head in nodes:
            inside = states[tail] in theme.INSIDE and states[head] in theme.INSIDE
            colour = colours["darkAmber" if (tail, head) in lit else "blue" if inside else "arc"]
            edges[tail, head] = {"from": tail, "to": head, "arrows": edge.get("arrows", ""), "color": colour}
    options = {**drawing["options"], "edges": {"smooth": False}}
    return _network({"nodes": nodes.values(), "edges": edges.values(), "options": options})


def _network(drawing: dict[str, Any]) -> Any:
    from pyvis.edge import Edge
    from pyvis.network import Network
    from pyvis.node import Node

    made = Network(directed=True, cdn_resources="in_line")
    # Network.add_node and add_edge search a list each time, which takes seconds on thousands of nodes.
    made.nodes = [Node(node["id"], **node).options for node in drawing["nodes"]]
    made.edges = [Edge(edge["from"], edge["to"], **edge).options for edge in drawing["edges"]]
    made.node_map = {node["id"]: node for node in made.nodes}
    made.node_ids = list(made.node_map)
    made.set_options(json.dumps(drawing["options"]))
    return made
