"""Theorem 1's construction on the board: one gadget large, all of them at once, and each as one node."""

from __future__ import annotations

import math
from dataclasses import replace

from ssgviz.algorithms.closure import reach
from ssgviz.model import Instance
from ssgviz.story.display import Display
from ssgviz.story.story import State
from ssgviz.teaching.lessons.board import Board, instance_of
from ssgviz.teaching.lessons.constructing import Built, Place, excerpt

PRISM = instance_of(
    dict.fromkeys("abcdef", 1),
    "a>b a>c b>c d>e d>f e>f a>d b>e c>f",
    1,
    [(0, -235), (-300, 190), (300, 190), (0, -65), (-105, 85), (105, 85)],
)
_GADGET = {"x": (-1, 0), "2": (-0.4, -1), "3": (0.4, -1), "5": (-0.4, 1), "4": (0.4, 1), "y": (1, 0)}


def _ring(count: int, radius: float, centre: Place, first: int = 0, turn: float = 0) -> list[Place]:
    """Return places round a centre, with the one numbered `first` at the angle `turn`."""
    angles = (turn + (i - first) * math.tau / count for i in range(count))
    return [(centre[0] + 1.15 * radius * math.cos(a), centre[1] + radius * math.sin(a)) for a in angles]


def show_one(board: Board, built: Built, edge: tuple[int, int]) -> None:
    whole, gadget = built.drawn(), built.of(edge)
    offsets = {v: _GADGET[whole.instance.nodes[v].name] for v in gadget}
    places = {v: (160.0 * x, 62.0 * y) for v, (x, y) in offsets.items()}
    ends = [(head, offsets[v][0]) for v in gadget for head in whole.graph.succ[v] if head not in gadget]
    for head, side in ends:
        circuit = built.of(built.origins[head])
        radius = 18 * len(circuit)
        places |= zip(
            circuit,
            _ring(
                len(circuit), radius, (side * (106 + radius), 155 + radius), circuit.index(head), -math.pi / 2
            ),
            strict=True,
        )
    board.turn_to(part := excerpt(whole, places))
    degree = len(circuit)
    six, left, right = range(6), range(6, 6 + degree), range(6 + degree, len(places))
    u, v = (built.source.name(built.origins[head][0]) for head, _ in ends)
    outlines = [(f"vertex {u}", left), (f"vertex {v}", right)]

    board.act = "Gadgets"
    board.write("Each vertex becomes a circuit of $Δ$ nodes that weigh 1 each.", nodes=[*left, *right])
    caption = (
        f"The vertices {u} and {v} each become a ring of {degree} nodes: one for each edge that ends there."
    )
    board.show(caption, (), (six, State.HIDDEN), outlines=outlines)
    outlines.append((f"edge {u}–{v}", six))
    board.write("Each edge becomes a gadget of six nodes that weigh $Δn$ each.", "6Δn", six)
    caption = "Their edge becomes six heavy nodes, with one arc to each end. Three arcs meet at each of them."
    board.show(caption, outlines=outlines)
    board.write(
        "Each is strongly connected, so it comes whole. A gadget forces both its ends.",
        nodes=range(len(places)),
    )
    caption = "Take any node of the gadget: the arcs lead round all six, and on into both circuits."
    everything = reach(part.graph.succ, [1])
    arcs = part.arcs(everything, everything)
    board.show(caption, everything, (everything, State.NEW), ([1], State.KEY), arcs=arcs, outlines=outlines)


def prism_places(built: Built) -> dict[int, Place] | None:
    """Return the target in the shape of the prism. Any other source is left to the layout."""
    if built.source.instance.nodes != PRISM.nodes:
        return None
    places: dict[int, Place] = {}
    for origin in dict.fromkeys(built.origins):
        (x, y), nodes = built.middle(origin, 2.7), built.of(origin)
        x *= 1.25  # gadgets are wider than they are high
        if len(origin) == 1:
            places |= zip(nodes, _ring(len(nodes), 46, (x, y), turn=-math.pi / 2), strict=True)
        else:
            offsets = (_GADGET[built.instance.nodes[v].name] for v in nodes)
            across = math.copysign(102, built.middle(origin[1:], 1)[0] - built.middle(origin[:1], 1)[0])
            places |= {v: (x + across * dx, y + 38 * dy) for v, (dx, dy) in zip(nodes, offsets, strict=True)}
    return places


def show_all(board: Board, built: Built) -> None:
    places = prism_places(built)
    board.turn_to(built.drawn(places))
    board.write("Do so for every vertex and every edge.", nodes=range(len(built.origins)))
    name, origins = built.source.name, dict.fromkeys(built.origins)
    outlines = [("–".join(map(name, origin)), built.of(origin)) for origin in origins] if places else []
    edges = sum(len(origin) == 2 for origin in origins)
    caption = (
        "Now all the rest at once: "
        f"{len(origins) - edges} circuits and {edges} gadgets, with three arcs at every node."
    )
    board.show(caption, outlines=outlines, whole=True)


def condensed(built: Built) -> Display:
    """Return the target with each circuit and gadget as one node, numbered as in `clique-to-cardinality`."""
    dag = Built("clique-to-cardinality", built.source, size=2)
    drawn, graph = dag.drawn_on_source().instance, built.drawn().graph
    nodes = (
        replace(n, weight=graph.weigh(built.of(o))) for n, o in zip(drawn.nodes, dag.origins, strict=True)
    )
    return Display(Instance(tuple(nodes), drawn.arcs, built.instance.budget))
