"""Graphs and digraphs."""

from __future__ import annotations

import random
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache
from itertools import combinations, pairwise, permutations, product
from typing import Any, ClassVar

from ssgviz.model.errors import InputError, quoted
from ssgviz.reductions.question import Example, Fields, Question, Shape
from ssgviz.reductions.shapes.shape import drawn, letters

Pairs = Iterable[tuple[int, int]]


def _graph(places: Sequence[tuple[int, int]], edges: str) -> Fields:
    drawing = drawn({str(i): place for i, place in enumerate(places, 1)})
    return {"vertices": list(drawing), "edges": edges.split(), "drawing": drawing}


class Graphs(Shape):
    name, noun, nouns, link = "graph", "vertex", "vertices", "edge"
    sign = "–"
    more_quantities: ClassVar[Mapping[str, str]] = {"Δ (or Delta)": "largest degree"}
    examples: ClassVar[Mapping[str, Example]] = {
        "five-cycle": Example(
            "Five-cycle", _graph([(3, 0), (6, 2), (5, 5), (1, 5), (0, 2)], "12 23 34 45 15"), 2
        ),
        "paper-graph": Example(
            "The paper's graph",
            _graph(
                [(0, 0), (2, 1), (4, 1), (6, 0), (6, 4), (4, 3), (2, 3), (0, 4)],
                "12 14 17 18 23 27 28 34 35 36 45 46 56 58 67 78",
            ),
            4,
        ),
        "triangle": Example("Triangle", _graph([(1, 0), (2, 2), (0, 2)], "12 13 23"), 3),
        "house": Example("House", _graph([(2, 0), (4, 2), (4, 5), (0, 5), (0, 2)], "12 23 34 45 15 25"), 3),
    }

    def checked(self, question: Question) -> Fields:
        """Loops and repeated edges are dropped."""
        known, edges = set(question.vertices), dict[tuple[str, str], None]()
        for first, second in question.edges:
            u, v = str(first), str(second)
            if u not in known or v not in known:
                raise InputError(f"the {self.link} from {quoted(u)} to {quoted(v)} has an unknown end")
            if u != v and (self.directed or (v, u) not in edges):
                edges[u, v] = None
        return {"edges": tuple(edges)}

    def described(self, question: Question) -> list[str]:
        edges = " ".join(map(self.sign.join, question.edges))
        return [*super().described(question), f"{self.link}s {edges}" if edges else f"no {self.link}s"]

    def quantities(self, question: Question) -> dict[str, int]:
        largest_degree = max((len(question.neighbours(v)) for v in question.vertices), default=0)
        return super().quantities(question) | ({} if self.directed else {"Δ": largest_degree})

    def small_sizes(self, weighted: bool) -> range:
        return range(1, 4 if weighted else 8)

    def every(self, n: int) -> Iterable[Fields]:
        return (self._on(n, edges) for edges in every_graph(n, self.directed))

    def lopsided(self, n: int) -> Iterable[Fields]:
        return (self._on(n, edges) for edges in self._lopsided_edges(n))

    def at_random(self, n: int, rng: random.Random) -> Fields:
        """Many are regular, since theorems ask for that."""
        import networkx

        if n > 3 and rng.random() < 0.4:
            degree = rng.choice([d for d in range(2, min(n, 7)) if d * n % 2 == 0])
            return self._on(n, sorted(networkx.random_regular_graph(degree, n, rng).edges))
        return self._on(n, _random_pairs(n, rng))

    def _ids(self, n: int) -> list[str]:
        return [str(i + 1) for i in range(n)]

    def _on(self, n: int, edges: Pairs) -> Fields:
        ids = self._ids(n)
        return {"vertices": ids, "edges": [(ids[u], ids[v]) for u, v in edges]}

    def _lopsided_edges(self, n: int) -> Iterator[Pairs]:
        yield ()
        yield ((v, n - 1) for v in range(n - 1))  # a star
        yield pairwise(range(n))
        yield [*pairwise(range(n)), (n - 1, 0)]
        yield product(range(n // 2), range(n // 2, n))  # complete bipartite
        yield [
            *combinations(range(n // 2), 2),
            *pairwise(range(max(0, n // 2 - 1), n)),
        ]  # a clique with a tail
        yield combinations(range(n), 2)


class Digraphs(Graphs):
    name, noun, nouns, link = "digraph", "node", "nodes", "arc"
    sign, directed = "→", True
    more_quantities: ClassVar[Mapping[str, str]] = {}
    examples: ClassVar[Mapping[str, Example]] = {
        "small-dag": Example(
            "Small DAG",
            {
                "vertices": list("abcde"),
                "edges": ["ac", "ad", "bd", "be"],
                "weights": {"a": 2, "b": 3, "c": 1, "d": 3, "e": 2},
                "budget": 6,
                "drawing": drawn({"a": (1, 0), "b": (3, 0), "c": (0, 4), "d": (2, 3), "e": (4, 2)}),
            },
            3,
        )
    }

    def small_sizes(self, weighted: bool) -> range:
        return range(1, 4 if weighted else 5)

    def at_random(self, n: int, rng: random.Random) -> Fields:
        """Most are acyclic, with each arc pointing at a later node."""
        reversed_share = rng.choice([0, 0, 0.3])
        return self._on(
            n, ((v, u) if rng.random() < reversed_share else (u, v) for u, v in _random_pairs(n, rng))
        )

    def _ids(self, n: int) -> list[str]:
        return letters(n)

    def _lopsided_edges(self, n: int) -> Iterator[Pairs]:
        yield from super()._lopsided_edges(n)
        yield ((0, v) for v in range(1, n))


def _random_pairs(n: int, rng: random.Random) -> list[tuple[int, int]]:
    density = rng.choice([3 / n, 0.2, 0.35, 0.5, 0.7])
    return [pair for pair in combinations(range(n), 2) if rng.random() < density]


@cache
def every_graph(n: int, directed: bool) -> list[list[tuple[int, int]]]:
    """Return one graph of each isomorphism class on the vertices 0 to n − 1, those with few edges first.

    networkx's atlas ends at seven vertices. It has no digraphs, and is slower to load than a short hunt,
    so up to four vertices are listed here.
    """
    if n > 4 and not directed:
        return [sorted(graph.edges) for graph in _atlas() if len(graph) == n]
    possible, found = list((permutations if directed else combinations)(range(n), 2)), []
    seen: set[frozenset[tuple[int, int]]] = set()
    for arcs in (arcs for count in range(len(possible) + 1) for arcs in combinations(possible, count)):
        if frozenset(arcs) not in seen:
            found.append(list(arcs))
            for new in permutations(range(n)):
                renamed = ((new[u], new[v]) for u, v in arcs)
                seen.add(frozenset(renamed if directed else ((min(e), max(e)) for e in renamed)))
    return found


@cache
def _atlas() -> list[Any]:
    import networkx

    return list(networkx.graph_atlas_g())
