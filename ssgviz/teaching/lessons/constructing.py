"""What the hardness proofs share: a source as a picture, and a built-in reduction's target on the board."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import TypeAlias

from ssgviz.model import Instance, Node, numbered
from ssgviz.model.amounts import plain
from ssgviz.model.errors import InputError
from ssgviz.reductions import Question, load
from ssgviz.story.display import Display
from ssgviz.story.story import Picture

Place: TypeAlias = tuple[float, float]

_MOST_EDGES = 24


def undirected(instance: Instance) -> Display:
    """Return an instance as a plain graph: its arcs are edges, and it has no weights and no budget."""
    ends = {frozenset(arc): arc for arc in instance.arcs}
    if not 1 <= len(ends) <= _MOST_EDGES:
        raise InputError(f"this page can show a graph of 1 to {_MOST_EDGES} edges, and yours has {len(ends)}")
    display = Display(Instance(instance.nodes, tuple(ends.values())))
    items = tuple(replace(item, weight="") for item in display.picture.items)
    display.picture = Picture(items, edges=display.picture.arcs)
    return display


def require_whole_weights(instance: Instance) -> None:
    for node in instance.nodes:
        if not isinstance(node.weight, int) or not node.weight:
            raise InputError(
                f"this page needs whole weights of at least 1, but {node.name} weighs {plain(node.weight)}"
            )


def is_placed(display: Display) -> bool:
    """Whether every node has a place. If not, an outline round some nodes might hold others too."""
    return all(node.x is not None and node.y is not None for node in display.instance.nodes)


def edges_within(source: Display, vertices: Sequence[int]) -> tuple[tuple[int, int], ...]:
    return source.arcs(vertices, vertices)


class Built:
    """The target that a built-in reduction makes of a source. Vertices and nodes are known by number."""

    def __init__(self, name: str, source: Display, **numbers: int) -> None:
        reduction, given = load(name), source.instance
        self._ids = [node.id for node in given.nodes]
        weights = {node.id: int(node.weight) for node in given.nodes} if "budget" in numbers else {}
        question = Question(reduction.source, self._ids, given.arcs, weights, **numbers)  # type: ignore[arg-type]
        self._construction = reduction.apply(question)
        self.source, self.target = source, self._construction.target
        self.instance = self._construction.instance
        number_of = numbered(given).number_of
        # For each node of the target: no vertex, its vertex, or the two ends of its edge.
        self.origins = [
            tuple(number_of[v] for v in ([origin] if isinstance(origin, str) else origin or ()))
            for origin in self._construction.origins.values()
        ]

    def of(self, *origins: Iterable[int]) -> list[int]:
        """Return the nodes that came from these vertices or edges."""
        wanted = set(map(frozenset, origins))
        return [v for v, origin in enumerate(self.origins) if frozenset(origin) in wanted]

    def forward(self, vertices: Iterable[int]) -> list[int]:
        return numbered(self.instance).numbers(self._construction.forward(self._ids[v] for v in vertices))

    def drawn(self, places: Mapping[int, Place] | None = None) -> Display:
        """Return the target. A node that alone stands for a vertex or an edge takes its name."""
        nodes = []
        for v, (node, origin) in enumerate(zip(self.instance.nodes, self.origins, strict=True)):
            alone = origin and len(self.of(origin)) == 1
            name = "–".join(self.source.instance.nodes[u].name for u in origin) if alone else node.name
            nodes.append(Node(node.id, node.weight, name, *(places[v] if places else (None, None))))
        return Display(Instance(tuple(nodes), self.instance.arcs, self.instance.budget))

    def drawn_on_source(self, scale: float = 1) -> Display:
        """Return the target in the source's shape, if its names are short: an edge's node at its middle."""
        if not is_placed(self.source) or any(len(node.name) > 3 for node in self.source.instance.nodes):
            return self.drawn()
        return self.drawn({v: self.middle(origin, scale) for v, origin in enumerate(self.origins)})

    def middle(self, vertices: Sequence[int], scale: float) -> Place:
        ends = [self.source.instance.nodes[v] for v in vertices]
        share = scale / len(ends)
        return share * sum(node.x or 0 for node in ends), share * sum(node.y or 0 for node in ends)


def excerpt(display: Display, places: Mapping[int, Place]) -> Display:
    """Return some nodes alone, at these places and in this order, to show one gadget large."""
    whole = display.instance
    nodes = tuple(replace(whole.nodes[v], x=x, y=y) for v, (x, y) in places.items())
    ids = {node.id for node in nodes}
    return Display(Instance(nodes, tuple(arc for arc in whole.arcs if ids.issuperset(arc))))
