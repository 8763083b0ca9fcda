"""Map a clique across the reduction from Clique to SSG on a DAG (`clique-to-cardinality`)."""

from __future__ import annotations

from collections.abc import Collection
from functools import cached_property
from itertools import combinations

from ssgviz.model.digraph import Digraph
from ssgviz.story.story import Frame, Heading, Item, Picture, State
from ssgviz.teaching.exercises.dice import Arc, Dice
from ssgviz.teaching.exercises.exercise import Exercise, Layer, words

_N, _EDGES, _K = 6, 8, 3
_EDGE_WEIGHT = 6 * _N
_LETTERS = "abcdefghijkmnpqrstuvwxyz"  # no l or o, which pass for digits
_HEXAGON = ((-55, -95), (55, -95), (110, 0), (55, 95), (-55, 95), (-110, 0))
_LEGEND = {State.IN: "picked", State.FOCUS: "what that stands for", State.FAULT: "the mistake"}


class CliqueAcross(Exercise[set[int]]):
    """`graph` is the target: the vertices' nodes, then the edges'. The picture has the source after them."""

    title = "Map a clique across"
    placeholder = "Click nodes, or type their names"
    legend = _LEGEND
    budget = _K + 3 * _N * _K * (_K - 1)

    def draw(self, dice: Dice) -> bool:
        """It is wrong to take the vertices of highest degree, or every edge that touches the clique."""
        self.vertices = self.letters(dice)
        self.edges = edges = sorted(dice.sample(combinations(range(_N), 2), _EDGES))
        arcs = [(_N + i, end) for i, edge in enumerate(edges) for end in edge]
        self.graph = graph = Digraph.of([1] * _N + [_EDGE_WEIGHT] * _EDGES, arcs)
        self.labels = [*self.vertices, *(self.vertices[u] + self.vertices[v] for u, v in edges)]
        self.cliques = [c for c in combinations(range(_N), _K) if set(combinations(c, 2)) <= set(edges)]
        busiest = sorted(range(_N), key=lambda v: -len(graph.pred[v]))
        return (
            1 <= len(self.cliques) <= 2
            and len(graph.pred[busiest[-1]]) >= 2
            and tuple(sorted(busiest[:_K])) not in self.cliques
        )

    def letters(self, dice: Dice) -> list[str]:
        """Six vertices have only twenty triples, so with fixed letters a friend's clique would often do."""
        return sorted(dice.sample(_LETTERS, _N))

    def question(self) -> list[str]:
        return [
            f"Find a clique of {_K} in the graph, and pick the set that it maps to in the DAG.",
            "In a clique, each two vertices are joined by an edge.",
            f"The DAG has a node of weight 1 for each vertex. For each edge it has one of weight 6n = "
            f"{_EDGE_WEIGHT}, which points at the edge's ends.",
            f"A clique of k = {_K} maps to a closed set of weight exactly k + 3nk(k − 1) = {self.budget}.",
        ]

    def read(self, text: str) -> set[int]:
        names = (word[::-1] if word[::-1] in self.labels else word for word in words(text))  # ba is ab
        return set(self.nodes(" ".join(names)))

    def click(self, text: str, item: int) -> str:
        """A click on a vertex of the graph picks its node in the DAG."""
        return super().click(text, item if item < len(self.graph) else item - len(self.graph))

    def so_far(self, answer: set[int]) -> Frame:
        return self._frame("Click the nodes of the set in the DAG. Click again to put one back.", answer)

    def mistake(self, answer: set[int]) -> Frame | None:
        for tail, head in self.graph.arcs():
            if tail in answer and head not in answer:
                caption = (
                    f"The set is not closed: {self.labels[tail]} points at {self.labels[head]}, which is out."
                )
                return self._frame(caption, answer, ([head], State.FAULT), arcs=[(tail, head)])
        if (weight := self.graph.weigh(answer)) == self.budget:
            return None
        vertices = sorted(v for v in answer if v < _N)
        wrong = f"The set weighs {weight}, not {self.budget}"
        if len(vertices) != _K:
            return self._frame(f"{wrong}: that takes {_K} vertices, and it has {len(vertices)}.", answer)
        if apart := [pair for pair in combinations(vertices, 2) if pair not in self.edges]:
            ends = [len(self.graph) + v for v in apart[0]]
            caption = f"{wrong}: no edge joins {' and '.join(self.vertices[v].upper() for v in apart[0])}."
            return self._frame(caption, answer, (ends, State.FAULT))
        missing = sorted(self._image(vertices) - answer)
        caption = f"{wrong}: each edge within the clique adds its node, so it lacks {self.names(missing)}."
        return self._frame(caption, answer, (missing, State.FAULT))

    def why_right(self, answer: set[int]) -> list[Frame]:
        clique = ", ".join(self.vertices[v].upper() for v in sorted(answer) if v < _N)
        edges = len(answer) - _K
        caption = (
            f"The clique {clique} maps to its {_K} vertices and {edges} edges: "
            f"{_K} + {edges}·{_EDGE_WEIGHT} = {self.budget}."
        )
        return [self._frame(caption, answer)]

    def solution(self) -> str:
        return self.written(sorted(self._image(self.cliques[0])))

    @cached_property
    def picture(self) -> Picture:
        size = len(self.graph)
        places = [(470, 56 * v - 140) for v in range(_N)] + [(260, 40 * i - 140) for i in range(_EDGES)]
        nodes = [Item(self.labels[v], str(self.graph.weights[v]), x, y) for v, (x, y) in enumerate(places)]
        vertices = [
            Item(self.vertices[v].upper(), "", x, y, related=(v,)) for v, (x, y) in enumerate(_HEXAGON)
        ]
        return Picture(
            (*nodes, *vertices),
            tuple(self.graph.arcs()),
            tuple((size + u, size + v) for u, v in self.edges),
            (Heading("The graph", tuple(range(size, size + _N))), Heading("The DAG", tuple(range(size)))),
        )

    def _image(self, clique: Collection[int]) -> set[int]:
        return {*clique, *(_N + i for i, edge in enumerate(self.edges) if set(edge) <= set(clique))}

    def _frame(self, caption: str, answer: set[int], *layers: Layer, arcs: Collection[Arc] = ()) -> Frame:
        size = len(self.graph)
        vertices = [size + v for v in answer if v < _N]
        edges = [(size + u, size + v) for i, (u, v) in enumerate(self.edges) if _N + i in answer]
        layers = (answer, State.IN), (vertices, State.FOCUS), *layers
        return self.frame(caption, *layers, bar=self.bar(answer), arcs=(*edges, *arcs))
