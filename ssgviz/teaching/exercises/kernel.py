"""Find the kernel of a set in a DAG."""

from __future__ import annotations

from ssgviz.algorithms.closure import reach
from ssgviz.model.digraph import Digraph
from ssgviz.story.story import Frame, State
from ssgviz.teaching.exercises.dice import Dice
from ssgviz.teaching.exercises.exercise import Exercise

_NODES = 10
_LEGEND = {State.FOCUS: "in S", State.IN: "picked", State.FAULT: "the mistake"}


class Kernel(Exercise[set[int]]):
    title = "Kernel of a set"
    legend = _LEGEND

    def draw(self, dice: Dice) -> bool:
        """It is wrong to look only at arcs within the set, or to take the sources of the graph."""
        order = dice.shuffled(range(_NODES))
        self.graph = graph = Digraph.of([1] * _NODES, sorted(dice.dag(order, 2)))
        self.given = given = set(dice.sample(order[1:], 5))
        self.kernel = given.difference(reach(graph.succ, [head for v in given for head in graph.succ[v]]))
        no_arc_from_within = {v for v in given if given.isdisjoint(graph.pred[v])}
        return len(self.kernel) >= 2 and self.kernel < no_arc_from_within < given

    def question(self) -> list[str]:
        return [
            f"Find the kernel of S = {self.in_braces(self.given)}.",
            "The kernel has the nodes of S that no other node of S reaches.",
            "It is the least part of S that has the same descendants as S.",
        ]

    def read(self, text: str) -> set[int]:
        return set(self.nodes(text))

    def so_far(self, answer: set[int]) -> Frame:
        caption = "Click each node of the kernel. Click again to put one back."
        return self.frame(caption, (self.given, State.FOCUS), (answer, State.IN))

    def mistake(self, answer: set[int]) -> Frame | None:
        if answer == self.kernel:
            return None
        v, arcs = min(answer - self.kernel or self.kernel - answer), tuple[tuple[int, int], ...]()
        if v not in self.given:
            caption = f"{self.labels[v]} is not in S, and the kernel is a part of S."
        elif v in answer:
            path, arcs = self.path(self.given - {v}, v)
            caption = f"Another node of S reaches {self.labels[v]}, by the path {path}."
        else:
            above = reach(self.graph.pred, [v])[1:]
            arcs = tuple((tail, head) for head in (v, *above) for tail in self.graph.pred[head])
            caption = f"{self.labels[v]} is missing: it is reached only from {self.names(above)}, outside S."
        return self.frame(
            caption, (self.given, State.FOCUS), (answer, State.IN), ([v], State.FAULT), arcs=arcs
        )

    def why_right(self, answer: set[int]) -> list[Frame]:
        others = sorted(self.given - answer)
        arcs = tuple(dict.fromkeys(arc for v in others for arc in self.path(answer, v)[1]))
        caption = f"The kernel is {self.names(answer)}: they reach {self.names(others)}, but not each other."
        legend = {State.FOCUS: "in S", State.IN: "the kernel"}
        return [self.frame(caption, (others, State.FOCUS), (answer, State.IN), arcs=arcs, legend=legend)]

    def solution(self) -> str:
        return self.written(sorted(self.kernel))
