"""Repair a reduction from Clique to Exact SSG by its formulas and arcs."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import combinations
from typing import NamedTuple

from ssgviz.model.errors import InputError, quoted
from ssgviz.narrators.reductions.reduction import tell
from ssgviz.narrators.reductions.side_by_side import SideBySide
from ssgviz.reductions import Question, Reduction, Target
from ssgviz.reductions.arithmetic import LimitError, evaluate
from ssgviz.reductions.chain import Chain
from ssgviz.reductions.constructions.maps import only_vertices, with_edges_inside
from ssgviz.reductions.shapes.graphs import every_graph
from ssgviz.story.story import Frame
from ssgviz.teaching.exercises.dice import Dice
from ssgviz.teaching.exercises.exercise import Exercise

_ENDS = ("first end", "second end")
_RIGHT_ARCS = frozenset(("edge", end) for end in _ENDS)
_FORMULA = re.compile(r"(edge weight|budget) ?[=:](.*)")
_ARC = re.compile(r"(edge|first end|second end) ?(?:->|→) ?(edge|first end|second end)")
# A weight that does not grow with n fails only on large graphs, so some are vast.
_SIZES = (*range(2, 13), 20, 100, 10**4, 10**9, 10**60, 10**300)
_CLIQUES = (*range(2, 9), 25, 1000)  # with 25, there are more edges than any vertex weighs
_MOST_DRAWN = 8


class Design(NamedTuple):
    edge_weight: str
    budget: str
    arcs: frozenset[tuple[str, str]]


class Repair(Exercise[Design]):
    """With the right arcs, a closed set is some vertices and some edges among them.

    So whether one weighs exactly B is arithmetic, which decides the reduction for all graphs of a size.
    """

    title = "Repair a reduction"
    placeholder = "edge weight = …\nbudget = …\nedge -> first end"
    clickable = False
    lines, heading = 5, "Your reduction"

    def draw(self, dice: Dice) -> bool:
        """It is wrong only to turn the arc: spare vertices can then stand in for an edge."""
        self.unit = unit = dice.between(11, 266)
        turned, weight = dice.choice(_ENDS), dice.choice([f"{unit}k", f"{2 * unit}", f"{unit}(k - 1)"])
        self.start = self._text(
            weight, [f"{end} -> edge" if end == turned else f"edge -> {end}" for end in _ENDS]
        )
        return True

    def _text(self, weight: str, arcs: list[str]) -> str:
        return "\n".join([f"edge weight = {weight}", f"budget = {self.unit}k + {weight} * k(k-1)/2", *arcs])

    def question(self) -> list[str]:
        return [
            "Repair this reduction from Clique, so that a closed set weighs exactly the budget if and only "
            "if the graph has a clique of size k.",
            f"Each vertex becomes a node of weight {self.unit}, which you cannot change. Each edge becomes a "
            "node too, with arcs to or from its two ends.",
            "Change the edge's weight, the budget and the arcs. A formula may use k, and the number n of "
            "vertices. It must be right for every graph, and for 2 ≤ k ≤ n.",
        ]

    def read(self, text: str) -> Design:
        formulas, arcs = {}, set()
        for line in filter(None, (" ".join(line.split()) for line in re.split("[\n;]", text.lower()))):
            if found := _FORMULA.fullmatch(line):
                formulas[found[1]] = found[2].strip()
            elif (found := _ARC.fullmatch(line)) and (found[1] == "edge") != (found[2] == "edge"):
                arcs.add((found[1], found[2]))
            else:
                raise InputError(f"{quoted(line)} is no line like 'budget = 2n' or 'edge -> first end'")
        if missing := [name for name in ("edge weight", "budget") if name not in formulas]:
            raise InputError(f"a line '{missing[0]} = …' is missing")
        design = Design(formulas["edge weight"], formulas["budget"], frozenset(arcs))
        _numbers(design, 4, 3)
        return design

    def so_far(self, answer: Design) -> Frame:
        sides = SideBySide(self._chain(answer, _graph(4, 3, [(0, 1), (0, 2), (1, 2), (2, 3)])))
        caption = "Here it is on a small graph. Edit its text, which is under the list of exercises."
        return Frame("Your answer", caption, sides.paint(2), picture=sides.picture)

    def mistake(self, answer: Design) -> Frame | None:
        if answer.arcs != _RIGHT_ARCS:
            small = (_graph(n, k, edges) for n in (3, 4) for k in (2, 3) for edges in every_graph(n, False))
            for source in small:
                if frame := self._refuted(answer, source):
                    return frame
            caption = (
                "An edge's node must point at both its ends, and nothing at it, for edges to be counted."
            )
            return replace(self.so_far(answer), caption=caption)
        for n, k, said, edges in self._failures(answer):
            drawn = self._refuted(answer, _graph(n, k, list(edges))) if n <= _MOST_DRAWN else None
            size = f"{n:,}" if n < 10**12 else f"10^{len(str(n)) - 1}"
            return drawn or replace(self.so_far(answer), caption=f"With n = {size} and k = {k}, {said}.")
        return None

    def why_right(self, answer: Design) -> list[Frame]:
        caption = (
            f"Each edge needs both ends and weighs {answer.edge_weight}, and the budget is {answer.budget}. "
            "So spare vertices cannot stand in for an edge."
        )
        return [replace(self.so_far(answer), caption=caption)]

    def solution(self) -> str:
        return self._text(f"{self.unit}n", [f"edge -> {end}" for end in _ENDS])

    def _failures(self, design: Design) -> Iterator[tuple[int, int, str, Iterator[tuple[int, int]]]]:
        """Yield each n and k that fail, with how, and the edges of a graph that shows it.

        More edges only add closed sets. So the hardest yes is a clique and lone vertices, and the hardest
        no is Turán's graph, which has the most edges, on any number of its vertices, with no clique of k.
        """
        for n in _SIZES:
            for k in (k for k in _CLIQUES if k <= n):
                try:
                    weight, budget = _numbers(design, n, k)
                except LimitError:
                    continue
                if self._vertices_in(n, weight, budget, lambda u, k=k: _pairs(min(u, k))) is None:
                    yield (
                        n,
                        k,
                        "a clique among lone vertices has no set that meets the budget",
                        combinations(range(k), 2),
                    )
                if (u := self._vertices_in(n, weight, budget, lambda u, k=k: _turan(u, k - 1))) is not None:
                    edges = ((a, b) for b in range(u) for a in range(b) if (b - a) % (k - 1))
                    yield (
                        n,
                        k,
                        "a graph with no clique meets the budget, since vertices stand in for edges",
                        edges,
                    )

    def _vertices_in(self, n: int, weight: int, budget: int, most_edges: Callable[..., int]) -> int | None:
        """Return the vertices of a set that weighs the budget, if u of them hold up to `most_edges(u)` edges.

        Fewer edges leave more vertices to hold them, and whether the rest divides recurs every `unit`.
        """
        fewest = max(0, -((self.unit * n - budget) // weight)) if weight else 0
        for edges in range(fewest, fewest + self.unit):
            vertices, rest = divmod(budget - weight * edges, self.unit)
            if not rest and 0 <= vertices <= n and edges <= most_edges(vertices):
                return vertices
        return None

    def _refuted(self, design: Design, source: Question) -> Frame | None:
        chain = self._chain(design, source)
        answers = chain.decide()
        if answers[0].says == answers[1].says:
            return None
        story = tell(chain, answers)
        last = story.frames[-1]
        caption = last.caption.partition("; its image")[0].rstrip(" ✓") + "."
        return replace(last, caption=caption, picture=last.picture or story.picture)

    def _chain(self, design: Design, source: Question) -> Chain:
        def build(source: Question, target: Target) -> None:
            weight, budget = _numbers(design, len(source.vertices), source.size)
            for vertex in source.vertices:
                target.node(vertex, self.unit, origin=vertex)
            for edge in source.edges:
                target.node(edge, weight, origin=edge)
                key = {"edge": edge, **dict(zip(_ENDS, edge, strict=True))}
                for tail, head in sorted(design.arcs):
                    target.arc(key[tail], key[head])
            target.ask(budget=budget)

        _numbers(design, len(source.vertices), source.size)  # so that a fault is not blamed on a line of ours
        return Chain(
            [Reduction("clique", "exact-ssg", build, forward=with_edges_inside, back=only_vertices)], source
        )


def _numbers(design: Design, n: int, k: int) -> tuple[int, int]:
    weight, budget = (evaluate(formula, {"n": n, "k": k}) for formula in design[:2])
    if weight < 0 or budget < 1:
        raise InputError(
            f"with n = {n} and k = {k}, the {'edge weight is below 0' if weight < 0 else 'budget is below 1'}"
        )
    return weight, budget


def _graph(n: int, k: int, edges: list[tuple[int, int]]) -> Question:
    return Question(
        "clique", [str(v + 1) for v in range(n)], [(str(u + 1), str(v + 1)) for u, v in edges], size=k
    )


def _pairs(n: int) -> int:
    return n * (n - 1) // 2


def _turan(n: int, parts: int) -> int:
    size, larger = divmod(n, parts)
    return _pairs(n) - larger * _pairs(size + 1) - (parts - larger) * _pairs(size)
