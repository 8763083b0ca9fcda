"""Find the kernel of a set in a DAG."""

from __future__ import annotations

from ssgviz.algorithms.closure import reach
from ssgviz.model.digraph import Digraph
from ssgviz.model.errors import InputError
from ssgviz.story.story import Frame, State
from ssgviz.teaching.exercises.dice import Dice
from ssgviz.teaching.exercises.exercise import Exercise
from ssgviz.teaching.exercises.own_graph import OwnGraph

_NODES = 10
_LEGEND = {State.FOCUS: "in S", State.IN: "picked", State.FAULT: "the mistake"}


class Kernel(Exercise[set[int]]):
    title = "Kernel of a set"
    legend = _LEGEND
    takes_own_graph = True

    def draw(self, dice: Dice) -> bool:
        """It is wrong to look only at arcs within the set, or to take the sources of the graph."""
        order = dice.shuffled(range(_NODES))
        self.graph = graph = Digraph.of([1] * _NODES, sorted(dice.dag(order, 2)))
        self._ask(given := set(dice.sample(order[1:], 5)))
        no_arc_from_within = {v for v in given if given.isdisjoint(graph.pred[v])}
        return len(self.kernel) >= 2 and self.kernel < no_arc_from_within < given

    def pose(self, dice: Dice, own: OwnGraph) -> None:
        """S has both ends of an arc, so it is not its own kernel."""
        own.require_dag()
        if not own.arcs:
            raise InputError("it needs a graph with an arc")
        self._ask(
            {*dice.any_of(own.arcs), *dice.sample(range(len(self.graph)), min(4, len(self.graph) // 2))}
        )

    def _ask(self, given: set[int]) -> None:
        heads = [head for v in given for head in self.graph.succ[v]]
        self.given, self.kernel = given, given.difference(reach(self.graph.succ, heads))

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
            why = f"it is reached only from {self.names(above)}, outside S" if above else "nothing reaches it"
            caption = f"{self.labels[v]} is missing: {why}."
        return self.frame(
            caption, (self.given, State.FOCUS), (answer, State.IN), ([v], State.FAULT), arcs=arcs
        )

    def why_right(self, answer: set[int]) -> list[Frame]:
        others = sorted(self.given - answer)
        arcs = tuple(dict.fromkeys(arc for v in others for arc in self.path(answer, v)[1]))
        reaches = "they reach {}, but not each other" if len(answer) > 1 else "it reaches {}"
        caption = f"The kernel is {self.names(answer)}: {reaches.format(self.names(others))}."
        legend = {State.FOCUS: "in S", State.IN: "the kernel"}
        return [self.frame(caption, (others, State.FOCUS), (answer, State.IN), arcs=arcs, legend=legend)]

    def solution(self) -> str:
        return self.written(sorted(self.kernel))
