"""Find the closure of a set, under either rule."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Collection
from itertools import combinations
from typing import ClassVar

from ssgviz.algorithms.closure import forced
from ssgviz.model.digraph import Digraph
from ssgviz.model.errors import InputError
from ssgviz.story.story import Frame, State
from ssgviz.teaching.exercises.dice import Dice
from ssgviz.teaching.exercises.exercise import Exercise
from ssgviz.teaching.exercises.own_graph import OwnGraph

_NODES = 10
_LEGEND = {State.KEY: "given", State.IN: "picked", State.FAULT: "the mistake"}


class _Closure(Exercise[set[int]]):
    """The given nodes belong to every answer, whether or not it names them."""

    strong: ClassVar[bool]
    rule: ClassVar[str]
    legend = _LEGEND
    takes_own_graph = True
    given: list[int]
    closure: list[int]  # each node after those that force it

    @abstractmethod
    def why_in(self, v: int, inside: Collection[int]) -> tuple[str, list[int]]:
        """Return why v is forced, and its predecessors that show it."""

    @abstractmethod
    def why_out(self, v: int) -> tuple[str, list[tuple[int, int]]]:
        """Return why v is not forced, and the arcs that show it."""

    def pose(self, dice: Dice, own: OwnGraph) -> None:
        """The given nodes force others. If they can, they force two or more, and yet not all."""
        nodes, sizes = range(len(self.graph)), (1, 2) if self.strong else (1, 2, 3)
        closures = {
            given: forced(self.graph, self.strong, given) for n in sizes for given in combinations(nodes, n)
        }
        growing = [given for given, closure in closures.items() if len(closure) > len(given)]
        if not growing:
            raise InputError("no few nodes of it force another")
        telling = [given for given in growing if len(given) + 2 <= len(closures[given]) < len(nodes)]
        given = dice.any_of(telling or growing)
        self.given, self.closure = list(given), closures[given]

    def question(self) -> list[str]:
        rule = "strong" if self.strong else "weak"
        return [
            f"Find the closure of {self.in_braces(self.given)} under the {rule} rule.",
            "The closure is the least set that holds the given nodes and obeys the rule.",
            self.rule,
        ]

    def read(self, text: str) -> set[int]:
        return {*self.given, *self.nodes(text)}

    def click(self, text: str, item: int) -> str:
        return text if item in self.given else super().click(text, item)

    def so_far(self, answer: set[int]) -> Frame:
        caption = f"Click each node that must join {self.names(self.given)}. Click again to put one back."
        return self.frame(caption, (answer, State.IN), (self.given, State.KEY))

    def mistake(self, answer: set[int]) -> Frame | None:
        if missing := [v for v in self.closure if v not in answer]:
            v = missing[0]
            why, tails = self.why_in(v, answer.intersection(self.closure))
            caption, arcs = f"{self.labels[v]} is missing: {why}.", [(tail, v) for tail in tails]
        elif extra := sorted(answer.difference(self.closure)):
            # One that another extra node seems to force is not where the mistake began.
            v = min(extra, key=lambda u: not set(extra).isdisjoint(self.graph.pred[u]))
            why, arcs = self.why_out(v)
            caption = f"Nothing forces {self.labels[v]}: {why}."
        else:
            return None
        layers = (answer, State.IN), (self.given, State.KEY), ([v], State.FAULT)
        return self.frame(caption, *layers, arcs=tuple(arcs))

    def why_right(self, answer: set[int]) -> list[Frame]:
        brought = self.closure[len(self.given) :]
        arcs = tuple((tail, v) for v in brought for tail in self.graph.pred[v] if tail in answer)
        force = "force" if len(self.given) > 1 else "forces"
        caption = f"{self.names(self.given)} {force} {self.names(brought)}, and no other node."
        legend = {State.KEY: "given", State.IN: "forced"}
        return [self.frame(caption, (answer, State.IN), (self.given, State.KEY), arcs=arcs, legend=legend)]

    def solution(self) -> str:
        return self.written(sorted(self.closure[len(self.given) :]))

    def printed_solution(self) -> str:
        return self.written(sorted(self.closure))


class StrongClosure(_Closure):
    title = "Closure, strong rule"
    strong = True
    rule = "Strong rule: if a node is in the set, so is each node that it points at."

    def draw(self, dice: Dice) -> bool:
        """It is wrong to stop after one arc, to follow arcs backwards, or to use the weak rule."""
        order = dice.shuffled(range(_NODES))
        arcs = dice.dag(order, 2)
        self.graph = graph = Digraph.of([1] * _NODES, sorted([*arcs, dice.back_arc(arcs)]))
        self.given = sorted(dice.sample(order[1:7], 2))
        self.closure = forced(graph, True, self.given)
        one_arc = {*self.given, *(head for v in self.given for head in graph.succ[v])}
        return (
            5 <= len(self.closure) <= 7
            and len(one_arc) < len(self.closure)
            and set(forced(graph, False, self.given)) != set(self.closure)
        )

    def why_in(self, v: int, inside: Collection[int]) -> tuple[str, list[int]]:
        tail = next(tail for tail in self.graph.pred[v] if tail in inside)
        return f"{self.labels[tail]} is in the set and points at it", [tail]

    def why_out(self, v: int) -> tuple[str, list[tuple[int, int]]]:
        if heads := [head for head in self.graph.succ[v] if head in self.closure]:
            why = f"it points at {self.labels[heads[0]]}, but no node of the closure points at it"
            return why, [(v, heads[0])]
        return f"no path leads to it from {' or '.join(self.labels[u] for u in self.given)}", []


class WeakClosure(_Closure):
    title = "Closure, weak rule"
    strong = False
    rule = "Weak rule: if a node has predecessors and all of them are in the set, so is the node."

    def draw(self, dice: Dice) -> bool:
        """It is wrong to use the strong rule, to stop after one round, or to take every source."""
        order = dice.shuffled(range(_NODES))
        arcs = dice.dag(order, 3)
        turned = [(head, tail) for tail, head in arcs]  # a tree's arcs point away from one source
        self.graph = graph = Digraph.of([1] * _NODES, sorted(turned))
        sources = [v for v in range(_NODES) if not graph.pred[v]]
        if len(sources) < 3:
            return False
        self.given = sorted(dice.sample(sources, min(3, len(sources) - 1)))
        self.closure = forced(graph, False, self.given)
        brought = self.closure[len(self.given) :]
        return (
            len(brought) >= 3
            and any(len(graph.pred[v]) > 1 for v in brought)
            and any(not set(self.given).issuperset(graph.pred[v]) for v in brought)
            and len(forced(graph, True, self.given)) > len(self.closure)
        )

    def why_in(self, v: int, inside: Collection[int]) -> tuple[str, list[int]]:
        tails = list(self.graph.pred[v])
        which = "all its predecessors, {}, are" if tails[1:] else "its only predecessor, {}, is"
        return f"{which.format(self.names(tails))} in the set", tails

    def why_out(self, v: int) -> tuple[str, list[tuple[int, int]]]:
        if outside := [tail for tail in self.graph.pred[v] if tail not in self.closure]:
            return f"its predecessor {self.labels[outside[0]]} is not in the closure", [(outside[0], v)]
        return "it has no predecessor, so the rule does not apply to it", []
